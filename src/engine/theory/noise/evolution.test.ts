import { describe, expect, test } from 'vitest'
import shared from '../../../../test/reference/fluctuations.json'
import own from '../../../../test/reference/linear-noise.json'
import { parseExperiment } from '../../experiment/parse'
import { expandPoints } from '../../experiment/point'
import { sampleTimes } from '../../experiment/samples'
import { simulate } from '../../stochastic/simulate'
import { largestGap, solved } from '../cases.test-support'
import { solveTheory } from '../registry'

const SPREADS = ['x_sd', 'v_sd', 'c1_sd']

const pointOf = (model, initial, time, stochastic) =>
  expandPoints(
    parseExperiment({
      model,
      initial,
      time: { samples: 11, ...time },
      stochastic: { seed: 1, ...stochastic },
    }),
  )[0]
const solve = (point) => solveTheory('linear-noise', point)

function expectRelative(values, expected, tolerance) {
  values.forEach((value, i) => {
    const wanted = expected[i] ?? expected
    expect(Math.abs(value - wanted)).toBeLessThanOrEqual(tolerance * Math.abs(wanted))
  })
}

test.each([...shared, ...own])('matches the reference program $name', ({ spec, expected }) => {
  const { columns } = solve(expandPoints(parseExperiment(spec))[0])
  for (const name of ['x', 'c1']) expect(largestGap(columns[name], expected[name])).toBeLessThan(1e-6)
  for (const name of SPREADS) expectRelative(columns[name], expected[name], 1e-4)
})

test('takes the same steps at any N, and only rescales its corrections', () => {
  const values = { theta: 0.8, delta: 0.5, x0: 0.5, r: 0.2, end: 30, samples: 11 }
  const [short, long] = [1e4, 1e14].map((spins) => solved('linear-noise', { ...values, spins }))
  expect(short.provenance).toEqual(long.provenance)
  expectRelative(
    short.columns.x_sd,
    long.columns.x_sd.map((sd) => 1e5 * sd),
    1e-12,
  )
  const { columns } = solved('macroscopic', values)
  for (const name of ['x', 'v', 'c1', 'c2'])
    expect(largestGap(long.columns[name], columns[name])).toBeLessThan(1e-7)
})

test('is a sweep over N by itself', () => {
  const input = { model: { theta: 2, delta: 1 }, time: { end: 100 }, sweep: { spins: [1e4, 1e6] } }
  const points = expandPoints(parseExperiment({ ...input, methods: ['linear-noise'] }))
  expectRelative(
    points.map((point) => solve(point).columns.x_sd.at(-1)),
    [0.02, 0.002],
    1e-6,
  )
})

