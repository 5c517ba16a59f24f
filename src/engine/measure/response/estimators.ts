// The part of x that swings with the drive, over the whole periods of a window. A steady drift of x is taken out first.
import { times, type Complex } from '../../complex'
import type { Point } from '../../experiment/point'
import { longestGap } from '../../experiment/samples'
import type { Subject } from '../measurement'
import type { Average, Blocks } from '../periods/blocks'
import { meanOf, samplesWithin, type Measured, type Window } from '../series'
import { measure } from '../statistics/jackknife'
import { leastSquares } from '../statistics/least-squares'
import { timeAverage } from '../statistics/time-average'

/** The gain and phase as one complex number, over the window's earlier or later half, or all of it. */
export type Chi = (part?: 'early' | 'late') => Complex

export interface Estimator {
  periods: number
  /** The mean of x. */
  centre: number
  measure(statistic: (chi: Chi) => number): Measured
}

export function fromBlocks(
  { drive_amplitude, drive_frequency: omega, end: last }: Point,
  blocks: Blocks,
): Estimator {
  const { first, end, edges, ticks } = blocks
  const half = (end - first) >> 1
  const spans = { early: [first, first + half], late: [end - half, end], all: [first, end] }
  // The blocks count the drive's phase from the end of the run.
  const turn: Complex = [
    (2 * Math.cos(omega * last)) / drive_amplitude,
    (-2 * Math.sin(omega * last)) / drive_amplitude,
  ]
  function chiOf(average: Average): Chi {
    const apart = (edges[end - 1] + edges[end] - edges[first] - edges[first + 1]) / 2
    const slope = apart > 0 ? (average('x', end - 1, end) - average('x', first, first + 1)) / apart : 0
    // What the trapezoid rule gives for the mean of slope · t · sin Ωt, with its sign changed.
    const leak = (slope * Math.PI) / (omega * ticks * Math.tan(Math.PI / ticks))
    return (part) => {
      const [from, to] = spans[part ?? 'all']
      return times([average('sine', from, to) + leak, average('cosine', from, to)], turn)
    }
  }
  return {
    periods: end - first,
    centre: blocks.measure((average) => average('x', first, end)).value,
    measure: (statistic) => blocks.measure((average) => statistic(chiOf(average))),
  }
}

/** a and b of the least-squares a sin Ωt + b cos Ωt + a line or a constant. NaN if the times cannot tell them apart. */
function sinusoid(t: Float64Array, x: Float64Array, omega: number, drifts: boolean): Complex {
  const [sines, cosines, values] = [
    t.map((at) => Math.sin(omega * at)),
    t.map((at) => Math.cos(omega * at)),
    x,
  ].map((curve) => {
    const { intercept, slope } = drifts ? leastSquares(t, curve) : { intercept: meanOf(curve), slope: 0 }
    return curve.map((value, i) => value - intercept - slope * t[i])
  })
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + value * b[i], 0)
  const [ss, sc, cc] = [dot(sines, sines), dot(sines, cosines), dot(cosines, cosines)]
  const [sx, cx] = [dot(sines, values), dot(cosines, values)]
  const determinant = ss * cc - sc * sc
  if (!(determinant > 0.01 * t.length ** 2)) return [NaN, NaN]
  return [(sx * cc - cx * sc) / determinant, (cx * ss - sx * sc) / determinant]
}

/** For a result of an earlier version, or a window that is narrower than the blocks. */
export function fromSamples({ point, t, series }: Subject, { from, to }: Window): Estimator {
  const { drive_amplitude, drive_frequency: omega } = point
  const period = (2 * Math.PI) / omega
  const periods = Math.floor((to - from) / period + 1e-9)
  // One end is left out, or that phase of the drive would count twice.
  const span = (count: number, until = to): Window => ({
    from: until - count * period + longestGap(point) / 2,
    to: until,
  })
  const half = periods >> 1
  const spans = { early: span(half, to - half * period), late: span(half), all: span(periods) }
  const chiOf =
    (at: Float64Array, x: Float64Array): Chi =>
    (part) => {
      const range = samplesWithin(at, spans[part ?? 'all'])
      const [a, b] = sinusoid(at.subarray(...range), x.subarray(...range), omega, (part ? half : periods) > 1)
      return [a / drive_amplitude, b / drive_amplitude]
    }
  return {
    periods,
    centre: timeAverage(t, series.columns.x as Float64Array, { from, to }),
    measure: (statistic) => measure(point, t, series, 'x', spans.all, (at, x) => statistic(chiOf(at, x))),
  }
}
