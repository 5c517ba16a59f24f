// The equilibrium law of the number of walls, on a ring of any size.
import { bisect } from '../numerics/bisect'
import { deepestRest } from './rest'

/** Wall counts to sum over in one well. */
const MOST_TERMS = 2048
/** Weights this many e-folds below the peak are left out. */
export const DEPTH = 40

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
 * The logarithm of the weight of k walls, binom(N, k) exp(N (a C₁²/2 + field · C₁)/θ), for a field ≥ 0. It is
 * N · `level` + `at(k)`. It is expanded about the count at rest, because its terms are of order N, and at N = 1e15
 * their rounding alone would be of order 1.
 */
function logWeights(theta: number, spins: number, field: number, a: 0 | 1) {
  const rest = a ? deepestRest(theta, field) : field
  const centre = Math.max(1, Math.floor((spins * (1 - Math.tanh(rest / theta))) / 2))
  const excess = spins - 2 * centre
  const c1 = excess / spins
  const slope = Math.log1p(excess / centre) - (2 * (a * c1 + field)) / theta
  const mixing = (logBinomial(spins, centre) - binomialRemainder(spins, centre)) / spins
  return {
    level: mixing + (c1 * ((a * c1) / 2 + field)) / theta,
    at(walls: number): number {
      // A count above N/2 differs from its mirror image only through the field.
      const opposed = (2 * field * Math.max(0, 2 * walls - spins)) / theta
      const d = Math.min(walls, spins - walls) - centre
      const curve = (2 * a * d * d) / (spins * theta) - deviance(centre, d) - deviance(spins - centre, -d)
      return slope * d + curve + binomialRemainder(spins, walls) - opposed
    },
  }
}

/** The ranges of wall counts below N/2 that carry weight, and their mirror images, from most walls to fewest. */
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

export interface WallLaw {
  /** Rising values of C₁. In a large ring each stands for a run of neighbours, and improbable ones are left out. */
  c1: number[]
  probability: number[]
  /** How many possible values each one stands for. */
  run: number
  /** The logarithm of the sum of all weights, over N. */
  logSum: number
}

/**
 * An even wall count k has the weight binom(N, k) exp(N (C₁²/2 + field · C₁)/θ), where the field is the force on a
 * free oscillator. Beside a clamped one the field is x, and the term in C₁² is absent.
 */
export function wallLaw(
  theta: number,
  spins: number,
  field: number,
  oscillator: 'free' | 'clamped',
): WallLaw {
  const { level, at } = logWeights(theta, spins, Math.abs(field), oscillator === 'free' ? 1 : 0)
  const ranges = likelyWalls(spins, at)
  // An odd run has a middle member to stand for it.
  const run = 1 + 2 * Math.floor((ranges[0][1] - ranges[0][0]) / (4 * MOST_TERMS))
  const counts = ranges.flatMap(([low, high]) => {
    const top = high - (high % 2)
    return Array.from({ length: Math.floor((top - low) / (2 * run)) + 1 }, (_, i) => top - 2 * run * i)
  })
  // A negative field favours walls as a positive one favours their absence.
  const logs = counts.map((walls) => at(field < 0 ? spins - walls : walls))
  const highest = Math.max(...logs)
  const total = logs.reduce((sum, value) => sum + Math.exp(value - highest), 0)
  return {
    c1: counts.map((walls) => (spins - 2 * walls) / spins),
    probability: logs.map((value) => Math.exp(value - highest) / total),
    run,
    logSum: level + (highest + Math.log(run * total)) / spins,
  }
}
