// Sums that come out the same in any order, like those of sums.ts, but for terms whose size is not
// known beforehand: a spectrum may lie anywhere from 1e-30 to 1e10. Each term is written in base 2²⁶. A sum keeps
// three numbers: the highest place in which any term has a digit, and the sums of the digits in that place and the
// next. So a sum is good to 1e-8 of its largest term, and exact in its order for up to 2²⁷ terms.

const BASE = 2 ** 26

export const NUMBERS_IN_A_SUM = 3

function addDigits(sums: Float64Array, at: number, place: number, high: number, low: number): void {
  if (place > sums[at]) {
    sums[at + 2] = place === sums[at] * BASE ? sums[at + 1] : 0
    sums[at + 1] = 0
    sums[at] = place
  }
  if (place === sums[at]) {
    sums[at + 1] += high
    sums[at + 2] += low
  } else if (place * BASE === sums[at]) sums[at + 2] += high
}

/** Adds the terms to the entries from `first` on. */
export function addTerms(sums: Float64Array, terms: Float64Array, first = 0): void {
  for (let i = 0; i < terms.length; i++) {
    const [term, size] = [terms[i], Math.abs(terms[i])]
    if (!(size > 1e-200)) continue
    let place = 1
    while (place * BASE <= size && place < 1e200) place *= BASE
    while (place > size) place /= BASE
    const high = Math.trunc(term / place)
    addDigits(sums, NUMBERS_IN_A_SUM * (first + i), place, high, Math.round((term / place - high) * BASE))
  }
}

export function addFloatingSums(target: Float64Array, source: Float64Array): void {
  for (let at = 0; at < source.length; at += NUMBERS_IN_A_SUM) {
    addDigits(target, at, source[at], source[at + 1], source[at + 2])
  }
}

export function valuesOfSums(sums: Float64Array): Float64Array {
  const values = new Float64Array(sums.length / NUMBERS_IN_A_SUM)
  for (let i = 0, at = 0; i < values.length; i++, at += NUMBERS_IN_A_SUM) {
    values[i] = sums[at] * (sums[at + 1] + sums[at + 2] / BASE)
  }
  return values
}
