import { restPosition } from '../equilibrium/rest'
import type { Chart } from '../experiment/charts'
import type { Point } from '../experiment/point'
import { valueAt } from '../experiment/schedule'
import { OBSERVABLES, type ObservableName } from '../model/observables'
import type { Series } from '../result'
import { jackknife, type Uncertainty } from './jackknife'
import { leastSquares } from './least-squares'
import { predictedRate, type Prediction } from './predicted-rate'
import { lastReached, meanOf, samplesWithin, valuesOf, type Window } from './quantity'

export type Law = NonNullable<Chart['fit']>

export interface FitRequest {
  law: Law
  quantity: ObservableName
  window: Window
}

/** baseline + A exp(−rate·t), A − rate·t, or baseline + A t^(−rate). A negative rate is growth. */
export interface Fit extends Uncertainty {
  /** What was fitted: x − C₁ and v are fitted through their envelope, the amplitude. */
  quantity: ObservableName
  /** The part of the window that the series has reached. */
  window: Window
  baseline: number
  /** A. */
  prefactor: number
  /** Per unit t. `error` is its standard error. */
  rate: number
  predicted?: Prediction
  at(t: number): number
}

const FEWEST_SAMPLES = 3

/** What a curve that ends at `last` is heading for: a well if it is nearer to one than to 0. */
function baselineOf(point: Point, { law, quantity }: FitRequest, t: number, last: number): number {
  const { restPower } = OBSERVABLES[quantity]
  if (law === 'linear' || !restPower) return 0
  const theta = valueAt(point.theta, t)
  // The power laws of a cold chain are those of θ = 0, and lead to ±1.
  const well = (law === 'power-law' && theta <= 0.4 ? 1 : restPosition(theta)) ** restPower
  return Math.abs(last) > well / 2 ? Math.sign(last) * well : 0
}

/**
 * Least squares in the coordinates that make the law a straight line, leaving out samples that have no
 * logarithm. Undefined if fewer than three remain.
 */
export function fitSeries(
  point: Point,
  t: Float64Array,
  series: Series,
  request: FitRequest,
): Fit | undefined {
  const { law } = request
  const quantity = OBSERVABLES[request.quantity].oscillates ? 'amplitude' : request.quantity
  const [start, end] = samplesWithin(t, request.window)
  const values = valuesOf(series, quantity)?.subarray(start, end)
  const last = values ? lastReached(values) : -1
  if (!values || last < 0) return undefined
  const window = { from: t[start], to: t[start + last] }
  const baseline = baselineOf(point, { ...request, quantity }, window.to, values[last])
  const sign = meanOf(values) < baseline ? -1 : 1
  const lineThrough = (times: Float64Array, curve: Float64Array) =>
    leastSquares(
      law === 'power-law' ? times.map(Math.log) : times,
      law === 'linear' ? curve : curve.map((value) => Math.log(sign * (value - baseline))),
    )
  const { intercept, slope, count } = lineThrough(t.subarray(start, end), values)
  if (count < FEWEST_SAMPLES) return undefined

  const order = meanOf((series.columns.c1 ?? values).subarray(start, end).map(Math.abs))
  const fitted = { law, ofAmplitude: quantity === 'amplitude', order, baseline }
  return {
    quantity,
    window,
    baseline,
    prefactor: law === 'linear' ? intercept : sign * Math.exp(intercept),
    rate: -slope,
    predicted:
      fitted.ofAmplitude || OBSERVABLES[quantity].restPower === 1 ? predictedRate(point, fitted) : undefined,
    ...jackknife(series, quantity, window, (times, curve) => lineThrough(times, curve).slope),
    at(time) {
      const line = intercept + slope * (law === 'power-law' ? Math.log(time) : time)
      return law === 'linear' ? line : baseline + sign * Math.exp(line)
    },
  }
}