describe('equilibrium', () => {
  // The force makes the other well too unlikely to count in the exact ring.
  test.each([
    [1.5, 0.3, 0.2],
    [0.8, 2, -0.1],
    [0.25, 1000, 0.05],
  ])('at θ = %f, δ = %f and f = %f is that of the exact ring, and stays', (theta, delta, force) => {
    const spins = 1e6
    const point = pointOf({ theta, delta, force }, { equilibrium: 'both' }, { end: 200 }, { spins })
    const { columns, provenance } = solve(point)
    // By the ring's weights, binom(N, k) exp(N (C₁ + f)²/2θ) for an even number k of walls.
    const [logs, c1] = [[0], [1]]
    for (let k = 2; k <= spins; k += 2) {
      c1.push(1 - (2 * k) / spins)
      const ways = Math.log(((spins - k + 2) * (spins - k + 1)) / (k * (k - 1)))
      logs.push(logs.at(-1) + ways - (2 * (c1.at(-1) + c1.at(-2) + 2 * force)) / theta)
    }
    const top = logs.reduce((a, b) => Math.max(a, b))
    const weights = logs.map((log) => Math.exp(log - top))
    const total = (of) => weights.reduce((sum, weight, i) => sum + weight * of(c1[i]), 0)
    const mean = total((c) => c) / total(() => 1)
    const variance = total((c) => (c - mean) ** 2) / total(() => 1)

    expectRelative(columns.c1_sd, Math.sqrt(variance), 1e-4)
    expectRelative(columns.x_sd, Math.sqrt(variance + theta / spins), 1e-4)
    expectRelative(columns.v_sd, Math.sqrt(theta / spins), 1e-6)
    // The groups' own error is the same at any N, so the shift is taken from a ring too long to have one.
    const endless = solve({ ...point, spins: 1e15 }).columns.x
    expectRelative(
      columns.x.map((x, i) => x - endless[i]),
      mean + force - point.x0,
      2e-3,
    )
    expect(provenance.holds_until).toBeUndefined()
  })

  test('is reached from a sharp start, with the variance θ²/N(θ − 1 + x²)', () => {
    const { columns } = solved('linear-noise', {
      theta: 0.9,
      delta: 0.1,
      x0: 0.2,
      end: 1e9,
      spins: 1e12,
      samples: 2,
    })
    expectRelative([1e12 * columns.x_sd[1] ** 2], 0.81 / (columns.x[1] ** 2 - 0.1), 1e-6)
  })

  test('of a chain with one wall in 1e8 spins keeps the variance of their number', () => {
    const point = pointOf(
      { theta: 0.11, delta: 1 },
      { equilibrium: 'positive' },
      { end: 10 },
      { spins: 1e15 },
    )
    expectRelative(solve(point).columns.c1_sd, 1 / Math.cosh(1 / 0.11) / Math.sqrt(1e15), 1e-4)
  })

  test('in both wells is that of one, and says so', () => {
    const [both, one] = ['both', 'positive'].map((equilibrium) =>
      solve(pointOf({ theta: 0.8, delta: 1 }, { equilibrium }, { end: 1 })),
    )
    expect(both.columns).toEqual(one.columns)
    expect([both.notes.join(), one.notes]).toEqual([expect.stringContaining('within one well'), []])
  })

  test('at θ = 1 has no linear theory', () => {
    const { state, columns, provenance } = solve(
      pointOf({ theta: 1, delta: 1 }, { equilibrium: 'both' }, { end: 1 }),
    )
    expect([state, provenance.holds_until]).toEqual(['complete', 0])
    expect(columns.x_sd.every(Number.isNaN)).toBe(true)
  })
})

describe('a clamped chain', () => {
  test('at γ = 1 has a wall count whose variance tends to 2 − √2 times its mean', () => {
    const spins = 1e12
    const point = pointOf(
      { theta: 1e-3, delta: 1, clamped: true },
      { x0: 1 },
      { end: 1e6, samples: 2 },
      { spins },
    )
    const { columns, notes } = solve(point)
    const [walls, variance] = [(spins * (1 - columns.c1[1])) / 2, ((spins * columns.c1_sd[1]) / 2) ** 2]
    expectRelative(
      [walls / spins, variance / walls],
      [1 / Math.sqrt(4 * Math.PI * 1e6), 2 - Math.SQRT2],
      1e-4,
    )
    expect([columns.x[1], columns.x_sd[1], notes]).toEqual([1, 0, []])
  })

  test('says when it is down to its last walls', () => {
    const point = pointOf({ theta: 1e-3, delta: 1, clamped: true }, { x0: 1 }, { end: 1e6 }, { spins: 100 })
    expect(solve(point).notes).toEqual([expect.stringContaining('reach round the ring')])
  })
})

