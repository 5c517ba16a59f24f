import { deepestRest, hasTwoWells, potentialAbove } from './rest'
import { DEPTH, wallLaw, type WallLaw } from './walls'

/** The exact equilibrium of a ring of N spins with its oscillator. */
export interface Ring extends Pick<WallLaw, 'c1' | 'probability'> {
  moments: { x: number; xSquared: number; vSquared: number; c1Squared: number }
  /** The standard deviation of x within a well. Where there are two, the sign of C₁ says which the ring is in. */
  wellSpread: number
  /** The variances over the whole ring, and within a well as `wellSpread` has it. */
  variances: Record<'whole' | 'well', { x: number; v: number; c1: number }>
  /** Binder's cumulant, 1 − ⟨x⁴⟩/3⟨x²⟩². */
  binder: number
  /** The stretches of x, one for each well, outside which P(x) is negligible. */
  support: [low: number, high: number][]
  /** P(x). */
  density(x: number): number
}

/** ln(1 + tanhᴺ(x/θ)), by which closing the chain into a ring weighs on x. */
export function logParity(x: number, theta: number, spins: number): number {
  const exponent = (-2 * Math.abs(x)) / theta
  const small = Math.exp(exponent)
  const logTanh = spins * (Math.log1p(-small) - Math.log1p(small))
  if (x >= 0 || spins % 2 === 0) return Math.log1p(Math.exp(logTanh))
  // An odd ring cannot be all walls, and in the cold the cost of its one other bond would underflow.
  return exponent < -100 ? Math.log(2 * spins) + exponent : Math.log(-Math.expm1(logTanh))
}

/** P(x) ∝ exp(−N(x²/2 − f x)/θ) (coshᴺ + sinhᴺ)(x/θ) is what remains when the spins are summed out. */
function logDensity(theta: number, spins: number, force: number): (x: number) => number {
  const rest = deepestRest(theta, force)
  return (x) => logParity(x, theta, spins) - (spins / theta) * potentialAbove(x, rest, theta, force)
}

/** The midpoint rule, which for a smooth function that vanishes at the ends is exact to rounding. */
export function integrate(f: (x: number) => number, stretches: Ring['support'], nodes = 500): number {
  let sum = 0
  for (const [low, high] of stretches) {
    for (let i = 0; i < nodes; i++)
      sum += (f(low + ((high - low) * (i + 0.5)) / nodes) * (high - low)) / nodes
  }
  return sum
}

/** Given C₁, x is normal with mean C₁ + f and variance θ/N. */
export function ringEquilibrium(theta: number, spins: number, force = 0): Ring {
  const { c1, probability, run } = wallLaw(theta, spins, force, 'free')
  const mean = (of: (value: number) => number) =>
    c1.reduce((sum, value, i) => sum + probability[i] * of(value), 0)
  const highest = Math.max(...probability)
  const variance = theta / spins

  /** Where the weights are within `depth` e-folds of their peak, widened by the spread of x about C₁ + f. */
  function stretches(depth: number): Ring['support'] {
    const found: Ring['support'] = []
    const margin = Math.sqrt(2 * depth * variance) + (2 * run) / spins
    c1.forEach((value, i) => {
      if (probability[i] < highest * Math.exp(-depth)) return
      const [low, high] = [value + force - margin, value + force + margin]
      const last = found.at(-1)
      if (last && low <= last[1]) last[1] = high
      else found.push([low, high])
    })
    return found
  }

  const inWell = hasTwoWells(theta, force) ? Math.abs : Number
  /** About the mean, since on a large ring ⟨C₁²⟩ − ⟨C₁⟩² would be lost to rounding. */
  function variancesOf(of: (value: number) => number) {
    const likeliest = of(c1[probability.indexOf(highest)])
    const centre = mean((value) => of(value) - likeliest)
    const ofC1 = mean((value) => (of(value) - likeliest - centre) ** 2)
    return { x: ofC1 + variance, v: variance, c1: ofC1 }
  }
  const variances = { whole: variancesOf(Number), well: variancesOf(inWell) }
  const [square, fourth] = [2, 4].map((power) => mean((value) => (value + force) ** power))
  // Without a force, only an odd ring with few walls can tell the wells apart.
  const lopsided = force !== 0 || (spins % 2 === 1 && run === 1)
  const log = logDensity(theta, spins, force)
  const peak = log(c1[probability.indexOf(highest)] + force)
  const unscaled = (x: number) => Math.exp(log(x) - peak)
  let norm: number | undefined
  return {
    c1,
    probability,
    moments: {
      x: lopsided ? mean(Number) + force : 0,
      xSquared: square + variance,
      vSquared: variance,
      c1Squared: mean((value) => value ** 2),
    },
    wellSpread: Math.sqrt(variances.well.x),
    variances,
    // The normal part of x adds nothing to the fourth cumulant.
    binder: (3 * square * square - fourth) / (3 * (square + variance) ** 2),
    support: stretches(12),
    density: (x) => unscaled(x) / (norm ??= integrate(unscaled, stretches(DEPTH))),
  }
}

/** The exact free energy for each spin, up to a term that depends on θ and N but not on the force. */
export function freeEnergy(theta: number, spins: number, force: number): number {
  return -theta * wallLaw(theta, spins, force, 'free').logSum - (force * force) / 2
}
