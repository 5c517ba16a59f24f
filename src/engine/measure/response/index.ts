// How x answers the drive A sin Ωt: once settled, x = mean + gain · A sin(Ωt + phase) + harmonics.
import type { Complex } from '../../complex'
import { GROUPS } from '../../ensemble/layout'
import { susceptibility } from '../../equilibrium/susceptibility'
import { restPositions } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { longestGap } from '../../experiment/samples'
import { constantValue, firstValue } from '../../experiment/schedule'
import { nearest } from '../../laws/conditions'
import { lawAllows } from '../../laws/laws'
import { largeSwing, smallRing } from '../linear-limits'
import {
  beyondTheory,
  NOTHING,
  predictedAt,
  type Findings,
  type Measurement,
  type Reading,
  type Subject,
} from '../measurement'
import { blocksIn } from '../periods/blocks'
import { lastReached, type Measured } from '../series'
import { moreSamples, timeAverage } from '../statistics/time-average'
import { endingAt, roughly, warningsAmong, type Warning } from '../warning'
import { fromBlocks, fromSamples, type Estimator } from './estimators'

export interface Response extends Findings {
  /** The phase is in radians. A lag is negative. */
  numbers: { gain: Reading; phase: Reading }
}

/** Samples in a period of the drive: the fewest that give a gain, and enough to keep the low harmonics out of it. */
const FEWEST_SAMPLES = 3
const ENOUGH_SAMPLES = 5
/** By what share the response may differ between the halves of the window, beyond what noise explains. */
const MOST_CHANGE = 0.02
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

function isUnsettled({ measure }: Estimator, gain: number): boolean {
  const changes = [0, 1].map((part) => measure((chi) => chi('late')[part] - chi('early')[part]))
  const [change, noise] = (['value', 'error'] as const).map((key) =>
    Math.hypot(...changes.map((one) => one[key] ?? 0)),
  )
  return change > MOST_CHANGE * gain + 3 * noise
}

/** Why the measured response is missing, or should not be taken at face value. */
function doubtOf(
  { point, series }: Subject,
  estimator: Estimator,
  gain: Measured,
  perPeriod: number,
): Warning | undefined {
  const { drive_amplitude, drive_frequency, end } = point
  const morePeriods = { set: endingAt(point, Math.max(4 * end, (16 * Math.PI) / drive_frequency)) }
  if (estimator.periods < 1)
    return {
      kind: 'no-period',
      cause: 'The window is shorter than a period of the drive.',
      remedy: morePeriods,
    }
  if (perPeriod < ENOUGH_SAMPLES)
    return {
      kind: 'sparse-drive',
      cause: 'The samples cannot resolve the drive and its harmonics.',
      remedy: moreSamples(point),
    }
  if (estimator.periods < 2)
    return {
      kind: 'one-period',
      cause: 'One period cannot show whether the run has settled.',
      remedy: morePeriods,
    }
  if (series.ensemble && gain.error === undefined) {
    const cause = 'There is no error, so noise cannot be told from a run that has not settled.'
    return { kind: 'no-error', cause, remedy: { set: { trajectories: GROUPS } } }
  }
  if (isUnsettled(estimator, gain.value)) {
    const cause = 'The run has not settled: the response differs between the halves of the window.'
    return { kind: 'unsettled-response', cause, remedy: morePeriods }
  }
  const harder = { set: { drive_amplitude: roughly(10 * Math.abs(drive_amplitude)) } }
  return gain.value < 3 * (gain.error ?? 0)
    ? { kind: 'noisy-response', cause: 'The response is lost in the noise.', remedy: harder }
    : undefined
}

const PARTS = [(chi: Complex) => Math.hypot(...chi), phaseOf]

/** Undefined without a drive, or before the series has reached the end of the window. */
function find(subject: Subject): Response | undefined {
  const { point, t, series, chart } = subject
  const { x, x_sd } = series.columns
  const to = Math.min(point.end, chart.fit_to ?? Infinity)
  const window = { from: chart.fit_from ?? to / 2, to }
  if (point.drive_amplitude === 0 || !x || !(t[lastReached(x)] >= to * (1 - 1e-14))) return undefined
  const blocks = blocksIn(series, window)
  const estimator = blocks ? fromBlocks(point, blocks) : fromSamples(subject, window)
  const perPeriod = blocks?.ticks ?? (2 * Math.PI) / point.drive_frequency / longestGap(point)
  const spread = (x_sd && timeAverage(t, x_sd, window)) || 0
  const [gain, phase] = PARTS.map((part): Reading => {
    function at(where: Point): number {
      const rest = wellOf(where, estimator.centre, spread)
      return rest === undefined
        ? NaN
        : part(susceptibility(firstValue(where.theta), where.delta, rest, where.drive_frequency))
    }
    const isResolved = perPeriod >= FEWEST_SAMPLES && estimator.periods >= 1
    const measured = isResolved ? estimator.measure((chi) => part(chi())) : NOTHING
    return { ...measured, predictions: [{ law: 'susceptibility', at }] }
  })
  const rest = wellOf(point, estimator.centre, spread)
  const limits =
    rest === undefined
      ? []
      : [largeSwing(point, gain.value), series.ensemble && smallRing(point, rest, point.drive_frequency)]
  return {
    numbers: { gain, phase },
    warnings: warningsAmong(
      beyondTheory(series, to),
      doubtOf(subject, estimator, gain, perPeriod),
      ...limits,
    ),
    notes:
      rest === undefined
        ? ['The closed form is given only at a constant θ and force, for a run that stays in its well.']
        : [],
  }
}

export const response: Measurement<Response> = {
  numbers: {
    gain: { label: 'Gain at the drive’s frequency', views: ['response'] },
    phase: { label: 'Phase of the response', views: ['response-phase'] },
  },
  settings: ['fit_from', 'fit_to'],
  askedBy: ['drive_amplitude'],
  needs: 'a drive, and a run that has reached the end of the window',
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
