import { asin, exp, expm1, sin } from '../numerics/elementary'
import { GAUSS_LEGENDRE } from '../numerics/gauss-legendre'

/** Where panels end, as distances of 4R sin χ/θ from the step in γ. Past 36, γ is flat to rounding. */
const PANEL_ENDS = [-36, -12, -4, 0, 4, 12, 36, Infinity]

/**
 * The means over χ of γ and of γ sin χ, where γ = tanh(2(C₁ + R sin χ)/θ).
 *
 * With a = 4C₁/θ and b = 4R sin χ/θ, the values of γ at ±χ have the half-sum sinh a/(cosh a + cosh b) and
 * the half-difference sinh b/(cosh a + cosh b). So the means are exactly odd in C₁ and in R, and nothing
 * cancels when either is small. The panels close in on a = b, so the cost is the same at any θ.
 */
export function phaseAverage(c1: number, amplitude: number, theta: number): { gamma: number; drag: number } {
  const a = (4 * Math.abs(c1)) / theta
  const highest = (4 * Math.abs(amplitude)) / theta
  const riseA = -expm1(-2 * a)
  let gamma = 0
  let drag = 0
  let from = 0
  for (const distance of PANEL_ENDS) {
    const end = Math.min(a, highest) + distance
    if (end < highest && end <= 0) continue
    const to = end < highest ? asin(end / highest) : Math.PI / 2
    for (const { node, weight } of GAUSS_LEGENDRE) {
      const sine = sin(from + (to - from) * node)
      const b = highest * sine
      const riseB = -expm1(-2 * b)
      // eᵃ and eᵇ over the larger of the two, which cannot overflow.
      const expA = a < b ? exp(a - b) : 1
      const expB = a < b ? 1 : exp(b - a)
      const share = (weight * (to - from)) / (expA * (2 - riseA) + expB * (2 - riseB))
      gamma += share * expA * riseA
      drag += share * expB * riseB * sine
    }
    if (end >= highest) break
    from = to
  }
  // Rounding must not take γ past 1, where the hierarchy would grow without bound.
  return {
    gamma: Math.sign(c1) * Math.min(1, gamma / (Math.PI / 2)),
    drag: (Math.sign(amplitude) * drag) / (Math.PI / 2),
  }
}
