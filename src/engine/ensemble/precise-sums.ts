// On a ring of 1e15 spins a variance is about 1e-15, the difference of two numbers near 1, and a double cannot tell
// it. So each product also keeps what its rounding lost, and the difference is taken in twice the precision.
import type { Sums } from '../result'
import { totalOf } from './sums'

/** The rest of a product is scaled up by this, to use the whole range of a sum. */
export const MAGNIFIED = 2 ** 50

export const restOf = (product: string): string => `${product}_rest`

/** a·b − fl(a·b), exactly, by Dekker's splitting. */
export function productError(a: number, b: number): number {
  const wideA = a * 134217729
  const wideB = b * 134217729
  const highA = wideA - (wideA - a)
  const highB = wideB - (wideB - b)
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB)
}

/** What `totalOf` loses to rounding. */
function totalError(sum: Float64Array, entry: number): number {
  const total = totalOf(sum, entry)
  const fine = total - sum[2 * entry]
  return sum[2 * entry] - (total - fine) + (sum[2 * entry + 1] - fine)
}

/** The covariance of two sums' terms, for each entry. */
export function preciseCovariance(sums: Sums, a: string, b: string): (entry: number) => number {
  const [first, second, product, rest] = [a, b, `${a}_${b}`, restOf(`${a}_${b}`)].map((name) => sums[name])
  return (entry) => {
    const count = totalOf(sums.trajectories, entry)
    const sum = totalOf(first, entry)
    const mean = totalOf(second, entry) / count
    // Σab − Σa·Σb/n, where Σb/n is `mean` and a little more.
    const more = totalOf(second, entry) - count * mean - productError(count, mean) + totalError(second, entry)
    const large = totalOf(product, entry) - sum * mean
    const small = totalError(product, entry) - productError(sum, mean) - totalError(first, entry) * mean
    const covariance = (large + small + totalOf(rest, entry) / MAGNIFIED - (sum / count) * more) / count
    return a === b && covariance < 1e-30 * mean * mean + 1e-34 ? 0 : covariance
  }
}
