import { growthRate, restPosition } from '../../equilibrium/rest'
import type { Swing } from '../../equilibrium/swing'
import type { Point } from '../../experiment/point'
import { coldRate, linearRate, randomRate, restingRate } from '../../laws/decay-laws'
import { lawAllows, type LawName } from '../../laws/laws'
import type { Law } from './window'

export interface PredictedRate {
  rate: number
  law: LawName
}

/** What the window of a fit holds. */
export interface Fitted {
  law: Law
  ofAmplitude: boolean
  /** Set if it is the swing after a gentle kick. */
  swing?: Swing
  /** The size of C₁ in single rings. */
  order: number
  /** The value that the fit decays to. */
  baseline: number
}

/**
 * Shares of the rest position below which the spins count as random, and above which as ordered. Between them
 * no law holds, so noise cannot tip a curve from one law to the other.
 */
const RANDOM_BELOW = 0.25
const ORDERED_ABOVE = 0.75

function amplitudeRate(theta: number, delta: number, { law, order }: Fitted): PredictedRate | undefined {
  const rest = restPosition(theta)
  const random = order < RANDOM_BELOW * rest || theta > 1.05
  if (delta > 0.2 || law === 'power-law') return undefined
  if (law === 'linear') return random ? { rate: linearRate(delta), law: 'linear-decay' } : undefined
  if (random) return { rate: randomRate(theta, delta), law: 'random-decay' }
  if (theta >= 0.95) return { rate: delta, law: 'critical-decay' }
  if (!(order > ORDERED_ABOVE * rest)) return undefined
  if (theta <= 0.4) return { rate: coldRate(theta, delta), law: 'cold-decay' }
  return { rate: restingRate(theta, delta), law: 'well-decay' }
}

function orderRate(
  theta: number,
  delta: number,
  { law, baseline, order }: Fitted,
): PredictedRate | undefined {
  if (law === 'linear') return undefined
  if (law === 'power-law') {
    if (theta === 1) return { rate: 0.5, law: 'critical-relaxation' }
    return Math.abs(baseline) === 1 ? { rate: 0.5, law: 'zero-temperature-tail' } : undefined
  }
  if (theta < 1 && baseline === 0) {
    // A mean near 0 may also be of rings that sit in both wells.
    const nearZero = order < RANDOM_BELOW * restPosition(theta)
    return nearZero ? { rate: -growthRate(theta, delta), law: 'instability' } : undefined
  }
  if (theta < 0.95 || theta === 1 || theta > 1.05 || delta > 1) return undefined
  return { rate: theta < 1 ? 4 * delta * (1 - theta) : 2 * delta * (theta - 1), law: 'critical-relaxation' }
}

/** The rate that theory expects of a fit to R, x or C₁, if it expects one. */
export function predictedRate(point: Point, fitted: Fitted): PredictedRate | undefined {
  const { theta, delta } = point
  if (typeof theta !== 'number') return undefined
  if (fitted.swing) return { rate: fitted.swing.rate, law: 'susceptibility' }
  const predicted = (fitted.ofAmplitude ? amplitudeRate : orderRate)(theta, delta, fitted)
  return predicted && lawAllows(predicted.law, point) ? predicted : undefined
}
