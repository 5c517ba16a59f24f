// The resonance in a spectrum: where it peaks, and its quality factor.
import { over, squareRoot, times, type Complex } from '../../complex'

export interface Peak {
  /** Where the spectrum is highest. Both are NaN if it has no maximum away from ω = 0. */
  frequency: number
  /**
   * ω₀/2Γ, for a swing that dies as exp(−Γt) and would have the frequency ω₀ undamped. For a sharp peak that is the
   * frequency over the width at half power, but it holds too where the central peak hides one flank.
   */
  quality: number
}

export const NO_PEAK: Peak = { frequency: NaN, quality: NaN }

/** A peak is fitted over so many of its widths on either side. */
export const WIDTHS_FITTED = 1.5

/**
 * Where the resonance lies and how wide it is, in bins, from the quartiles of ω²S. That is the spectrum of v, which
 * has no central peak, and its quartiles stand firm in noise. Under a Lorentzian they lie at half power.
 */
export function resonanceIn(density: Float64Array): { centre: number; width: number } {
  const weights = density.map((value, bin) => value * bin * bin)
  const total = weights.reduce((a, b) => a + b)
  const quantile = (share: number) => {
    let [bin, left] = [0, share * total]
    while (bin < weights.length - 1 && left > weights[bin]) left -= weights[bin++]
    return bin - 0.5 + left / weights[bin]
  }
  return { centre: quantile(0.5), width: quantile(0.75) - quantile(0.25) }
}

const TERMS = 4

/** Solves a small positive definite system, each of whose rows ends with its right-hand side. */
function solve(rows: number[][]): number[] {
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i]
      pivot.forEach((value, j) => (row[j] -= factor * value))
    }
  })
  return rows.map((row, i) => row[TERMS] / row[i])
}

const cubic = ([a, b, c, d]: number[], u: number) => a + u * (b + u * (c + u * d))

/** The cubic g(u) for which 1/g is the likeliest mean of these powers, of mean 1. Whittle's likelihood is convex in g. */
function likeliestCubic(us: number[], powers: number[]): number[] {
  const cost = (terms: number[]) =>
    us.reduce((sum, u, i) => sum + powers[i] * cubic(terms, u) - Math.log(cubic(terms, u)), 0)
  let terms = [1, 0, 0, 0]
  for (let round = 0, last = cost(terms); round < 100; round++) {
    const [slopes, bends] = [new Float64Array(TERMS), new Float64Array(2 * TERMS - 1)]
    us.forEach((u, i) => {
      const mean = 1 / cubic(terms, u)
      for (let n = 0, power = 1; n < bends.length; n++, power *= u) {
        if (n < TERMS) slopes[n] += (mean - powers[i]) * power
        bends[n] += mean * mean * power
      }
    })
    const step = solve(terms.map((_, n) => [...bends.subarray(n, n + TERMS), slopes[n]]))
    const after = (share: number) => terms.map((term, n) => term + share * step[n])
    let share = 1
    while (share > 1e-9 && !(cost(after(share)) <= last)) share /= 2
    const gain = last - cost(after(share))
    if (!(gain >= 0)) break
    terms = after(share)
    last -= gain
    if (gain < 1e-14 * us.length) break
  }
  return terms
}

/** The complex root of a cubic that lies beside its minimum. */
function rootBeside(terms: number[], minimum: number): Complex {
  const [a, b, c, d] = terms
  const valueAt = (coefficients: number[], u: Complex) =>
    coefficients.reduceRight<Complex>(
      ([re, im], next) => {
        const product = times([re, im], u)
        return [product[0] + next, product[1]]
      },
      [0, 0],
    )
  let root: Complex = [minimum, Math.sqrt(cubic(terms, minimum) / (c + 3 * d * minimum))]
  for (let round = 0; round < 60; round++) {
    const step = over(valueAt([a, b, c, d], root), valueAt([b, 2 * c, 3 * d], root))
    root = [root[0] - step[0], root[1] - step[1]]
  }
  return [root[0], Math.abs(root[1])]
}

/**
 * Fits 1/S as a cubic in ω², which it is exactly for a large ring from θ = 1 up, and nearly so below. The cubic's
 * complex root is the pole Ω + iΓ of the resonance, squared.
 */
export function fittedPeak(omegas: number[], densities: number[]): Peak {
  const [low, high] = [omegas[0] ** 2, omegas[omegas.length - 1] ** 2]
  const [middle, half] = [(high + low) / 2, (high - low) / 2]
  const mean = densities.reduce((a, b) => a + b) / densities.length
  const terms = likeliestCubic(
    omegas.map((omega) => (omega * omega - middle) / half),
    densities.map((density) => density / mean),
  )
  const [, b, c, d] = terms
  const minimum = -b / (c + Math.sqrt(c * c - 3 * b * d))
  if (!(Math.abs(minimum) < 1)) return NO_PEAK
  const [re, im] = rootBeside(terms, minimum)
  const pole = squareRoot([middle + half * re, half * im])
  return { frequency: Math.sqrt(middle + half * minimum), quality: Math.hypot(...pole) / (2 * pole[1]) }
}