describe('beside the simulation', () => {
  test('the shift removes a bias of many standard errors', () => {
    const point = pointOf(
      { theta: 0.8, delta: 1 },
      { x0: 0.3, r: 0.3 },
      { end: 10 },
      { spins: 2000, trajectories: 8000, algorithm: 'split' },
    )
    const { columns } = simulate(point)
    const worst = (theory, name) =>
      Math.max(
        ...theory[name].map(
          (value, i) => i && Math.abs(value - columns[name][i]) / columns[`${name}_sem`][i],
        ),
      )
    for (const name of ['x', 'v', 'c1', 'c2']) expect(worst(solve(point).columns, name)).toBeLessThan(4)
    expect(worst(solveTheory('macroscopic', point).columns, 'x')).toBeGreaterThan(8)
  })

  test('the spreads follow a kick from equilibrium, jumps and a drive, all stretched', () => {
    const model = {
      theta: [
        [0, 0.9],
        [0, 0.6],
        [10, 1.2],
      ],
      force: [
        [4, 0],
        [4, 0.1],
      ],
      delta: 0.5,
      drive_amplitude: 0.05,
    }
    const trajectories = 4000
    const point = pointOf(
      model,
      { equilibrium: 'negative', x0: 0.1, v0: -0.2 },
      { end: 10, stretch: 2 },
      { spins: 1e6, trajectories },
    )
    const [theory, { columns }] = [solve(point).columns, simulate(point)]
    for (const name of SPREADS) expectRelative(columns[name], theory[name], 4 / Math.sqrt(2 * trajectories))
    theory.x.forEach((x, i) => expect(Math.abs(x - columns.x[i])).toBeLessThan(4 * columns.x_sem[i]))
  })

  test.each([
    ['trajectories leave the barrier', { theta: 0.5, delta: 0.5 }, {}, 15, 1e6],
    ['some fall into the other well', { theta: 0.37, delta: 0.1 }, { x0: 0.25, r: 0.2 }, 60, 200],
    ['a shallow well lets them out', { theta: 0.8, delta: 1 }, { x0: 0.71, r: 0.71 }, 60, 170],
  ])('it holds as long as it says, and not much longer, where %s', (_name, model, initial, end, spins) => {
    const trajectories = 2000
    const point = pointOf(model, initial, { end, samples: 61 }, { spins, trajectories })
    const [{ columns, provenance, notes }, simulated] = [solve(point), simulate(point).columns]
    const spread = ({ x_sd, v_sd }, i) => Math.hypot(x_sd[i], v_sd[i])
    const failsAt = (error) =>
      sampleTimes(point).find((_, i) => Math.abs(spread(columns, i) / spread(simulated, i) - 1) > error)
    expect(failsAt(0.1 + 3 / Math.sqrt(2 * trajectories))).toBeGreaterThan(provenance.holds_until)
    expect(failsAt(0.1)).toBeLessThan(4 * provenance.holds_until)
    expect(notes[0]).toContain(`t = ${provenance.holds_until} `)
  })
})

test('in a deep well it holds until rare switches have widened the spread by about a tenth', () => {
  const [theta, spins, rest] = [0.8, 500, 0.7104]
  // `switching_rate` of the reference program.
  const rate = 9.571e-10
  const variance = ((theta * theta) / (theta - 1 + rest * rest) + theta) / spins
  const { provenance, notes } = solve(
    pointOf({ theta, delta: 1 }, { x0: rest, r: rest }, { end: 1e10 }, { spins }),
  )
  const widening = (rate * provenance.holds_until * (2 * rest) ** 2) / (2 * variance)
  expect(widening).toSatisfy((value) => value > 0.05 && value < 0.1)
  expect(notes).toEqual([expect.stringContaining('switched wells')])
})

test('on the barrier it keeps x at 0, and ends before the spread overflows', () => {
  const { state, columns, notes } = solved('linear-noise', {
    theta: 0.5,
    delta: 0.5,
    end: 1000,
    samples: 1001,
  })
  const reached = columns.x.findIndex(Number.isNaN)
  expect(state).toBe('complete')
  expect(Math.max(...columns.x.subarray(0, reached).map(Math.abs))).toBe(0)
  expect(columns.c1_sd[reached - 1]).toSatisfy((sd) => sd > 0.5 && sd <= 1)
  expect(notes[1]).toContain(`ends at t = ${reached - 1}.`)
})

test('the escape is that of the shifted mean, between the samples', () => {
  const values = { theta: 0.8, delta: 1, x0: 0.3, r: 0.3, end: 10, spins: 1000 }
  const { escapeTime } = solved('linear-noise', { ...values, samples: 2, escapeThreshold: 0.5 })
  expect(solved('linear-noise', { ...values, end: escapeTime }).columns.c1.at(-1)).toBeCloseTo(0.5, 7)
})
