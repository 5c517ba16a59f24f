import { normal, uniform } from '../random'
import { MAIN_STREAM, spend } from '../state'

/** By inversion, in parts whose chance of no success stays above the smallest double. It needs p ≤ ½. */
function countSuccesses(trials: f64, p: f64): f64 {
  const odds = p / (1 - p)
  let count: f64 = 0
  for (let left = trials, part = min(trials, floor(400 / p)); left > 0; left -= part) {
    part = min(part, left)
    let u = uniform(MAIN_STREAM)
    let k: f64 = 0
    // The test of `term` ends the loop when rounding leaves u above the whole sum.
    for (let term = Math.exp(part * Math.log1p(-p)); u > term && term > 0 && k < part; k++) {
      u -= term
      term *= (odds * (part - k)) / (k + 1)
    }
    count += k
  }
  spend(5 * count)
  return count
}

/** How many of so many modes are filled. It is exact below the given variance, and a rounded normal above. */
export function binomial(trials: f64, filled: f64, empty: f64, leastVariance: f64): f64 {
  if (trials == 1) return uniform(MAIN_STREAM) < filled ? 1 : 0
  const variance = trials * filled * empty
  if (variance < leastVariance) {
    return filled <= empty ? countSuccesses(trials, filled) : trials - countSuccesses(trials, empty)
  }
  // Rounding adds a variance of 1/12.
  return nearest(trials * filled + sqrt(variance - 1.0 / 12) * normal(MAIN_STREAM))
}
