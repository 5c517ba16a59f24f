// Sums that come out the same, to the bit, in any order. Each term is rounded to a fine fixed grid and
// kept in two doubles, a coarse and a fine one, whose additions are then exact. That is why results do not
// depend on workers, pauses, shards or later additions to the ensemble. Terms are resolved to 2⁻⁶⁸, and sums
// stay exact up to 2³⁰. sum-buffer.ts adds the terms.
import type { Sums } from '../result'

const COARSE = 1 / 2 ** 23

export function emptySums(names: string[], entries: number): Sums {
  return Object.fromEntries(names.map((name) => [name, new Float64Array(2 * entries)]))
}

/** Brings some entries into their one canonical form. */
export function carry(sums: Sums, from = 0, to = Infinity): void {
  for (const sum of Object.values(sums)) {
    for (let at = 2 * from, end = Math.min(2 * to, sum.length); at < end; at += 2) {
      const excess = Math.floor(sum[at + 1] / COARSE) * COARSE
      sum[at] += excess
      sum[at + 1] -= excess
    }
  }
}

/** Adds some entries of `source`. A sum that it lacks would no longer cover every trajectory, and is dropped. */
export function addSums(target: Sums, source: Sums, from = 0, to = Infinity): void {
  for (const [name, sum] of Object.entries(target)) {
    const added = source[name]
    if (!added) delete target[name]
    else if (added.length !== sum.length) throw new Error(`The stored sum ${name} has the wrong length.`)
    else for (let at = 2 * from, end = Math.min(2 * to, sum.length); at < end; at++) sum[at] += added[at]
  }
  carry(target, from, to)
}

export function totalOf(sum: Float64Array, entry: number): number {
  return sum[2 * entry] + sum[2 * entry + 1]
}
