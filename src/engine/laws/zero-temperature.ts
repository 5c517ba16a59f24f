// The correlations at γ = S = ±1. The case S = −1 maps onto S = 1 by Cₙ → Sⁿ Cₙ.
import type { Point } from '../experiment/point'
import { besselReach, scaledBessel } from '../numerics/bessel'

type Start = Pick<Point, 'r' | 'correlations'>

/**
 * Cₙ(τ), (5.5) and (5.8). The ones in (5.5) are summed exactly, which leaves a finite sum over the start:
 * SⁿCₙ = 1 − e⁻ᶻ[I₀ + 2I₁ + … + 2Iₙ₋₁ + Iₙ] + e⁻ᶻ Σ SʲCⱼ(0) [I|n−j| − Iₙ₊ⱼ], at z = 2τ.
 */
export function zeroTemperatureCorrelation(
  { r, correlations }: Start,
  side: number,
  n: number,
  tau: number,
): number {
  if (!correlations && r === side) return side ** n
  const length = correlations?.length ?? Math.ceil(40 / Math.abs(Math.log(Math.abs(r))))
  const terms = Math.min(length, n + besselReach(2 * tau))
  const bessel = scaledBessel(n + terms, 2 * tau)
  let sum = 1
  for (let k = 0; k < n; k++) sum -= bessel[k] + bessel[k + 1]
  for (let j = 1, sign = side, power = r; j <= terms; j++, sign *= side, power *= r) {
    sum += sign * (correlations ? correlations[j - 1] : power) * (bessel[Math.abs(n - j)] - bessel[n + j])
  }
  return side ** n * sum
}

/** (5.8b), for any n: the late form of Cₙ from any start without long-range order. */
export function zeroTemperatureTail(side: number, n: number, tau: number): number {
  return side ** n * (1 - n / Math.sqrt(Math.PI * tau))
}

/** (5.5b): the late form of Cₙ from a list that stays at Sʲ for longer than √τ, but for its first entries. */
export function orderedTail(correlations: number[], side: number, n: number, tau: number): number {
  const deficit = correlations.reduce((sum, c, i) => sum + (i + 1) * (1 - side ** (i + 1) * c), 0)
  return side ** n * (1 - (n * deficit) / Math.sqrt(4 * Math.PI * tau ** 3))
}
