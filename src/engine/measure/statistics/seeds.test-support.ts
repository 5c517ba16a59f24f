import { expect } from 'vitest'

const meanOf = (values) => values.reduce((a, b) => a + b) / values.length

/**
 * Holds [value, error] pairs from independent seeds to their own scatter, within four standard errors of that
 * scatter, and their mean to `truth` within four of its own.
 */
export function expectHonestErrors(pairs, label, truth) {
  const values = pairs.map(([value]) => value)
  const mean = meanOf(values)
  const moment = (power) => meanOf(values.map((value) => (value - mean) ** power))
  const scatter = Math.sqrt((moment(2) * values.length) / (values.length - 1))
  const claimed = Math.sqrt(meanOf(pairs.map(([, error]) => error * error)))
  const errorOfScatter = Math.sqrt((moment(4) / moment(2) ** 2 - 1) / (4 * values.length))
  expect(Math.abs(Math.log(claimed / scatter)), `the error of ${label}`).toBeLessThan(4 * errorOfScatter)
  if (truth !== undefined)
    expect(Math.abs(mean - truth), label).toBeLessThan((4 * scatter) / Math.sqrt(values.length))
}
