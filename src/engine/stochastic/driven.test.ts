// The force, the clamp and the start in equilibrium, for every kernel. Distances are in standard errors.
import { describe, expect, it } from 'vitest'
import { restPositions } from '../equilibrium/wells'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { scaledBessel } from '../numerics/bessel'
import { solveTheory } from '../theory/registry'
import { KERNELS } from './kernels'
import { countUnits, unitAt } from './plan'
import { simulate } from './simulate'

/** About 1200 comparisons, so sound kernels pass with 99 seeds in 100. */
const SIGMAS = 4.5

const pointOf = (spec, stochastic) =>
  expandPoints(parseExperiment({ ...spec, stochastic: { seed: 1, ...stochastic } }))[0]
const sum = (values) => values.reduce((a, b) => a + b, 0)
const upTo = (count) => [...Array(count).keys()]

/** The mean of a function of the trajectories at one snapshot, with its error from the independent units. */
function average({ ensemble: { snapshots, checkpoint } }, at, f) {
  const means = upTo(countUnits(checkpoint.plan)).map((index) => {
    const { first, lanes } = unitAt(checkpoint.plan, index)
    const value = (name, lane) => snapshots[name]?.data[(first + lane) * snapshots.t.length + at]
    return (
      sum(upTo(lanes).map((lane) => f(...['x', 'v', 'c1', 'work'].map((name) => value(name, lane))))) / lanes
    )
  })
  const mean = sum(means) / means.length
  return {
    mean,
    error: Math.sqrt(sum(means.map((one) => (one - mean) ** 2)) / (means.length - 1) / means.length),
  }
}

const distance = ({ mean, error }, expected) => Math.abs(mean - expected) / error

/** Each even wall count's C₁ and its weight in equilibrium, with x integrated out. */
function wallCounts(theta, force, spins) {
  const ways = (k) => upTo(k).reduce((product, i) => (product * (spins - i)) / (i + 1), 1)
  return upTo(Math.floor(spins / 2) + 1).map((pairs) => {
    const c1 = 1 - (4 * pairs) / spins
    return { c1, weight: ways(2 * pairs) * Math.exp((spins * (c1 + force) ** 2) / (2 * theta)) }
  })
}

const partition = (...ring) => sum(wallCounts(...ring).map(({ weight }) => weight))

// prettier-ignore
const JUMPS = [[0, 0.1], [0, 0.2], [2, 0.2], [2, -0.1], [3, -0.1], [6, -0.3], [6, -0.2]]

describe.each(Object.keys(KERNELS))('%s', (algorithm) => {
  const { lanes, stepped } = KERNELS[algorithm]
  const many = lanes > 1 ? 300 * lanes : 10_000

  it.each([
    ['jumps and a ramp', { theta: 0.7, delta: 0.5, force: JUMPS }],
    [
      'a drive at resonance, with a ramp of θ',
      {
        theta: [
          [0, 0.5],
          [6, 1.5],
        ],
        delta: 0.3,
        force: -0.1,
        drive_amplitude: 0.1,
      },
    ],
    ['a fast drive', { theta: 1.2, delta: 1, drive_amplitude: 2, drive_frequency: 7 }],
    [
      'a clamp, with a ramp of θ',
      {
        theta: [
          [0, 3],
          [6, 0.3],
        ],
        delta: 1,
        clamped: true,
      },
    ],
  ])('follows the macroscopic motion, work and heat under %s', (_, model) => {
    const spec = { model, initial: { x0: 0.5, r: 0.4 }, time: { end: 6, samples: 7 } }
    const point = pointOf(spec, {
      algorithm,
      ...(lanes > 1 ? { spins: 50_001, trajectories: 24 * lanes } : { spins: 20_001, trajectories: 50 }),
    })
    const [{ columns }, theory] = [simulate(point), solveTheory('macroscopic', point).columns]
    for (const name of ['x', 'v', 'c1', 'amplitude', 'energy', 'work', 'heat']) {
      // A finite ring is of order 1/N from the limit.
      const far = theory[name].map(
        (y, i) => Math.abs(columns[name][i] - y) / Math.hypot(columns[`${name}_sem`][i], 1 / point.spins),
      )
      expect(Math.max(...far), name).toBeLessThan(SIGMAS)
    }
  })

  it.each([
    [7, 0.6, -0.1],
    [12, 0.9, 0.05],
  ])('starts %d spins in equilibrium at θ = %d and f = %d, and nothing drifts', (spins, theta, force) => {
    const spec = {
      model: { theta, delta: 1, force },
      initial: { equilibrium: 'both' },
      time: { end: 4, samples: 3 },
    }
    const series = simulate(pointOf(spec, { algorithm, spins, trajectories: many, snapshots: 3 }))
    const mean = (f) =>
      sum(wallCounts(theta, force, spins).map(({ c1, weight }) => weight * f(c1))) /
      partition(theta, force, spins)
    for (const at of [0, 1, 2]) {
      const far = [
        distance(
          average(series, at, (x) => x),
          mean((c1) => c1 + force),
        ),
        distance(
          average(series, at, (x, v, c1) => c1 * c1),
          mean((c1) => c1 * c1),
        ),
        distance(
          average(series, at, (x, v, c1) => (x - c1 - force) ** 2),
          theta / spins,
        ),
        distance(
          average(series, at, (x, v) => v * v),
          theta / spins,
        ),
      ]
      expect(Math.max(...far)).toBeLessThan(SIGMAS)
    }
  })

  it.each([5, 8])('obeys Jarzynski’s equality and the second law on %d spins', (spins) => {
    const theta = 1.5
    const model = { theta, delta: 0.8, force: JUMPS, drive_amplitude: 0.1, drive_frequency: 1.7 }
    const spec = { model, initial: { equilibrium: 'both' }, time: { end: 6, samples: 4 } }
    // The equality is exact at any step, so a long one is the harder test.
    const series = simulate(
      pointOf(spec, {
        algorithm,
        spins,
        trajectories: 2 * many,
        snapshots: 4,
        step: stepped ? 1 : undefined,
      }),
    )
    const forces = [0.2, -0.1, -0.1 - 0.2 / 3, -0.2].map((force, at) => force + 0.1 * Math.sin(1.7 * 2 * at))
    forces.forEach((force, at) => {
      const ratio = partition(theta, force, spins) / partition(theta, 0.1, spins)
      expect(
        distance(
          average(series, at, (x, v, c1, work) => Math.exp((-spins * work) / theta)),
          ratio,
        ),
      ).toBeLessThan(SIGMAS)
      expect(series.columns.work[at]).toBeGreaterThan((-theta / spins) * Math.log(ratio))
    })
  })

  it('coarsens a clamped chain as the Glauber chain does', () => {
    const spec = {
      model: { theta: 0.01, delta: 1, clamped: true },
      initial: { x0: 1 },
      time: { end: 50, samples: 3 },
    }
    const series = simulate(
      pointOf(spec, { algorithm, spins: 1000, trajectories: lanes > 1 ? 60 * lanes : 500 }),
    )
    const [i0, i1] = scaledBessel(1, 100)
    const expected = (1000 * (i0 + i1)) / 2
    const walls = (c1) => 500 * (1 - c1)
    expect(
      distance(
        average(series, 0, (x, v, c1) => walls(c1)),
        expected,
      ),
    ).toBeLessThan(SIGMAS)
    expect(
      distance(
        average(series, 0, (x, v, c1) => (walls(c1) - expected) ** 2),
        (2 - Math.SQRT2) * expected,
      ),
    ).toBeLessThan(SIGMAS)
    expect([...series.columns.x, ...series.columns.x_sd]).toEqual([1, 1, 1, 0, 0, 0])
  })
})

