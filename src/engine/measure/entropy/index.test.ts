import { describe, expect, test } from 'vitest'
import { ringEquilibrium } from '../../equilibrium/ring'
import { simulate } from '../../stochastic/simulate'
import { pointWith } from '../../theory/cases.test-support'
import { meanOf } from '../series'
import { histogram, positionHistogram } from '../statistics/histogram'
import { relativeEntropy } from './index'

/** Independent draws from equilibrium, or from its positive well, or with the oscillator `heat` times as hot. */
function drawn(point, rows, columns, { heat = 1, oneWell = false } = {}) {
  let state = 12345
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647
  const ring = ringEquilibrium(point.theta, point.spins)
  let sum = 0
  const cumulative = ring.probability.map((share) => (sum += share))
  const [x, v, c1] = [0, 1, 2].map(() => ({ rows, columns, data: new Float64Array(rows * columns) }))
  for (let i = 0; i < rows * columns; i++) {
    const chance = uniform()
    const order = ring.c1[cumulative.findIndex((below) => below >= chance)]
    const radius = Math.sqrt((-2 * heat * point.theta * Math.log(uniform())) / point.spins)
    const phase = 2 * Math.PI * uniform()
    c1.data[i] = oneWell ? Math.abs(order) : order
    x.data[i] = c1.data[i] + radius * Math.sin(phase)
    v.data[i] = radius * Math.cos(phase)
  }
  return { independent: true, snapshots: { t: new Float64Array(columns).map((_, i) => i), x, v, c1 } }
}

describe('the relative entropy', () => {
  test.each([
    [0.8, 9, 1000],
    [0.37, 8, 1000],
    [1.5, 64, 30],
    [0.9, 1e9, 200],
    [0.5, 1e15, 400],
    [1, 1e15, 200],
  ])('of equilibrium at θ = %f, N = %i averages to the floor for %i draws', (theta, spins, rows) => {
    const point = pointWith({ theta, spins })
    const { value, floor } = relativeEntropy(point, drawn(point, rows, 200))
    const mean = meanOf(value)
    const error = Math.sqrt(meanOf(value.map((h) => (h - mean) ** 2)) / value.length)
    expect(Math.abs(mean - floor[0])).toBeLessThan(4 * error)
  })

  test('of one well of two is ln 2', () => {
    const point = pointWith({ theta: 0.5, spins: 1e4 })
    const { value, floor } = relativeEntropy(point, drawn(point, 20_000, 1, { oneWell: true }))
    expect(value[0] - Math.LN2).toBeGreaterThan(0)
    expect(value[0] - Math.LN2).toBeLessThan(floor[0])
  })

  test('of an oscillator twice too hot is a little below the exact 1 − ln 2', () => {
    const point = pointWith({ theta: 1.5, spins: 100 })
    const { value, floor } = relativeEntropy(point, drawn(point, 20_000, 1, { heat: 2 }))
    expect((value[0] - floor[0]) / (1 - Math.LN2)).toBeGreaterThan(0.6)
    expect((value[0] - floor[0]) / (1 - Math.LN2)).toBeLessThan(1)
  })

  test('is NaN at a snapshot that nothing has reached, which the histogram passes over', () => {
    const point = pointWith({ theta: 1.5, spins: 100 })
    const ensemble = drawn(point, 100, 2)
    ensemble.snapshots.x.data.forEach((_, i, data) => i % 2 === 1 && (data[i] = NaN))
    expect([...relativeEntropy(point, ensemble).value].map(Number.isNaN)).toEqual([false, true])
    expect(positionHistogram(ensemble.snapshots)).toMatchObject({ t: 0, count: 100 })
  })
})

describe('a simulated ring of nine spins', () => {
  const point = pointWith({
    theta: 0.8,
    delta: 0.5,
    x0: 1.5,
    r: 0.9,
    end: 200,
    spins: 9,
    trajectories: 10_000,
    snapshots: 21,
  })
  const { ensemble } = simulate(point)

  test('obeys the H-theorem, down to the floor', () => {
    const { value, floor } = relativeEntropy(point, ensemble)
    expect(value[0]).toBeGreaterThan(100 * floor[0])
    // The estimate has a variance of about (2H − floor)/n.
    const error = (i) => Math.sqrt((2 * value[i] - floor[i]) / point.trajectories)
    for (let i = 1; i < value.length; i++)
      expect(value[i] - value[i - 1]).toBeLessThan(4 * Math.SQRT2 * error(i))
    expect(Math.abs(value[20] - floor[20])).toBeLessThan(4 * Math.sqrt(floor[20] / point.trajectories))
  })

  test('ends with the histogram of the exact, lopsided P(x)', () => {
    const { edges, density, count } = positionHistogram(ensemble.snapshots)
    const exact = ringEquilibrium(point.theta, point.spins).density
    const width = edges[1] - edges[0]
    const misfit = (sign) =>
      density.map((found, i) => {
        const [left, middle, right] = [0, 0.5, 1].map((part) => exact(sign * (edges[i] + part * width)))
        const expected = ((left + 4 * middle + right) / 6) * count * width
        return expected > 10 ? (found * count * width - expected) ** 2 / expected : NaN
      })
    expect(meanOf(misfit(1))).toBeLessThan(1 + 4 * Math.sqrt(2 / density.length))
    expect(meanOf(misfit(-1))).toBeGreaterThan(10)
  })
})

test('a histogram resolves both wells of a ring of 1e15 spins', () => {
  const point = pointWith({ theta: 0.5, spins: 1e15 })
  const { edges, density, count } = histogram(drawn(point, 4000, 1).snapshots.x.data)
  const exact = ringEquilibrium(point.theta, point.spins).density
  const misfits = density.map((found, i) => {
    const weight = count * (edges[i + 1] - edges[i])
    const expected = exact((edges[i] + edges[i + 1]) / 2) * weight
    return expected > 10 ? (found * weight - expected) ** 2 / expected : NaN
  })
  const bins = misfits.filter(Number.isFinite).length
  expect(bins).toBeGreaterThan(30)
  expect(meanOf(misfits)).toBeLessThan(1 + 4 * Math.sqrt(2 / bins))
})

test.each([[[2]], [[1, 1, NaN]], [[-1, 1]], [[0.1, 0.5, 0.2, 7]]])(
  'the histogram of %j has unit area',
  (values) => {
    const { edges, density } = histogram(Float64Array.from(values))
    expect(density.reduce((area, height, i) => area + height * (edges[i + 1] - edges[i]), 0)).toBeCloseTo(
      1,
      10,
    )
  },
)
