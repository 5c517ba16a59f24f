// A law fitted to one number across the points of a sweep, in the coordinates that make it a straight line.
import type { Chart } from '../../experiment/charts'
import { printNumber } from '../../print'
import type { Measured } from '../series'
import { leastSquares } from '../statistics/least-squares'
import { warningsAmong, type Warning } from '../warning'

export type TrendLaw = NonNullable<Chart['trend']>

/** baseline + A x^slope, baseline + A exp(slope · x), or baseline + A + slope · x. NaN where there is none. */
export interface Trend {
  slope: Measured
  /** A. */
  prefactor: number
  /** It takes an error for every value, and more values than the law has parameters. */
  chiSquared: number
  /** The places on the axis that it was fitted to. */
  x: number[]
  /** The slopes at the low and at the high end of the axis. */
  ends: [number, number]
  at(x: number): number
  warnings: Warning[]
}

export const slopeLabel = (law: TrendLaw): string => (law === 'power-law' ? 'exponent' : 'slope')

/** By what share the slopes at the ends may differ, where there are no errors to judge by. */
const MOST_DRIFT = 0.05

/** Chance exceeds this about once in a few thousand times, by the approximation of Wilson and Hilferty. */
function mostChiSquared(freedom: number): number {
  const variance = 2 / (9 * freedom)
  return freedom * (1 - variance + 3.5 * Math.sqrt(variance)) ** 3
}

interface Straightened {
  x: number
  u: number
  w: number
  /** That of w. */
  error: number
}

export interface TrendRequest {
  law: TrendLaw
  baseline?: number
  /** Whether the values are the logarithms of what the law describes. They then take no baseline. */
  isLogarithm?: boolean
  /** Without errors, noisy values take the slope's error from their scatter, and exact ones have none. */
  isNoisy?: boolean
}

/** Least squares, weighted by the errors if every value has one. `x` ascends. */
export function fitTrend(x: number[], measured: Measured[], request: TrendRequest): Trend {
  const { law, isLogarithm = false, isNoisy = false } = request
  const [baseline, isStraight] = [isLogarithm ? 0 : (request.baseline ?? 0), isLogarithm || law === 'linear']
  const balance = measured.reduce((sum, { value }) => sum + (Math.sign(value - baseline) || 0), 0)
  const side = isStraight || balance >= 0 ? 1 : -1
  const along = (place: number) => (law === 'power-law' ? Math.log(place) : place)
  const usable = measured
    .map(({ value, error = 0 }, i): Straightened => {
      const [place, excess] = [{ x: x[i], u: along(x[i]) }, value - baseline]
      return isStraight
        ? { ...place, w: excess, error }
        : { ...place, w: Math.log(side * excess), error: error / Math.abs(excess) }
    })
    .filter(({ u, w }) => Number.isFinite(u + w))
  const isWeighted = usable.every(({ error }) => error > 0)
  const lineThrough = (some: Straightened[]) =>
    leastSquares(
      some.map(({ u }) => u),
      some.map(({ w }) => w),
      some.map(({ error }) => (isWeighted ? 1 / error ** 2 : 1)),
    )
  const { intercept, slope, leverage, scatter, count } = lineThrough(usable)
  const freedom = count - 2
  const squares = usable.reduce((sum, { u, w, error }) => sum + ((w - intercept - slope * u) / error) ** 2, 0)
  const chiSquared = isWeighted && freedom > 0 ? squares : NaN
  const error = (isWeighted ? 1 : isNoisy ? scatter * Math.sqrt(count / freedom) : NaN) / Math.sqrt(leverage)
  const part = isNoisy ? Math.ceil((count + 1) / 2) : 2
  const ends = [usable.slice(0, part), usable.slice(-part)].map((some) => lineThrough(some).slope)

  const [low, high] = ends.map((one) => printNumber(one, 3))
  const drift = `its ${slopeLabel(law)} goes from ${low} at the low end of the sweep to ${high} at the high end`
  const left = measured.filter(({ value }) => !Number.isNaN(value)).length - count
  const warnings = warningsAmong(
    left > 0 && {
      kind: 'trend-left-out',
      cause: `The trend leaves out ${left} of the points, which have no logarithm: they lie at or ${side > 0 ? 'below' : 'above'} ${printNumber(baseline, 6)}${law === 'power-law' ? ', or not to the right of 0' : ''}.`,
    },
    !Number.isFinite(slope) && { kind: 'no-trend', cause: 'A trend needs values at two sweep points.' },
    chiSquared > mostChiSquared(freedom) && {
      kind: 'poor-trend',
      cause: `The trend misses the points by more than their errors, with χ² = ${printNumber(chiSquared, 3)} where about ${freedom} is expected, so its own error is too small: ${drift}.`,
    },
    !isNoisy &&
      Math.abs(ends[1] - ends[0]) > MOST_DRIFT * Math.abs(slope) + 1e-9 && {
        kind: 'drifting-trend',
        cause: `The trend is only an average: ${drift}.`,
      },
  )
  return {
    slope: { value: slope, error: Number.isFinite(error + slope) ? error : undefined },
    prefactor: law === 'linear' ? intercept : side * Math.exp(intercept),
    chiSquared,
    x: usable.map((one) => one.x),
    ends: [ends[0], ends[1]],
    warnings,
    at(place) {
      const line = intercept + slope * along(place)
      return baseline + (isStraight ? line : side * Math.exp(line))
    },
  }
}
