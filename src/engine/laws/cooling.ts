// Cooled through θ = 1 at a steady rate, a ring orders late, because x = 0 is at first only weakly unstable.
import { restPosition } from '../equilibrium/rest'
import type { Point } from '../experiment/point'
import { lawAllows } from './laws'

export interface Cooling {
  /** When θ first falls through 1. */
  time: number
  /** −dθ/dt there. */
  rate: number
  /** When that ramp ends. */
  until: number
}

/** Undefined unless θ first goes below 1 on a ramp. */
export function coolingOf({ theta }: Point): Cooling | undefined {
  if (typeof theta === 'number') return undefined
  const below = theta.findIndex(([, value]) => value < 1)
  if (below < 1) return undefined
  const [[start, warm], [until, cold]] = [theta[below - 1], theta[below]]
  const rate = (warm - cold) / (until - start)
  return until > start ? { time: start + (warm - 1) / rate, rate, until } : undefined
}

/** The median of |z| for a standard normal z. */
const MEDIAN_SIZE = 0.6744897501960817

/**
 * The median time from θ = 1 until |C₁| reaches the escape threshold. At a time s after θ = 1, x grows at the rate
 * 2δ · rate · s, and the spins' noise adds the variance 4δ/N to it in a unit of time. So x = ξ exp(δ · rate · s²),
 * where ξ is normal with the variance (4δ/N) √(π/(2δ · rate)). Undefined where these steps do not hold.
 */
export function predictedDelay(point: Point): number | undefined {
  const { delta, spins, escapeThreshold: threshold, x0, v0, r } = point
  const cooling = coolingOf(point)
  if (!cooling || !threshold || point.escapeTo || !lawAllows('cooling-delay', point) || x0 || v0 || r)
    return undefined
  const { time, rate, until } = cooling
  const seed = MEDIAN_SIZE * Math.sqrt(((4 * delta) / spins) * Math.sqrt(Math.PI / (2 * delta * rate)))
  const delay = Math.sqrt(Math.log(threshold / seed) / (delta * rate))
  const depth = rate * delay
  const linear = threshold > 5 * seed && threshold < restPosition(1 - depth) / 2
  const slow = depth * Math.max(1, 2 * delta) ** 2 < 0.2
  // The noise that counts is gathered shortly before θ = 1 and after, so the ramp must span that time.
  const spanned = delta * rate * time ** 2 > 1 && time + delay <= until
  return linear && slow && spanned ? delay : undefined
}
