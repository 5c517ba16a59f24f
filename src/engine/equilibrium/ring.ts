import { bisect } from '../numerics/bisect'

/** The exact equilibrium of a ring of N spins with its oscillator. */
export interface Ring {
  /** Rising values of C₁. In a large ring each stands for a run of neighbours, and improbable ones are left out. */
  c1: number[]
  probability: number[]
  moments: { x: number; xSquared: number; vSquared: number; c1Squared: number }
  /** The stretches of x, one for each well, outside which P(x) is negligible. */
  support: [low: number, high: number][]
  /** P(x). */
  density(x: number): number
}

/** Wall counts to sum over in one well. */
const MOST_TERMS = 2048
/** Weights this many e-folds below the peak are left out. */
const DEPTH = 40

/** ln n! − (n ln n − n + ½ ln 2πn), for n ≥ 1. */
function stirlingError(n: number): number {
  if (n < 30) return stirlingError(n + 1) + (n + 0.5) * Math.log1p(1 / n) - 1
  const inverse = 1 / (n * n)
  return (1 / 12 - inverse * (1 / 360 - inverse * (1 / 1260 - inverse / 1680))) / n
}

/** ln binom(n, k), free of the cancellation between three large log-factorials. */
export function logBinomial(n: number, k: number): number {
  const few = Math.min(k, n - k)
  const many = n - few
  if (few === 0) return 0
  const entropy = few * Math.log(n / few) - many * Math.log1p(-few / n)
  const errors = stirlingError(n) - stirlingError(few) - stirlingError(many)
  return entropy + 0.5 * Math.log(n / (2 * Math.PI * few * many)) + errors
}

/** The ranges of wall counts that carry weight, from most walls to fewest. `logWeight` is even about N/2. */
function likelyWalls(spins: number, logWeight: (walls: number) => number): [number, number][] {
  if (spins <= 2 * MOST_TERMS) return [[0, spins]]
  const half = Math.floor(spins / 2)
  const at = (walls: number) => logWeight(Math.round(walls))
  // Ternary search compares distant points, whose difference stands well above rounding.
  let peak = 0
  for (let high = half; high - peak > 2;) {
    const third = (high - peak) / 3
    if (at(peak + third) < at(high - third)) peak += third
    else high -= third
  }
  const least = at(peak) - DEPTH
  const low = at(0) > least ? 0 : Math.floor(bisect((walls) => at(walls) - least, 0, peak))
  if (at(half) > least) return [[low, spins - low]]
  const high = Math.ceil(bisect((walls) => least - at(walls), peak, half))
  return [
    [spins - high, spins - low],
    [low, high],
  ]
}

/** An even wall count k has the weight binom(N, k) exp(N C₁²/2θ). Given C₁, x is normal with variance θ/N. */
export function ringEquilibrium(theta: number, spins: number): Ring {
  // Here and in the density the exponent is less N/2θ, which at low θ would swamp the rest.
  const logWeight = (walls: number) =>
    logBinomial(spins, walls) - (2 * walls * (spins - walls)) / (spins * theta)
  const ranges = likelyWalls(spins, logWeight)
  // An odd run has a middle member to stand for it.
  const run = 1 + 2 * Math.floor((ranges[0][1] - ranges[0][0]) / (4 * MOST_TERMS))
  const counts = ranges.flatMap(([low, high]) => {
    const top = high - (high % 2)
    return Array.from({ length: Math.floor((top - low) / (2 * run)) + 1 }, (_, i) => top - 2 * run * i)
  })
  const logs = counts.map(logWeight)
  const highest = Math.max(...logs)
  const total = logs.reduce((sum, value) => sum + Math.exp(value - highest), 0)
  const probability = logs.map((value) => Math.exp(value - highest) / total)
  const c1 = counts.map((walls) => (spins - 2 * walls) / spins)
  const mean = (power: number) => c1.reduce((sum, value, i) => sum + probability[i] * value ** power, 0)
  const variance = theta / spins
  const logNorm = highest + Math.log(2 * run * total * Math.sqrt(2 * Math.PI * variance))

  const support: Ring['support'] = []
  const margin = 5 * Math.sqrt(variance) + (2 * run) / spins
  c1.forEach((value, i) => {
    if (logs[i] < highest - 12) return
    const last = support.at(-1)
    if (last && value - margin <= last[1]) last[1] = value + margin
    else support.push([value - margin, value + margin])
  })

  return {
    c1,
    probability,
    moments: { x: mean(1), xSquared: mean(2) + variance, vSquared: variance, c1Squared: mean(2) },
    support,
    // Summed over the spins, P(x) ∝ exp(−Nx²/2θ) (coshᴺ + sinhᴺ)(x/θ).
    density(x) {
      const small = Math.exp((-2 * Math.abs(x)) / theta)
      const logTanh = spins * (Math.log1p(-small) - Math.log1p(small))
      const parity = x < 0 && spins % 2 === 1 ? -Math.expm1(logTanh) : 1 + Math.exp(logTanh)
      return parity * Math.exp(spins * Math.log1p(small) - (Math.abs(x) - 1) ** 2 / (2 * variance) - logNorm)
    },
  }
}
