import fc from 'fast-check'
import { expect, it } from 'vitest'
import { addFloatingSums, addTerms, valuesOfSums } from './floating-sums'

const term = fc.tuple(fc.double({ min: 0, max: 10, noNaN: true }), fc.integer({ min: -30, max: 12 }))
const terms = fc.array(
  term.map(([digits, power]) => digits * 10 ** power),
  { minLength: 1, maxLength: 40 },
)

function sumOf(values) {
  const sums = new Float64Array(3)
  for (const value of values) addTerms(sums, Float64Array.of(value))
  return sums
}

it('gives the same bits in any order and grouping, and is good to 1e-8 for each term', () => {
  const property = fc.property(terms, fc.nat(40), (values, cut) => {
    const whole = sumOf(values)
    const joined = sumOf(values.slice(cut).reverse())
    addFloatingSums(joined, sumOf(values.slice(0, cut).sort()))
    expect(joined).toEqual(whole)
    const plain = values.reduce((a, b) => a + b)
    expect(Math.abs(valuesOfSums(whole)[0] - plain)).toBeLessThanOrEqual(
      1.5e-8 * values.length * plain + 1e-198,
    )
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

it('counts exactly', () => {
  expect(valuesOfSums(sumOf([1, 2 ** 26 - 1, 2 ** 26, 3e15, 7]))[0]).toBe(3e15 + 2 ** 27 + 7)
})
