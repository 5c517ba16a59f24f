import { expect, test } from 'vitest'
import reference from '../../../test/reference/susceptibility.json'
import { susceptibility } from './susceptibility'

test.each(reference)('the susceptibility is the reference’s at θ = $theta, ω = $omega', (expected) => {
  const { theta, delta, rest, omega, chi } = expected
  expect(susceptibility(theta, delta, rest, omega)).toEqual(chi.map((part) => expect.closeTo(part, 10)))
})

test('a slow drive meets the curvature of the potential', () => {
  const curvature = 1 - 1 / (0.8 * Math.cosh(1) ** 2)
  expect(susceptibility(0.8, 1, 0.8, 1e-14)[0] * curvature).toBeCloseTo(1, 12)
})
