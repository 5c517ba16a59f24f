import { growthRate, restPosition } from '../equilibrium/rest'
import type { Point } from '../experiment/point'
import { coldRate, linearRate, randomRate, restingRate } from './decay-laws'
import type { Law } from './fit'

export interface Prediction {
  rate: number
  /** The formula and its source. */
  label: string
}

/** What the window of a fit holds. */
export interface Fitted {
  law: Law
  ofAmplitude: boolean
  /** The mean of |C₁|. */
  order: number
  /** The value that the fit decays to. */
  baseline: number
}

function amplitudeRate(theta: number, delta: number, { law, order }: Fitted): Prediction | undefined {
  const random = order < 0.25 * restPosition(theta) || theta > 1.05
  if (delta > 0.2 || law === 'power-law') return undefined
  if (law === 'linear') return random ? { rate: linearRate(delta), label: '2δ/π (b3bb)' } : undefined
  if (random) return { rate: randomRate(theta, delta), label: 'δ/θ (b5d)' }
  if (theta >= 0.95) return { rate: delta, label: 'δ (b1c)' }
  if (theta <= 0.4) return { rate: coldRate(theta, delta), label: '(8δ/θ) exp(−4/θ) (5.7)' }
  return { rate: restingRate(theta, delta), label: '(b5b) about the rest position' }
}

function orderRate(theta: number, delta: number, { law, baseline }: Fitted): Prediction | undefined {
  if (law === 'linear') return undefined
  if (law === 'power-law') {
    if (theta === 1) return { rate: 0.5, label: '½ (b1a)' }
    return Math.abs(baseline) === 1 ? { rate: 0.5, label: '½ (5.8b)' } : undefined
  }
  if (theta < 1 && baseline === 0)
    return { rate: -growthRate(theta, delta), label: 'the instability of x = 0' }
  if (theta < 0.95 || theta === 1 || theta > 1.05 || delta > 1) return undefined
  return theta < 1
    ? { rate: 4 * delta * (1 - theta), label: '4δ(1 − θ) (b1a)' }
    : { rate: 2 * delta * (theta - 1), label: '2δ(θ − 1) (b1a)' }
}

/** The rate that theory expects of a fit to R, x or C₁, if it expects one. */
export function predictedRate({ theta, delta }: Point, fitted: Fitted): Prediction | undefined {
  if (typeof theta !== 'number') return undefined
  return fitted.ofAmplitude ? amplitudeRate(theta, delta, fitted) : orderRate(theta, delta, fitted)
}
