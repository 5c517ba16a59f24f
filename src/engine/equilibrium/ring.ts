import { bisect } from '../numerics/bisect'
import { potentialAbove, restPosition } from './rest'

/** The exact equilibrium of a ring of N spins with its oscillator. */
export interface Ring {
  /** Rising values of C₁. In a large ring each stands for a run of neighbours, and improbable ones are left out. */
  c1: number[]
  probability: number[]
  moments: { x: number; xSquared: number; vSquared: number; c1Squared: number }
  /** The standard deviation of x within a well. Below θ = 1 the sign of C₁ says which well the ring is in. */
  wellSpread: number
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

/** What ln binom(n, k) has besides its leading term, n times the entropy of k/n. */
function binomialRemainder(n: number, k: number): number {
  if (k === 0 || k === n) return 0
  const errors = stirlingError(n) - stirlingError(k) - stirlingError(n - k)
  return 0.5 * Math.log(n / (2 * Math.PI * k * (n - k))) + errors
}

/** ln binom(n, k), free of the cancellation between three large log-factorials. */
export function logBinomial(n: number, k: number): number {
  const few = Math.min(k, n - k)
  if (few === 0) return 0
  return few * Math.log(n / few) - (n - few) * Math.log1p(-few / n) + binomialRemainder(n, k)
}

/** (m + d) ln(1 + d/m) − d, which starts as d²/2m. */
function deviance(m: number, d: number): number {
  const u = d / m
  if (Math.abs(u) > 0.1) return u === -1 ? m : (m + d) * Math.log1p(u) - d
  let sum = 0
  for (let n = 17; n >= 2; n--) sum = 1 / (n * (n - 1)) - u * sum
  return d * u * sum
}

/**
 * The logarithm of a wall count's weight, binom(N, k) exp(N C₁²/2θ), up to a constant. It is expanded about the
 * count at rest, because its terms are of order N, and at N = 1e15 their rounding alone would be of order 1.
 */
function logWeights(theta: number, spins: number): (walls: number) => number {
  const centre = Math.max(1, Math.floor((spins * (1 - restPosition(theta))) / 2))
  const excess = spins - 2 * centre
  const slope = Math.log1p(excess / centre) - (2 * excess) / (spins * theta)
  return (walls) => {
    const d = Math.min(walls, spins - walls) - centre
    const curve = (2 * d * d) / (spins * theta) - deviance(centre, d) - deviance(spins - centre, -d)
    return slope * d + curve + binomialRemainder(spins, walls)
  }
}

/** P(x) ∝ exp(−Nx²/2θ) (coshᴺ + sinhᴺ)(x/θ), which is what remains when the spins are summed out. */
function unscaledDensity(theta: number, spins: number): (x: number) => number {
  const rest = restPosition(theta)
  return (x) => {
    const small = Math.exp((-2 * Math.abs(x)) / theta)
    const logTanh = spins * (Math.log1p(-small) - Math.log1p(small))
    const parity = x < 0 && spins % 2 === 1 ? -Math.expm1(logTanh) : 1 + Math.exp(logTanh)
    return parity * Math.exp((-spins / theta) * potentialAbove(x, rest, theta))
  }
}

/** The midpoint rule, which for a smooth function that vanishes at the ends is exact to rounding. */
function integrate(f: (x: number) => number, stretches: Ring['support'], nodes = 500): number {
  let sum = 0
  for (const [low, high] of stretches) {
    for (let i = 0; i < nodes; i++)
      sum += (f(low + ((high - low) * (i + 0.5)) / nodes) * (high - low)) / nodes
  }
  return sum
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
  const logWeight = logWeights(theta, spins)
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

  /** Where the weights are within `depth` e-folds of their peak, widened by the spread of x about C₁. */
  function stretches(depth: number): Ring['support'] {
    const found: Ring['support'] = []
    const margin = Math.sqrt(2 * depth * variance) + (2 * run) / spins
    c1.forEach((value, i) => {
      if (logs[i] < highest - depth) return
      const last = found.at(-1)
      if (last && value - margin <= last[1]) last[1] = value + margin
      else found.push([value - margin, value + margin])
    })
    return found
  }

  const size = c1.reduce((sum, value, i) => sum + probability[i] * Math.abs(value), 0)
  const centre = theta < 1 ? size : 0
  const scatter = c1.reduce((sum, value, i) => sum + probability[i] * (Math.abs(value) - centre) ** 2, 0)
  // Only an odd ring with few walls can tell the wells apart.
  const lopsided = spins % 2 === 1 && run === 1
  const unscaled = unscaledDensity(theta, spins)
  let norm: number | undefined
  return {
    c1,
    probability,
    moments: {
      x: lopsided ? mean(1) : 0,
      xSquared: mean(2) + variance,
      vSquared: variance,
      c1Squared: mean(2),
    },
    wellSpread: Math.sqrt(scatter + variance),
    support: stretches(12),
    density: (x) => unscaled(x) / (norm ??= integrate(unscaled, stretches(DEPTH))),
  }
}