it.each([
  ['positive', 0.6, -0.1, 1e15],
  ['negative', 0.1, 0.3, 1e12 + 1],
  ['both', 1.3, 0.2, 1e6],
])(
  'starts a large ring in the %s well at θ = %d with the spread of equilibrium',
  (equilibrium, theta, force, spins) => {
    const spec = {
      model: { theta, delta: 0.5, force },
      initial: { equilibrium },
      time: { end: 30, samples: 4 },
    }
    const { columns } = simulate(pointOf(spec, { spins, trajectories: 1000 }))
    const rest = restPositions(theta, force).at(equilibrium === 'negative' ? 0 : -1)
    const spread = Math.sqrt(theta / spins / (1 - (1 - (rest - force) ** 2) / theta))
    for (const at of upTo(4)) {
      expect(Math.abs(columns.x[at] - rest) / columns.x_sem[at]).toBeLessThan(SIGMAS)
      expect(Math.abs(Math.log(columns.x_sd[at] / spread)) * Math.sqrt(2000)).toBeLessThan(SIGMAS)
      expect(Math.abs(Math.log(columns.v_sd[at] / Math.sqrt(theta / spins))) * Math.sqrt(2000)).toBeLessThan(
        SIGMAS,
      )
    }
  },
)

it('gives the shallow well of a small, cold, odd ring its one bond without a wall', () => {
  const spec = {
    model: { theta: 0.002, delta: 1 },
    initial: { equilibrium: 'negative' },
    time: { end: 1, samples: 2 },
  }
  const { columns } = simulate(pointOf(spec, { spins: 9, trajectories: 400 }))
  expect(columns.c1[0]).toBeCloseTo(-7 / 9, 14)
  expect(Math.abs(columns.x[0] + 7 / 9) / columns.x_sem[0]).toBeLessThan(SIGMAS)
})

it('has the work of macroscopic and the dissipation that its spread implies, in steps of modes', () => {
  const [theta, spins, trajectories] = [1.5, 1e15, 1000]
  // So faint a drive is in the linear regime, where the work is normal with the variance 2θ/N times its excess.
  const spec = {
    model: { theta, delta: 0.3, drive_amplitude: 1e-3 },
    initial: { equilibrium: 'both' },
    time: { end: 10 * Math.PI, samples: 6 },
    ode: { tolerance: 1e-13 },
  }
  const point = pointOf(spec, { spins, trajectories })
  const [{ columns }, { work }] = [simulate(point), solveTheory('macroscopic', point).columns]
  for (const at of [1, 2, 3, 4, 5]) {
    expect(Math.abs(columns.work[at] - work[at]) / columns.work_sem[at]).toBeLessThan(SIGMAS)
    const spread = Math.sqrt((2 * theta * work[at]) / spins)
    expect(Math.abs(Math.log(columns.work_sd[at] / spread)) * Math.sqrt(2 * trajectories)).toBeLessThan(
      SIGMAS,
    )
  }
})
