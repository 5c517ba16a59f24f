import { describe, expect, test } from 'vitest'
import { OVERLAY_NAMES } from '../experiment/charts'
import { largestGap, pointWith, solved } from '../theory/cases.test-support'
import { CLOSED_FORMS } from './closed-forms'

/** The overlay and the numerical solution at the samples from `from` on. */
function beside(name, method, quantity, values, from = 0) {
  const { point, t, columns } = solved(method, values)
  expect(CLOSED_FORMS[name].applies(point)).toBe(true)
  const { at } = CLOSED_FORMS[name].shape(point, quantity, { t, amplitude: columns.amplitude })
  const first = t.findIndex((time) => time >= from)
  return [t.subarray(first).map(at), columns[quantity].subarray(first)]
}

const logs = (pair) => pair.map((values) => values.map(Math.log))

describe('against numerical solutions', () => {
  test.each(['x', 'c1', 'c2'])('the rest position in %s', (quantity) => {
    const values = { theta: 0.7, delta: 0.5, x0: 0.3, r: 0.3, end: 3000 }
    expect(largestGap(...beside('rest', 'macroscopic', quantity, values, 2500))).toBeLessThan(1e-8)
  })

  test('√(3(1 − θ)), to relative order 1 − θ', () => {
    const values = { theta: 0.999, delta: 0.5, x0: 0.1, r: 0.1, end: 1e4 }
    expect(largestGap(...logs(beside('critical-rest', 'macroscopic', 'x', values, 9000)))).toBeLessThan(1e-3)
  })

  test('R(0) exp(−τ)', () => {
    const values = { theta: 0.999, delta: 0.005, x0: 0.06, r: 0.04, end: 600 }
    expect(largestGap(...logs(beside('critical-decay', 'macroscopic', 'amplitude', values)))).toBeLessThan(
      0.02,
    )
  })

  test.each([
    { x0: 0.6, r: 0.5 },
    { x0: -0.6, r: -0.5 },
    { x0: 1, r: 1 },
    { x0: 0.8, correlations: [0.9, 0.5, 0.2] },
    { x0: -0.8, correlations: [-0.9, 0.5, 0.2] },
  ])('the zero-temperature correlations from %j', (start) => {
    for (const quantity of ['c1', 'c2']) {
      const values = { ...start, theta: 0.01, delta: 0.1, end: 500 }
      expect(largestGap(...beside('zero-temperature', 'macroscopic', quantity, values))).toBeLessThan(1e-8)
    }
  })

  test.each([
    ['(5.8b)', { x0: 0.2, r: 0.2 }],
    ['(5.8b)', { x0: -0.5, correlations: [-0.5] }],
    ['(5.5b)', { x0: 0.5, correlations: [0.5, 0.7, ...Array(400).fill(1)] }],
  ])('their tail %s, to relative order 1/τ', (_label, start) => {
    for (const quantity of ['c1', 'c2']) {
      const values = { ...start, theta: 0.01, delta: 0.1, end: 1e4 }
      const pair = beside('zero-temperature-tail', 'averaged', quantity, values, 5000)
      expect(largestGap(...logs(pair.map((c) => c.map((value) => 1 - Math.abs(value)))))).toBeLessThan(0.01)
    }
  })

  test('the decay (5.7), over two e-folds', () => {
    const values = { theta: 0.2, delta: 0.1, x0: 0.995, r: 0.999, end: 5e8 }
    expect(largestGap(...logs(beside('cold-decay', 'averaged', 'amplitude', values, 2.5e8)))).toBeLessThan(
      0.005,
    )
  })

  test.each([
    { theta: 0.95, x0: 0.5, end: 1000 },
    { theta: 0.37, x0: 2, end: 800 },
    { theta: 0.01, x0: 0.5, end: 95 },
  ])('the decay (b5d) with its prefactor, at θ = $theta', (start) => {
    const pair = beside('random-decay', 'averaged', 'amplitude', { ...start, delta: 0.01 }, 0.9 * start.end)
    expect(largestGap(...logs(pair))).toBeLessThan(1e-4)
  })

  test('the linear fall (b3bb), and the collapse (b3c) that ends it', () => {
    const values = { theta: 0.01, delta: 0.001, x0: 0.5, v0: 0.1 }
    expect(
      largestGap(...beside('linear-decay', 'macroscopic', 'amplitude', { ...values, end: 700 })),
    ).toBeLessThan(0.003)
    const { point, t, columns } = solved('averaged', { ...values, theta: 1e-4, end: 1000, samples: 1001 })
    const { time } = CLOSED_FORMS.collapse.shape(point, 'x')
    expect(time).toBeCloseTo(800.95, 2)
    expect(Math.abs(t[columns.amplitude.findIndex((size) => size < 1e-4)] - time)).toBeLessThan(1)
  })
})

test.each(OVERLAY_NAMES)('%s is a number or a gap, also outside its range', (name) => {
  const form = CLOSED_FORMS[name]
  const schedule = [
    [0, 2],
    [5, 0.5],
  ]
  for (const values of [
    {},
    { theta: 1e-6, x0: 1e9, r: -1 },
    { theta: 1e9, correlations: [0] },
    { theta: schedule, r: 0.5 },
  ]) {
    const shape = form.shape(pointWith(values), form.quantities[0])
    for (const t of [0, 1, 1e6]) expect(Math.abs(shape.time ?? shape.at(t))).not.toBe(Infinity)
  }
})
