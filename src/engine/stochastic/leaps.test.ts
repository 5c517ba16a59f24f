// Under a clamp, `modes` goes from sample to sample. Distances are in standard errors.
import { expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { errorsOf, valuesOf } from '../measure/series'
import { rowOf } from '../result'
import { solveTheory } from '../theory/registry'
import { Driver } from './driver'
import { simulate } from './simulate'
import { Simulation } from './simulation'
import { openKernel } from './wasm'

const SIGMAS = 4.2

const pointOf = (theta, time, stochastic, initial = { x0: 1 }) =>
  expandPoints(
    parseExperiment({
      model: { theta, delta: 1, clamped: true },
      initial,
      time,
      stochastic: { seed: 1, algorithm: 'modes', ...stochastic },
      ode: { tolerance: 1e-13 },
    }),
  )[0]

// prettier-ignore
const PROTOCOLS = [
  ['slow cooling to 0', [[0, 2], [1e6, 1e-6]], 1e6, { x0: 1 }],
  ['heating of alternating spins', [[0, 1e-6], [50, 1e3]], 60, { x0: -0.7, r: -0.9 }],
  ['ramps and jumps', [[1, 3], [2, 0.5], [2, 5], [7, 0.3], [9, 0.3], [30, 1]], 40, { x0: 0.6, r: 0.5 }],
]

it.each(PROTOCOLS)('has the mean of the hierarchy under %s', (_, theta, end, initial) => {
  const point = pointOf(theta, { end, samples: 8 }, { spins: 1e15, trajectories: 1 }, initial)
  const kernel = openKernel('modes')
  kernel.dropNoise()
  const [{ columns, provenance }, exact] = [
    simulate(point, kernel),
    solveTheory('macroscopic', point).columns,
  ]
  expect(provenance.step).toBeUndefined()
  // A thousand such rings would have a standard error of 1e-9.
  for (const name of ['c1', 'c2'])
    columns[name].forEach((value, i) => expect(Math.abs(value - exact[name][i])).toBeLessThan(2e-10))
})

it('has the spread of the linear noise theory while it cools by a formula', () => {
  const trajectories = 2000
  const point = pointOf('2/atanh(t/1e4)', { end: 1e4, samples: 6 }, { spins: 1e7, trajectories })
  const [{ c1, c1_sem, c1_sd }, theory] = [
    simulate(point).columns,
    solveTheory('linear-noise', point).columns,
  ]
  for (let i = 1; i < c1.length; i++) {
    expect(Math.abs(c1[i] - theory.c1[i]) / c1_sem[i]).toBeLessThan(SIGMAS)
    expect(Math.abs(c1_sd[i] / theory.c1_sd[i] - 1) * Math.sqrt(2 * trajectories)).toBeLessThan(SIGMAS)
  }
})

it('remembers the last sample as real spins do', () => {
  const trajectories = 1000
  const [leaping, real] = ['modes', 'exact'].map((algorithm) => {
    const stochastic = { algorithm, spins: 1000, trajectories, keep: trajectories }
    const { c1 } = simulate(pointOf('1.5 - t/4', { end: 3, samples: 7 }, stochastic)).ensemble.kept
    const changes = Array.from({ length: trajectories }, (_, row) => rowOf(c1, row)[6] - rowOf(c1, row)[5])
    const mean = changes.reduce((a, b) => a + b) / trajectories
    return changes.reduce((sum, change) => sum + (change - mean) ** 2, 0)
  })
  expect(Math.abs(Math.log(leaping / real)) * Math.sqrt(trajectories / 4)).toBeLessThan(SIGMAS)
})

it('keeps the digits of a few walls in ten million, and of their error', () => {
  const point = pointOf(1e-6, { first: 1e6, end: 1e12, samples: 8 }, { spins: 1e10, trajectories: 400 })
  const series = simulate(point)
  const [walls, error] = [valuesOf(series, 'walls').at(-1), errorsOf(series, 'walls').at(-1)]
  const exact = 1 / Math.sqrt(4 * Math.PI * 1e12)
  expect(Math.abs(walls - exact) / error).toBeLessThan(SIGMAS)
  // The count's variance is 2 − √2 times its mean.
  const expected = Math.sqrt(((2 - Math.SQRT2) * exact) / 1e10 / 400)
  expect(Math.abs(error / expected - 1) * Math.sqrt(800)).toBeLessThan(SIGMAS)
})

it('gives the same numbers whether a trajectory works out the ramps or finds them kept', () => {
  const point = pointOf('2 - t/20', { end: 30, samples: 11 }, { spins: 1e6, trajectories: 4 })
  const simulation = new Simulation(point)
  for (let assignment; (assignment = simulation.assign(1));) {
    const driver = new Driver(openKernel('modes'), assignment)
    while (!driver.work());
    simulation.receive(assignment, driver.report())
  }
  expect(simulation.series().columns).toEqual(simulate(point).columns)
})
