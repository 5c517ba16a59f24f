// How x answers the drive A sin Ωt: once settled, x = mean + gain · A sin(Ωt + phase) + harmonics.
import { susceptibility } from '../../equilibrium/susceptibility'
import { restPositions } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { longestGap } from '../../experiment/samples'
import { constantValue } from '../../experiment/schedule'
import { nearest } from '../../laws/conditions'
import { lawAllows } from '../../laws/laws'
import type { Complex } from '../../numerics/complex'
import type { Series } from '../../result'
import { lastReached, meanOf, samplesWithin, type Measured, type Window } from '../series'
import { jackknife } from '../statistics/jackknife'

export interface Response {
  gain: Measured
  /** In radians. A lag is negative. */
  phase: Measured
  /** The closed form, and the rest position that it is taken about. */
  predicted?: { gain: number; phase: number; rest: number }
  /** Why there is no gain, or why it should not be taken at face value. */
  warning?: string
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

/** The closed form's gain and phase, for a point whose θ is constant. */
export function linearResponse(point: Point, rest: number, omega: number): { gain: number; phase: number } {
  const chi = susceptibility(constantValue(point.theta) ?? NaN, point.delta, rest, omega)
  return { gain: Math.hypot(...chi), phase: phaseOf(chi) }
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
export function responseOf(
  point: Point,
  t: Float64Array,
  series: Series,
  given: Partial<Window>,
): Response | undefined {
  const { drive_amplitude: amplitude, drive_frequency: omega, end } = point
  const { x, x_sd } = series.columns
  const to = Math.min(end, given.to ?? end)
  if (amplitude === 0 || !x || !(t[lastReached(x)] >= to * (1 - 1e-14))) return undefined
  const [period, step] = [(2 * Math.PI) / omega, longestGap(point)]
  const periods = Math.floor((to - (given.from ?? to / 2)) / period + 1e-9)
  // One end is left out, or that phase of the drive would count twice.
  const lastPeriods = (count: number, until = to): Window => ({
    from: until - count * period + step / 2,
    to: until,
  })
  const window = lastPeriods(Math.max(1, periods))
  const within = (values: Float64Array) => values.subarray(...samplesWithin(t, window))
  const rest = wellOf(point, meanOf(within(x)), (x_sd && meanOf(within(x_sd))) || 0)
  const predicted = rest === undefined ? undefined : { rest, ...linearResponse(point, rest, omega) }

  const moreSamples = `Raise time.samples to about ${Math.ceil((8 * end) / period) + 1}.`
  const refuse = (warning: string) => ({ gain: { value: NaN }, phase: { value: NaN }, predicted, warning })
  if (period < FEWEST_SAMPLES * step) return refuse(`The samples cannot resolve the drive. ${moreSamples}`)
  if (periods < 1) return refuse('The window is shorter than a period of the drive. Run to a later end.')

  const over = (span: Window, times: Float64Array, values: Float64Array): Complex => {
    const range = samplesWithin(times, span)
    const [a, b] = sinusoid(times.subarray(...range), values.subarray(...range), omega)
    return [a / amplitude, b / amplitude]
  }
  const errorOf = (statistic: (times: Float64Array, values: Float64Array) => number) =>
    jackknife(point, series, 'x', window, statistic).error
  const [gain, phase] = [(chi: Complex) => Math.hypot(...chi), phaseOf].map((part) => ({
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

  function warning(): string | undefined {
    const { ensemble } = series
    if (periods < 2) return 'One period cannot show whether the run has settled. Run to a later end.'
    if (ensemble && gain.error === undefined) {
      const remedy = ensemble.finished < 2 ? 'two trajectories' : 'a shorter run'
      return `There is no error, so noise cannot be told from a run that has not settled. That takes ${remedy}.`
    }
    if (unsettled())
      return 'The run has not settled: the response differs between the halves of the window. Run to a later end.'
    if (period < ENOUGH_SAMPLES * step)
      return `With so few samples in a period, harmonics may be taken for the response. ${moreSamples}`
    if (gain.value < 3 * (gain.error ?? 0))
      return 'The response is lost in the noise. Drive harder, or use more spins or trajectories.'
    if (predicted && gain.value * Math.abs(amplitude) > LINEAR_SWING * (constantValue(point.theta) ?? NaN)) {
      return 'The swing is too large for the linear closed form. Drive more gently to compare with it.'
    }
    const groupStep = ensemble ? ensemble.groups.t[1] - ensemble.groups.t[0] : 0
    if (groupStep > step && groupStep * Math.max(1, omega) > Math.PI) {
      return 'The errors may be too large, since groups of trajectories keep only 1025 samples. A shorter run avoids that.'
    }
    return undefined
  }
  return { gain, phase, predicted, warning: warning() }
}
