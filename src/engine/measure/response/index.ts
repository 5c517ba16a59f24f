// How x answers the drive A sin Ωt: once settled, x = mean + gain · A sin(Ωt + phase) + harmonics.
import { GROUPS } from '../../ensemble/layout'
import { susceptibility } from '../../equilibrium/susceptibility'
import { restPositions } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { longestGap } from '../../experiment/samples'
import { constantValue, firstValue } from '../../experiment/schedule'
import { nearest } from '../../laws/conditions'
import { lawAllows } from '../../laws/laws'
import type { Complex } from '../../numerics/complex'
import {
  NOTHING,
  predictedAt,
  setting,
  type Findings,
  type Measurement,
  type Reading,
  type Subject,
} from '../measurement'
import { lastReached, meanOf, samplesWithin, type Measured, type Window } from '../series'
import { jackknife } from '../statistics/jackknife'
import { endingAt, roughly, warningsAmong, type Warning } from '../warning'

export interface Response extends Findings {
  /** The phase is in radians. A lag is negative. */
  numbers: { gain: Reading; phase: Reading }
}

/** Samples in a period of the drive: the fewest that give a gain, and enough to keep the low harmonics out of it. */
const FEWEST_SAMPLES = 3
const ENOUGH_SAMPLES = 5
/** By what share the response may differ between the halves of the window, beyond what noise explains. */
const MOST_CHANGE = 0.02
/** With a swing of this share of θ, the flip rates depart from a straight line in x by about 1%. */
const LINEAR_SWING = 0.1

/** a and b of the least-squares a sin Ωt + b cos Ωt + constant. NaN if the times cannot tell the three apart. */
export function sinusoid(t: Float64Array, x: Float64Array, omega: number): Complex {
  const [sines, cosines, values] = [
    t.map((at) => Math.sin(omega * at)),
    t.map((at) => Math.cos(omega * at)),
    x,
  ].map((curve) => {
    const mean = meanOf(curve)
    return curve.map((value) => value - mean)
  })
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + value * b[i], 0)
  const [ss, sc, cc] = [dot(sines, sines), dot(sines, cosines), dot(cosines, cosines)]
  const [sx, cx] = [dot(sines, values), dot(cosines, values)]
  const determinant = ss * cc - sc * sc
  if (!(determinant > 0.01 * t.length ** 2)) return [NaN, NaN]
  return [(sx * cc - cx * sc) / determinant, (cx * ss - sx * sc) / determinant]
}

/** A lag lies from −π to 0. The cut is put far from both ends, so that noise cannot carry a phase over it. */
function phaseOf([re, im]: Complex): number {
  const angle = Math.atan2(im, re)
  return angle > Math.PI / 2 ? angle - 2 * Math.PI : angle
}

/** The well that a run with this mean and spread of x sits in. Undefined if θ or f changes, or it sits in none. */
function wellOf(point: Point, mean: number, spread: number): number | undefined {
  const [theta, force] = [point.theta, point.force].map(constantValue)
  if (theta === undefined || force === undefined || !lawAllows('susceptibility', point)) return undefined
  const roots = restPositions(theta, force)
  if (roots.length === 1) return roots[0]
  // Without a force the wells answer alike, so it does not matter how the rings are shared between them.
  const centre = force === 0 ? Math.hypot(mean, spread) : mean
  const rest = nearest([roots[0], roots[2]], centre)
  const room = Math.abs(rest - roots[1]) / 2
  return Math.abs(centre - rest) < room && (force === 0 || spread < room) ? rest : undefined
}

/**
 * The response over the last whole periods of the window, which by default is the later half of the run.
 * Undefined without a drive, or before the series has reached the window's end.
 */
