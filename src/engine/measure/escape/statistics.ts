import { growthRate } from '../../equilibrium/rest'
import { forceAt } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { firstValue, valueAt } from '../../experiment/schedule'
import { lawAllows } from '../../laws/laws'
import type { Escapes, Series } from '../../result'
import type { Measured } from '../series'
import { leastSquares } from '../statistics/least-squares'

export interface EscapeStatistics {
  /** Trajectories whose fate is known: those in the two wells and those remaining. */
  count: number
  positive: number
  negative: number
  /** Those that reached the end without escaping. */
  remaining: number
  /** The escape times in order. By the i-th of them, (i + 1)/count of the trajectories have escaped. */
  times: Float64Array
  /** Counts the remaining ones as later than any. NaN until more than half have escaped. */
  median: number
  /** About 68% confidence, from order statistics, for independent trajectories. Infinity is past the end. */
  interval: [low: number, high: number]
  /** Half that interval, if it is closed. */
  error?: number
}

/** `least` is what no time can lie below. */
export function escapeStatistics({ time, well }: Omit<Escapes, 'threshold'>, least = 0): EscapeStatistics {
  const inWell = (side: number) => well.reduce((sum, value) => sum + Number(value === side), 0)
  const [positive, negative, remaining] = [1, -1, 0].map(inWell)
  const count = positive + negative + remaining
  const times = time.filter((_, i) => Math.abs(well[i]) === 1).sort()
  const atRank = (rank: number) => {
    const [below, above] = [Math.floor(rank), Math.ceil(rank)]
    if (above >= times.length) return Infinity
    return below < 0 ? least : times[below] + (rank - below) * (times[above] - times[below])
  }
  // How many times fall below the true median is binomial, with a spread of √n/2.
  const middle = (count - 1) / 2
  const spread = Math.sqrt(count) / 2
  const interval: [number, number] = [atRank(middle - spread), atRank(middle + spread)]
  const median = count > 0 && atRank(middle) < Infinity ? atRank(middle) : NaN
  const error = interval.every(Number.isFinite) && count > 0 ? (interval[1] - interval[0]) / 2 : undefined
  return { count, positive, negative, remaining, times, median, interval, error }
}

/** Each trajectory's force as it escaped, or NaN. */
export const escapeForces = (point: Point, { time }: Escapes): Float64Array =>
  time.map((t) => (t >= 0 ? forceAt(point, t) : NaN))

/** A trajectory that remains counts as needing a stronger pull than any. */
export function medianEscapeForce(point: Point, escapes: Escapes): Measured {
  const { escapeTo, force, end } = point
  const pull = (escapeTo ? escapeTo === 'positive' : valueAt(force, end) >= firstValue(force)) ? 1 : -1
  const pulls = escapeForces(point, escapes).map((value) => pull * value)
  const { median, error } = escapeStatistics({ time: pulls, well: escapes.well }, -Infinity)
  return { value: pull * median, error }
}

/**
 * When a theory's C₁ first reaches the threshold; NaN if it never does. A series saved in format 1 does not
 * hold that time, which is then interpolated between its samples.
 */
export function escapeTime(t: Float64Array, series: Series, threshold: number): number {
  if (series.escapeTime !== undefined) return series.escapeTime
  const { c1 } = series.columns
  const after = c1?.findIndex((value) => Math.abs(value) >= threshold) ?? -1
  if (!c1 || after < 0) return NaN
  if (after === 0) return t[0]
  const part = (Math.sign(c1[after]) * threshold - c1[after - 1]) / (c1[after] - c1[after - 1])
  return t[after - 1] + part * (t[after] - t[after - 1])
}

/** d(median)/d(ln N): fluctuations of order 1/√N grow at the rate of the instability. Undefined where there is none. */
export function predictedEscapeSlope(point: Point): number | undefined {
  const { theta, delta, escapeTo } = point
  return !escapeTo && lawAllows('instability', point) && typeof theta === 'number' && theta < 1
    ? 1 / (2 * growthRate(theta, delta))
    : undefined
}

/** The measured d(median)/d(ln N), weighted by the medians' errors. Those without one are left out. */
export function escapeSlope(medians: { spins: number; median: number; error?: number }[]): Measured {
  const { slope, leverage } = leastSquares(
    medians.map(({ spins }) => Math.log(spins)),
    medians.map(({ median }) => median),
    medians.map(({ error = NaN }) => 1 / error ** 2),
  )
  return Number.isFinite(slope) ? { value: slope, error: 1 / Math.sqrt(leverage) } : { value: NaN }
}
