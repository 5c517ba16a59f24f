// What the conformance suite does not reach of `modes`. Each comparison is a distance in standard errors.
import { describe, expect, it } from 'vitest'
import fluctuations from '../../../test/reference/fluctuations.json'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { rowOf } from '../result'
import { solveTheory } from '../theory/registry'
import { simulate } from './simulate'
import { openKernel } from './wasm'

/** About 1000 comparisons, so a sound kernel passes with 99 seeds in 100. */
const SIGMAS = 4.4
/** The distance that Kolmogorov's statistic exceeds once in 1000. */
const KOLMOGOROV = 1.95

const pointOf = (spec, stochastic = {}) =>
  expandPoints(
    parseExperiment({
      ...spec,
      stochastic: { seed: 1, algorithm: 'modes', ...spec.stochastic, ...stochastic },
    }),
  )[0]
const specOf = (theta, delta, initial, end, samples, rest = {}) => ({
  model: { theta, delta },
  initial,
  time: { end, samples },
  ...rest,
})
const sum = (values) => values.reduce((a, b) => a + b, 0)
const upTo = (count) => [...Array(count).keys()]

/** The largest gap between two samples' distribution functions, in units of its scatter. */
function kolmogorov(first, second) {
  const steps = [
    ...first.map((value) => [value, 1 / first.length]),
    ...second.map((value) => [value, -1 / second.length]),
  ]
  steps.sort(([a], [b]) => (a === b ? 0 : a - b))
  let [gap, largest] = [0, 0]
  steps.forEach(([value, step], i) => {
    gap += step
    if (value !== steps[i + 1]?.[0]) largest = Math.max(largest, Math.abs(gap))
  })
  return largest / Math.sqrt(1 / first.length + 1 / second.length)
}

describe('the identity', () => {
  const bits = (state, count) => upTo(count).map((i) => (state >> i) & 1)

  /** The law of the count after legs whose γ depends on the count, each of which also reweights by it. */
  function lawOfCount(weights, countOf, moves, legs) {
    let p = weights.map((weight) => weight / sum(weights))
    for (const { gamma, bias } of legs) {
      const flow = (q) => {
        const change = q.map(() => 0)
        q.forEach((mass, state) => {
          for (const [to, rate] of moves(state, gamma(countOf(state)))) {
            change[to] += rate * mass
            change[state] -= rate * mass
          }
        })
        return change
      }
      for (let step = 0; step < 4; step++) {
        p = upTo(20).reduce((q, k) => flow(q).map((f, state) => p[state] + (0.1 / (20 - k)) * f), p)
      }
      p = p.map((mass, state) => mass * bias(countOf(state)))
    }
    return upTo(5).map((count) => sum(p.filter((_, state) => countOf(state) === count)))
  }

  it.each([3, 4, 5, 6, 7, 8])(
    'gives %d spins and their modes one law of the wall count, under feedback',
    (spins) => {
      const r = 0.3 - 0.1 * spins
      const legs = [1, 2, 3].map((leg) => ({
        gamma: (count) => Math.sin(leg * (count + 2)),
        bias: (count) => 1.5 + Math.cos(leg + count),
      }))
      const walls = (state) => sum(bits(state, spins))
      const ofSpins = lawOfCount(
        upTo(2 ** spins).map(
          (state) => (1 - (walls(state) % 2)) * (1 - r) ** walls(state) * (1 + r) ** (spins - walls(state)),
        ),
        (state) => walls(state) / 2,
        (state, gamma) =>
          upTo(spins).map((i) => {
            const pair = (1 << i) | (1 << ((i + 1) % spins))
            return [state ^ pair, (1 + gamma * (walls(state & pair) - 1)) / 2]
          }),
        legs,
      )
      const cosines = upTo(spins >> 1).map((m) => Math.cos(((2 * m + 1) * Math.PI) / spins))
      const odds = (filled, m) => (filled ? (1 - r) ** 2 * (1 + cosines[m]) : (1 + r) ** 2 * (1 - cosines[m]))
      const ofModes = lawOfCount(
        upTo(2 ** cosines.length).map((state) =>
          bits(state, cosines.length).reduce((w, filled, m) => w * odds(filled, m), 1),
        ),
        walls,
        (state, gamma) =>
          cosines.map((c, m) => [
            state ^ (1 << m),
            (state >> m) & 1 ? (1 + gamma) * (1 - c) : (1 - gamma) * (1 + c),
          ]),
        legs,
      )
      expect(ofModes).toEqual(ofSpins.map((p) => expect.closeTo(p, 12)))
    },
  )
})

