// With x clamped the spins are the plain Glauber chain, whose modes (docs/algorithms.md) each relax at their own rate.
import type { Point } from '../experiment/point'
import { GAUSS_LEGENDRE } from '../numerics/gauss-legendre'

type Chain = Pick<Point, 'x0' | 'r' | 'correlations' | 'spins'> & { theta: number }

/** Cₙ in equilibrium on the ring: (ηⁿ + ηᴺ⁻ⁿ)/(1 + ηᴺ), with η = tanh(x/θ). */
export function clampedCorrelation(x: number, theta: number, spins: number, n: number): number {
  // Logarithms keep the distance of a cold chain's η from ±1.
  const logSize = -2 * Math.atanh(Math.exp(Math.max(-600, (-2 * Math.abs(x)) / theta)))
  const sign = x < 0 && n % 2 === 1 ? -1 : 1
  const joined = (power: number) =>
    x < 0 && spins % 2 === 1 ? -Math.expm1(power * logSize) : 1 + Math.exp(power * logSize)
  return x === 0 ? 0 : (sign * Math.exp(n * logSize) * joined(spins - 2 * n)) / joined(spins)
}

/** This many modes at each end of the range of q are taken singly. The rest lie close enough to integrate. */
const SINGLE_MODES = 256

/** Wavenumbers q, as sin(q/2) and cos(q/2), each with the share of the N/2 modes that it stands for. */
function wavenumbers(spins: number, widest: number): { sine: number; cosine: number; share: number }[] {
  const mode = (q: number, share: number) => ({ sine: Math.sin(q / 2), cosine: Math.cos(q / 2), share })
  const single = (count: number, offset: number) =>
    Array.from({ length: count }, (_, m) => mode(((2 * m + offset) * Math.PI) / spins, 2 / spins))
  if (spins <= 8 * SINGLE_MODES) return single(Math.floor(spins / 2), 1)
  const half = (offset: number) => {
    const modes = single(SINGLE_MODES, offset)
    for (let from = ((2 * SINGLE_MODES + offset - 1) * Math.PI) / spins; from < Math.PI / 2;) {
      const to = Math.min(Math.PI / 2, 2 * from, from + widest)
      for (const { node, weight } of GAUSS_LEGENDRE)
        modes.push(mode(from + (to - from) * node, (weight * (to - from)) / Math.PI))
      from = to
    }
    return modes
  }
  const nearPi = half(1 + (spins % 2)).map(({ sine, cosine, share }) => ({
    sine: cosine,
    cosine: sine,
    share,
  }))
  return [...half(1), ...nearPi]
}

/** A longer list of initial correlations would take too many modes to resolve. */
export const MOST_CORRELATIONS = 1000

/** The mean C₁ or C₂ of the ring against τ, at any γ. A list of correlations starts an endless chain. */
export function clampedRelaxation(chain: Chain, n: number): (tau: number) => number {
  const { x0, theta, r, correlations } = chain
  const [below, above] = [4, -4].map((sign) => 2 / (1 + Math.exp((sign * x0) / theta))) // 1 ∓ γ
  const spins = correlations ? 1e12 : chain.spins
  const modes = wavenumbers(spins, 8 / (correlations?.length ?? 1)).map(({ sine, cosine, share }) => {
    const [fills, empties] = [2 * below * cosine ** 2, 2 * above * sine ** 2]
    const q = 2 * Math.atan2(sine, cosine)
    const odds = [(1 - r) * cosine, (1 + r) * sine].map((root) => root ** 2)
    const start = correlations
      ? cosine ** 2 - Math.sin(q) * correlations.reduce((sum, c, j) => sum + c * Math.sin((j + 1) * q), 0)
      : odds[0] / (odds[0] + odds[1])
    const weight = 2 * share * (n === 1 ? 1 : 2 * Math.cos(q))
    return { weight, start, rate: fills + empties, settled: fills / (fills + empties) }
  })
  return (tau) =>
    modes.reduce(
      (c, { weight, start, rate, settled }) =>
        c - weight * (settled + (start - settled) * Math.exp(-rate * tau)),
      1,
    )
}
