// Sums that come out the same, to the bit, in any order. Each term is rounded to a fine fixed grid and
// kept in two doubles, a coarse and a fine one, whose additions are then exact. That is why results do not
// depend on workers, pauses, shards or later additions to the ensemble.

/** Terms that may be added before `carry` must be called. */
export const TERMS_BETWEEN_CARRIES = 64

/** Adding this many units and taking them away again rounds a double to a whole number of units. */
const ROUNDER = 1.5 * 2 ** 52
const COARSE = 1 / 2 ** 23
const FINE = COARSE / 2 ** 45

/** Adds terms to the pairs from `at` on. Sums stay exact up to 2³⁰, and terms are resolved to 2⁻⁶⁸. */
export function addTerms(sums: Float64Array, at: number, terms: Float64Array): void {
  const toCoarse = ROUNDER * COARSE
  const toFine = ROUNDER * FINE
  for (let i = 0; i < terms.length; i++, at += 2) {
    const coarse = terms[i] + toCoarse - toCoarse
    sums[at] += coarse
    sums[at + 1] += terms[i] - coarse + toFine - toFine
  }
}

/** Brings the pairs from `from` up to `to` into their one canonical form. */
export function carry(sums: Float64Array, from: number, to: number): void {
  for (let at = from; at < to; at += 2) {
    const excess = Math.floor(sums[at + 1] / COARSE) * COARSE
    sums[at] += excess
    sums[at + 1] -= excess
  }
}

export function totalOf(sums: Float64Array, at: number): number {
  return sums[at] + sums[at + 1]
}

/** Rounds a term so that plain sums of such terms are exact up to 2²⁵ times the scale. */
export function onGrid(term: number, scale: number): number {
  const rounder = (ROUNDER * scale) / 2 ** 28
  return term + rounder - rounder
}
