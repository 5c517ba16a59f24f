import { over, squareRoot, type Complex } from '../complex'

/**
 * 1/χ for a motion exp(st) about a rest position as N → ∞, with s positive or above the real axis. With σ = s/δ,
 * e = √(1 − γ²) and ρ = √(e² + σ + σ²/4), it is 1 + s² − K, where the spins' own response to x is
 * K = 4e²/θ(1 + e) · [½ + (1 + σ/4)/(ρ + e)] / (1 + σ/2 + ρ). In this form nothing cancels in a cold chain or a slow drive.
 */
export function stiffness(theta: number, delta: number, rest: number, [growth, omega]: Complex): Complex {
  const [e, g, w] = [1 / Math.cosh((2 * rest) / theta), growth / delta, omega / delta]
  // ρ is near 1 + σ/2, so it lies above the real axis too.
  const side = g < -2 ? -1 : 1
  const [a, b] = squareRoot([e * e + g + (g * g - w * w) / 4, Math.abs(w * (1 + g / 2))])
  const inner = over([1 + g / 4, w / 4], [side * a + e, b])
  const [re, im] = over([0.5 + inner[0], inner[1]], [1 + g / 2 + side * a, w / 2 + b])
  const coupling = (4 * e * e) / (theta * (1 + e))
  return [1 + growth * growth - omega * omega - coupling * re, 2 * growth * omega - coupling * im]
}

/** The exact linear response of x to a force exp(iωt), about a rest position, as N → ∞. */
export function susceptibility(theta: number, delta: number, rest: number, omega: number): Complex {
  return over([1, 0], stiffness(theta, delta, rest, [0, omega]))
}