function find({ point, t, series, chart }: Subject): Response | undefined {
  const { drive_amplitude: amplitude, drive_frequency: omega, end } = point
  const { x, x_sd } = series.columns
  const to = Math.min(end, chart.fit_to ?? end)
  if (amplitude === 0 || !x || !(t[lastReached(x)] >= to * (1 - 1e-14))) return undefined
  const [period, step] = [(2 * Math.PI) / omega, longestGap(point)]
  const periods = Math.floor((to - (chart.fit_from ?? to / 2)) / period + 1e-9)
  // One end is left out, or that phase of the drive would count twice.
  const lastPeriods = (count: number, until = to): Window => ({
    from: until - count * period + step / 2,
    to: until,
  })
  const window = lastPeriods(Math.max(1, periods))
  const within = (values: Float64Array) => values.subarray(...samplesWithin(t, window))
  const [centre, spread] = [meanOf(within(x)), (x_sd && meanOf(within(x_sd))) || 0]
  const isPredicted = wellOf(point, centre, spread) !== undefined
  const parts = [(chi: Complex) => Math.hypot(...chi), phaseOf]
  function findings(measured: Measured[], warning?: Warning): Response {
    const [gain, phase] = parts.map((part, i): Reading => {
      function at(where: Point): number {
        const rest = wellOf(where, centre, spread)
        return rest === undefined
          ? NaN
          : part(susceptibility(firstValue(where.theta), where.delta, rest, where.drive_frequency))
      }
      return { ...(measured[i] ?? NOTHING), predictions: [{ law: 'susceptibility', at }] }
    })
    const unpredicted =
      'The closed form is given only at a constant θ and force, for a run that stays in its well.'
    return {
      numbers: { gain, phase },
      warnings: warningsAmong(warning),
      notes: isPredicted ? [] : [unpredicted],
    }
  }

  const moreSamples = { set: { samples: Math.ceil((8 * end) / period) + 1 } }
  const morePeriods = { set: endingAt(point, Math.max(4 * end, 8 * period)) }
  if (period < FEWEST_SAMPLES * step)
    return findings([], {
      kind: 'sparse-drive',
      cause: 'The samples cannot resolve the drive.',
      remedy: moreSamples,
    })
  if (periods < 1)
    return findings([], {
      kind: 'no-period',
      cause: 'The window is shorter than a period of the drive.',
      remedy: morePeriods,
    })

  const over = (span: Window, times: Float64Array, values: Float64Array): Complex => {
    const range = samplesWithin(times, span)
    const [a, b] = sinusoid(times.subarray(...range), values.subarray(...range), omega)
    return [a / amplitude, b / amplitude]
  }
  const errorOf = (statistic: (times: Float64Array, values: Float64Array) => number) =>
    jackknife(point, series, 'x', window, statistic).error
  const [gain, phase] = parts.map((part) => ({
    value: part(over(window, t, x)),
    error: errorOf((times, values) => part(over(window, times, values))),
  }))

  function unsettled(): boolean {
    const half = Math.floor(periods / 2)
    const [early, late] = [lastPeriods(half, to - half * period), lastPeriods(half)]
    const changes = [0, 1].map(
      (part) => (times: Float64Array, values: Float64Array) =>
        over(late, times, values)[part] - over(early, times, values)[part],
    )
    const noise = Math.hypot(...changes.map((change) => errorOf(change) ?? 0))
    return (
      Math.hypot(...changes.map((change) => change(t, x as Float64Array))) >
      MOST_CHANGE * gain.value + 3 * noise
    )
  }

  function warning(): Warning | undefined {
    const { ensemble } = series
    if (periods < 2)
      return {
        kind: 'one-period',
        cause: 'One period cannot show whether the run has settled.',
        remedy: morePeriods,
      }
    if (ensemble && gain.error === undefined) {
      const cause = 'There is no error, so noise cannot be told from a run that has not settled.'
      return {
        kind: 'no-error',
        cause,
        remedy: { set: ensemble.finished < 2 ? { trajectories: GROUPS } : endingAt(point, 100 * period) },
      }
    }
    if (unsettled()) {
      const cause = 'The run has not settled: the response differs between the halves of the window.'
      return { kind: 'unsettled-response', cause, remedy: morePeriods }
    }
    if (period < ENOUGH_SAMPLES * step) {
      const cause = 'With so few samples in a period, harmonics may be taken for the response.'
      return { kind: 'harmonics', cause, remedy: moreSamples }
    }
    if (gain.value < 3 * (gain.error ?? 0))
      return {
        kind: 'noisy-response',
        cause: 'The response is lost in the noise.',
        remedy: { set: { drive_amplitude: roughly(10 * Math.abs(amplitude)) } },
      }
    const gentlest = (LINEAR_SWING * firstValue(point.theta)) / gain.value
    if (isPredicted && Math.abs(amplitude) > gentlest) {
      const cause = 'The swing is too large for the linear closed form.'
      return {
        kind: 'large-swing',
        cause,
        ofLaw: true,
        remedy: { set: { drive_amplitude: roughly(gentlest / 4) } },
      }
    }
    const groupStep = ensemble ? ensemble.groups.t[1] - ensemble.groups.t[0] : 0
    if (groupStep > step && groupStep * Math.max(1, omega) > Math.PI) {
      const cause = 'The errors may be too large, since groups of trajectories keep only 1025 samples.'
      return { kind: 'thinned-groups', cause, remedy: { set: endingAt(point, end / 2) } }
    }
    return undefined
  }
  return findings([gain, phase], warning())
}

export const response: Measurement<Response> = {
  numbers: {
    gain: { label: 'Gain at the drive’s frequency', views: ['response'] },
    phase: { label: 'Phase of the response', views: ['response-phase'] },
  },
  settings: ['fit_from', 'fit_to'],
  askedBy: 'drive_amplitude',
  needs: `${setting('drive_amplitude')}, and a run that has reached the end of the window`,
  find,
  tables: {
    response: {
      help: 'the gain and phase of x at the drive’s frequency, beside the linear response',
      header: ['method', 'gain', 'gain_sem', 'phase', 'phase_sem', 'predicted_gain', 'predicted_phase'],
      brief: true,
      rows({ numbers: { gain, phase } }, { point, series }) {
        const predicted = [gain, phase].map((reading) => predictedAt(point, reading))
        return [[series.method, gain.value, gain.error, phase.value, phase.error, ...predicted]]
      },
    },
  },
}
