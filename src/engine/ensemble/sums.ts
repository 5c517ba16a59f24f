// Sums that come out the same, to the bit, in any order. Each term is rounded to a fine fixed grid and
// kept in two doubles, a coarse and a fine one, whose additions are then exact. That is why results do not
// depend on workers, pauses, shards or later additions to the ensemble.
import type { Sums } from '../result'

/** Terms that may be added to one entry before `carry` must be called. */
export const TERMS_BETWEEN_CARRIES = 256

/** Adding this many units and taking them away again rounds a double to a whole number of units. */
const ROUNDER = 1.5 * 2 ** 52
const COARSE = 1 / 2 ** 23
const TO_COARSE = ROUNDER * COARSE
const TO_FINE = TO_COARSE / 2 ** 45

export function emptySums(names: string[], entries: number): Sums {
  return Object.fromEntries(names.map((name) => [name, new Float64Array(2 * entries)]))
}

/** Sums stay exact up to 2³⁰, and terms are resolved to 2⁻⁶⁸. */
export function addTerm(sum: Float64Array, entry: number, term: number): void {
  const coarse = term + TO_COARSE - TO_COARSE
  sum[2 * entry] += coarse
  sum[2 * entry + 1] += term - coarse + TO_FINE - TO_FINE
}

/** A term as a sum has it. */
export function rounded(term: number): number {
  const coarse = term + TO_COARSE - TO_COARSE
  return coarse + (term - coarse + TO_FINE - TO_FINE)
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

/** Rounds a term to a whole number of `grid`, a power of two. Plain sums of such terms are exact up to 2⁵³ of it. */
export function onGrid(term: number, grid: number): number {
  return term + ROUNDER * grid - ROUNDER * grid
}
