import { describe, expect, test } from 'vitest'
import { solved } from './cases.test-support'

/** From a straight line between two of very many samples. */
function sampledEscape(method, values, threshold) {
  const { t, columns } = solved(method, { ...values, samples: 100_001 })
  const size = columns.c1.map(Math.abs)
  const i = size.findIndex((value) => value >= threshold)
  return t[i - 1] + ((t[i] - t[i - 1]) * (threshold - size[i - 1])) / (size[i] - size[i - 1])
}

const escape = (method, values, escapeThreshold) =>
  solved(method, { ...values, samples: 2, escapeThreshold }).escapeTime

const swing = { theta: 2, delta: 1, x0: 1, r: 0, end: 10 }
const growth = { theta: 0.9, delta: 0.1, x0: -0.02, r: -0.01, end: 500 }

describe('a theory’s escape is found with only two samples', () => {
  test.each([
    ['macroscopic', swing, 0.25],
    ['macroscopic', { ...swing, delta: 30, x0: 0, v0: 1 }, 0.25],
    ['macroscopic', growth, 0.3],
    ['averaged', growth, 0.3],
    ['low-temperature', { ...growth, theta: 0.1, end: 20 }, 0.5],
    ['critical', growth, 0.3],
    ['composite', growth, 0.3],
    ['composite', { ...swing, delta: 0.2 }, 0.25],
    ['composite', { ...swing, delta: 50, x0: 0.5, end: 0.1 }, 0.25],
  ])('under %s at %j', (method, values, threshold) => {
    const time = sampledEscape(method, values, threshold)
    expect(escape(method, values, threshold) / time).toBeCloseTo(1, 6)
    expect(escape(method, { ...values, end: 30 * values.end }, threshold) / time).toBeCloseTo(1, 6)
  })

  test.each(['macroscopic', 'composite'])('where C₁ only grazes the threshold under %s', (method) => {
    const { t, columns } = solved(method, { ...swing, samples: 100_001 })
    const size = columns.c1.map(Math.abs)
    const peak = size.reduce((most, value) => Math.max(most, value))
    expect(escape(method, swing, peak - 1e-7)).toBeCloseTo(t[size.indexOf(peak)], 2)
    expect(escape(method, swing, peak + 1e-7)).toBeNaN()
  })

  test('after a billion periods of a closed form', () => {
    const slow = { theta: 0.98, delta: 1e-9, x0: 0.2, r: 0.01, end: 1e12 }
    expect(escape('composite', slow, 0.2) / escape('critical', slow, 0.2)).toBeCloseTo(1, 6)
    expect(escape('composite', slow, 0.3)).toBeNaN()
  })
})

test.each(['macroscopic', 'averaged', 'critical', 'composite'])(
  '%s escapes at 0 from past the threshold, and looking for an escape changes nothing else',
  (method) => {
    expect(escape(method, { ...growth, r: -0.4 }, 0.3)).toBe(0)
    const watched = solved(method, { ...growth, escapeThreshold: 0.3 })
    const { columns, provenance, escapeTime } = solved(method, growth)
    expect(watched).toMatchObject({ columns, provenance })
    expect(escapeTime).toBeUndefined()
  },
)