describe('whole trajectories have the law of real spins', () => {
  const ramp = [
    [0, 2],
    [30, 0.1],
    [40, 0.1],
    [40, 0.8],
  ]
  it.each([
    ['on 9 spins', specOf(0.5, 0.7, { x0: 0.8, v0: -0.5, r: -0.2 }, 12, 4), 9, 20_000, 'exact'],
    ['on 10 spins, through a schedule', specOf(ramp, 0.3, { x0: 0.3 }, 45, 4), 10, 20_000, 'exact'],
    ['as 300 spins lose their last walls', specOf(0.05, 1, { x0: 0.7, r: 0.7 }, 9000, 4), 300, 1000, 'split'],
    [
      'as 301 spins do so in the other well',
      specOf(0.05, 1, { x0: -0.7, r: -0.7 }, 9000, 4),
      301,
      1000,
      'split',
    ],
    ['as steps give way to single events', specOf(0.3, 1, { x0: 0.6, r: 0.6 }, 600, 4), 20_001, 500, 'split'],
    [
      'as an ordered chain is swung through zero',
      specOf(0.1, 0.05, { x0: 2.1, r: 1 }, 30, 4),
      100_000,
      1000,
      'split',
    ],
    [
      'as long steps give way to single events',
      specOf(0.45, 12, { x0: 0.4, r: 0.1 }, 8, 4),
      12_000,
      500,
      'split',
    ],
    ['on the smallest ring that takes steps', specOf(1, 1, { x0: 0.1 }, 15, 4), 6000, 1000, 'split'],
  ])('%s', (_, spec, spins, trajectories, algorithm) => {
    // The splitting's bias at these steps is far below the error of so small an ensemble.
    const step = algorithm === 'split' ? Math.min(0.25, spec.time.end / 1000) : undefined
    const [ours, theirs] = [{}, { algorithm, step, seed: 2 }].map((choice) =>
      simulate(pointOf(spec, { spins, trajectories, snapshots: 4, ...choice })),
    )
    const statistics = [1, 2, 3].flatMap((at) => [
      (x, v, c1) => Number(c1[at].toFixed(9)),
      (x, v) => v[at],
      // Two times together test the dynamics, and not only the law at each.
      (x, v, c1) => x[at] - c1[at - 1],
    ])
    for (const [index, statistic] of statistics.entries()) {
      const [a, b] = [ours, theirs].map(({ ensemble: { snapshots } }) =>
        upTo(trajectories).map((row) =>
          statistic(...['x', 'v', 'c1'].map((name) => rowOf(snapshots[name], row))),
        ),
      )
      // 72 comparisons, so a limit that one in 10 000 exceeds.
      expect(kolmogorov(a, b), `statistic ${index}`).toBeLessThan(2.23)
    }
  })
})

describe('a large ring has the mean and the spreads of the linear noise theory', () => {
  const trajectories = 1000
  const distances = ({ columns }, expected) =>
    upTo(11)
      .slice(1)
      .flatMap((i) => [
        ...['x', 'c1'].map((name) => (columns[name][i] - expected[name][i]) / columns[`${name}_sem`][i]),
        ...['x', 'v', 'c1'].map((name) => {
          const spread = columns[`${name}_sem`][i] * Math.sqrt(trajectories)
          return Math.log(spread / expected[`${name}_sd`][i]) * Math.sqrt(2 * trajectories)
        }),
      ])
      .map(Math.abs)

  it.each(fluctuations)('$name', ({ spec, expected }) => {
    expect(Math.max(...distances(simulate(pointOf(spec, { trajectories })), expected))).toBeLessThan(SIGMAS)
  })

  it('and would be caught with the noise of a ring 30% smaller', () => {
    const { spec, expected } = fluctuations[2]
    const series = simulate(pointOf(spec, { trajectories, spins: 7e14 }))
    expect(Math.max(...distances(series, expected))).toBeGreaterThan(SIGMAS)
  })
})

