import { over, squareRoot, type Complex } from '../complex'

/**
 * The exact linear response of x to a force exp(iωt), about a rest position, as N → ∞. With s = iω/δ,
 * e = √(1 − γ²) and ρ = √(e² + s + s²/4), it is 1/(1 − ω² − K), where the spins' own response to x is
 * K = 4e²/θ(1 + e) · [½ + (1 + s/4)/(ρ + e)] / (1 + s/2 + ρ). In this form nothing cancels in a cold chain or a slow drive.
 */
export function susceptibility(theta: number, delta: number, rest: number, omega: number): Complex {
  const [e, w] = [1 / Math.cosh((2 * rest) / theta), omega / delta]
  const root = squareRoot([e * e - (w * w) / 4, w])
  const inner = over([1, w / 4], [root[0] + e, root[1]])
  const [re, im] = over([0.5 + inner[0], inner[1]], [1 + root[0], w / 2 + root[1]])
  const coupling = (4 * e * e) / (theta * (1 + e))
  return over([1, 0], [1 - omega * omega - coupling * re, -coupling * im])
}
