import { describe, expect, test } from 'vitest'
import { largestGap, solved } from '../cases.test-support'
import { phaseAverage } from '../phase-average'

const gapBetween = (a, b, values) => largestGap(solved(a, values).columns.x, solved(b, values).columns.x)

describe('the phase average', () => {
  function bySummation(c1, amplitude, theta, nodes = 20_000) {
    let gamma = 0
    let drag = 0
    for (let k = 0; k < nodes; k++) {
      const sine = Math.sin((2 * Math.PI * (k + 0.5)) / nodes)
      gamma += Math.tanh((2 * (c1 + amplitude * sine)) / theta)
      drag += Math.tanh((2 * (c1 + amplitude * sine)) / theta) * sine
    }
    return { gamma: gamma / nodes, drag: drag / nodes }
  }

  test.each([2, 0.37, 0.1, 0.01])('is exact to 1e-12 at θ = %f', (theta) => {
    for (const c1 of [0, 0.003, -0.3, 0.49, 0.5, 0.51, 1]) {
      for (const amplitude of [0, 0.004, 0.5, 2]) {
        const expected = bySummation(c1, amplitude, theta)
        const { gamma, drag } = phaseAverage(c1, amplitude, theta)
        expect(largestGap([gamma, drag], [expected.gamma, expected.drag])).toBeLessThan(1e-12)
      }
    }
  })

  test('is that of a step at θ = 1e-6', () => {
    const { gamma, drag } = phaseAverage(0.3, 0.5, 1e-6)
    expect(gamma).toBeCloseTo((2 / Math.PI) * Math.asin(0.6), 10)
    expect(drag).toBeCloseTo((2 / Math.PI) * 0.8, 10)
  })

  test('keeps its relative accuracy at a tiny C₁ and R', () => {
    const { gamma, drag } = phaseAverage(1e-30, 1e-40, 0.5)
    expect(gamma / 4e-30).toBeCloseTo(1, 12)
    expect(drag / 2e-40).toBeCloseTo(1, 12)
  })
})

describe('averaged', () => {
  test.each([
    { theta: 0.98, x0: 0.1, v0: 0.1, correlations: [0.2] },
    { theta: 0.37, x0: 0.5, v0: 0.1, correlations: [1] },
    { theta: 0.01, x0: 0.5, v0: 0.1, r: 0.5 },
  ])('converges to macroscopic as O(δ) at θ = $theta', (start) => {
    const at = (delta) =>
      gapBetween('averaged', 'macroscopic', { ...start, delta, end: 4 / delta, samples: 4001 })
    expect(Math.log(at(0.01) / at(0.0025)) / Math.log(4)).toBeCloseTo(1, 1)
  })

  test('stays exactly on C₁ = 0 from random spins, where macroscopic leaves', () => {
    const values = { theta: 0.1, delta: 0.05, x0: 0.5, v0: 0.1, r: 0, end: 4000 }
    expect(solved('averaged', values).columns.c1.every((c1) => c1 === 0)).toBe(true)
    expect(Math.abs(solved('macroscopic', values).columns.c1.at(-1))).toBeGreaterThan(0.9)
  })
})

describe('low-temperature', () => {
  test.each([
    ['inwards', { x0: 0.5, v0: 0.1, r: 0.1 }, [true, false]],
    ['outwards and back', { x0: 0.15, correlations: [1] }, [false, true, false]],
  ])('crosses R = |C₁| %s, and is the limit of averaged', (_way, start, swinging) => {
    const values = { ...start, delta: 0.01, end: 400, samples: 401 }
    const { amplitude, c1 } = solved('low-temperature', { ...values, theta: 0.01 }).columns
    const across = Array.from(amplitude, (size, i) => size > Math.abs(c1[i]))
    expect(across.filter((now, i) => now !== across[i - 1])).toEqual(swinging)
    const gaps = [0.01, 1e-4].map((theta) => gapBetween('low-temperature', 'averaged', { ...values, theta }))
    expect(gaps[0]).toBeLessThan(0.01)
    expect(gaps[1]).toBeLessThan(gaps[0] / 30)
  })

  test('ends with a note where R reaches 0', () => {
    const { t, state, columns, notes } = solved('low-temperature', {
      theta: 0.1,
      delta: 0.01,
      x0: 0.5,
      v0: 0.1,
      end: 400,
    })
    expect(state).toBe('complete')
    expect(notes).toEqual([expect.stringContaining('R reaches 0 at t = 80.1')])
    t.forEach((time, i) => expect(Number.isNaN(columns.x[i])).toBe(time > 80.095))
  })

  test('goes on if it starts at rest on a non-zero C₁', () => {
    const { columns, notes } = solved('low-temperature', {
      theta: 0.1,
      delta: 0.1,
      x0: 0.3,
      r: 0.3,
      end: 100,
    })
    expect(notes).toEqual([])
    expect(columns.x).toEqual(columns.c1)
  })
})

describe('near θ = 1', () => {
  test.each([0.3, 1, 3])('the error of composite at δ = %f is of third order in √(1 − θ)', (delta) => {
    const at = (size) =>
      gapBetween('composite', 'macroscopic', {
        theta: 1 - size ** 2,
        delta,
        x0: size,
        v0: size / 10,
        r: size / 2,
        end: 2 / size ** 2,
        samples: 2001,
      })
    expect(Math.log2(at(0.04) / at(0.02))).toBeCloseTo(3, 0)
  })

  test.each(['critical', 'composite'])('%s is continuous through θ = 1 and δ = 1', (method) => {
    const at = (shift) =>
      solved(method, { theta: 1 + shift, delta: 1 + shift, x0: 0.2, v0: 0.05, r: 0.1, end: 50 }).columns.x
    for (const shift of [-1e-12, 1e-12]) expect(largestGap(at(shift), at(0))).toBeLessThan(1e-10)
  })
})

test.each([
  [10, 5e-3],
  [40, 8e-4],
  [160, 7e-5],
])('fast-spin at δ = %i is within %f of macroscopic, to one figure', (delta, bound) => {
  const values = { theta: 0.9, delta, x0: 0.3, r: Math.tanh(0.3 / 0.9), end: 30 }
  expect(Number(gapBetween('fast-spin', 'macroscopic', values).toPrecision(1))).toBeLessThanOrEqual(bound)
})