describe('fast spins take long steps', () => {
  const jumping = [
    [0, 2],
    [5, 0.7],
    [8, 0.7],
    [8, 1.5],
  ]
  const pulling = [
    [0, 0],
    [5, 0.2],
    [9, 0.2],
    [9, 0],
  ]
  it.each([
    ['in a well', { theta: 0.9, delta: 100 }, { x0: 0.5, r: 0.5 }],
    ['in a cold chain swung through zero', { theta: 0.4, delta: 20 }, { x0: 2.3 }],
    ['under a drive', { theta: 1.2, delta: 1e4, drive_amplitude: 0.05, drive_frequency: 0.7 }, {}],
    ['through jumps of θ and the force', { theta: jumping, delta: 50, force: pulling }, { x0: 0.1, r: 0.9 }],
  ])('with the means and spreads of the theory, %s', (_, model, initial) => {
    const trajectories = 400
    const spec = { model, initial, time: { end: 12, samples: 7 }, ode: { tolerance: 1e-11 } }
    const point = pointOf(spec, { spins: 1e10, trajectories })
    const { columns, provenance } = simulate(point)
    expect(provenance.step).toBeGreaterThan(0.3)
    const means = solveTheory('macroscopic', point).columns
    const spreads = solveTheory('linear-noise', { ...point, tolerance: 1e-6 }).columns
    for (const i of upTo(7).slice(1)) {
      for (const name of ['x', 'v', 'c1', 'c2', 'work'])
        expect(Math.abs(columns[name][i] - means[name][i]), name).toBeLessThanOrEqual(
          SIGMAS * columns[`${name}_sem`][i],
        )
      for (const name of ['x_sd', 'v_sd', 'c1_sd'])
        expect(Math.abs(Math.log(columns[name][i] / spreads[name][i])), name).toBeLessThanOrEqual(
          SIGMAS / Math.sqrt(2 * trajectories),
        )
    }
  })
})

describe('escape times', () => {
  const timesOf = (point) =>
    [...simulate(point).ensemble.escapes.time].map((t) => (Number.isNaN(t) ? Infinity : t))

  it.each([
    ['from the unstable point, event by event', specOf(0.5, 0.1, { x0: 0.02 }, 80, 2), 0.5, 500, 0.05],
    ['from the unstable point, in steps', specOf(0.5, 0.1, { x0: 0.02 }, 80, 2), 0.5, 30_000, 0.05],
    ['over a threshold that only noise reaches', specOf(2, 0.2, {}, 10, 2), 0.015, 20_000, 0.002],
  ])('have the distribution that split gives, %s', (_, spec, threshold, spins, step) => {
    const [ours, theirs] = [{}, { algorithm: 'split', step, seed: 2 }].map((choice) =>
      timesOf(pointOf({ ...spec, escape: { threshold } }, { spins, trajectories: 1000, ...choice })),
    )
    expect(ours.filter(Number.isFinite).length).toBeGreaterThan(500)
    expect(kolmogorov(ours, theirs)).toBeLessThan(KOLMOGOROV)
  })

  it('close in on the macroscopic one at 1e15 spins, far within a step', () => {
    const spec = specOf(0.5, 0.1, { x0: 0.02 }, 80, 2, {
      escape: { threshold: 0.5 },
      ode: { tolerance: 1e-13 },
    })
    const point = pointOf(spec, { spins: 1e15, trajectories: 400 })
    const misses = timesOf(point).map((t) => t - solveTheory('macroscopic', point).escapeTime)
    const scatter = Math.sqrt(sum(misses.map((miss) => miss ** 2)) / 400)
    expect(scatter).toBeLessThan(1e-3)
    expect(Math.abs(sum(misses)) / (scatter * 20)).toBeLessThan(SIGMAS)
  })
})

it('takes steps of their true length, however short the run', () => {
  const point = pointOf(specOf(0.5, 1e9, { x0: 1, r: 0.4 }, 1e-13, 3), { spins: 1e15, trajectories: 40 })
  const [{ c1, c1_sem }, theory] = [simulate(point), solveTheory('macroscopic', point)].map(
    ({ columns }) => columns,
  )
  expect(Math.abs(c1[2] - theory.c1[2]) / c1_sem[2]).toBeLessThan(SIGMAS)
})

it('holds as many bytes for 1e15 spins as for 1e6, but for a few more groups', () => {
  const [small, large] = [1e6, 1e15].map((spins) => {
    const kernel = openKernel('modes')
    simulate(pointOf(specOf(0.37, 0.1, { x0: 0.25, r: 0.2 }, 200, 3), { spins, trajectories: 1 }), kernel)
    return kernel.stateEnd() - kernel.STATE.value
  })
  expect(large).toBeLessThan(1.05 * small)
})

it.each([2000, 1e12])('draws a short stand-in ring whose walls follow those of %d spins', (spins) => {
  const gaps = upTo(40).map((seed) => {
    const point = pointOf(specOf(0.5, 0.2, { x0: 1.5 }, 20, 11), { spins, trajectories: 1, seed })
    const { driven, bonds, walls, c1 } = simulate(point).ensemble.strip
    expect([driven, bonds]).toEqual([true, 512])
    const count = (row) =>
      [...rowOf(walls, row)]
        .map((byte) => byte.toString(2))
        .join('')
        .replaceAll('0', '').length
    return upTo(11).map((row) => 1 - count(row) / 256 - c1[row])
  })
  for (const row of upTo(11)) {
    const here = gaps.map((one) => one[row])
    expect(Math.abs(sum(here)) / Math.sqrt(sum(here.map((gap) => gap ** 2)))).toBeLessThan(SIGMAS)
  }
})
