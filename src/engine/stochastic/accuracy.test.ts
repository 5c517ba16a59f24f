// Numbers that a user reads off a whole run, whose errors are far below those of one sample.
import { describe, expect, it } from 'vitest'
import { ringEquilibrium } from '../equilibrium/ring'
import { susceptibility } from '../equilibrium/susceptibility'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { Driver } from './driver'
import { planOf } from './plan'
import { countedRates } from '../measure/switching/count'
import { simulate } from './simulate'
import { Simulation } from './simulation'
import { openKernel } from './wasm'

const SIGMAS = 4

const pointOf = (model, end, stochastic, { samples = 2, ...rest } = {}) =>
  expandPoints(
    parseExperiment({ model, time: { end, samples }, stochastic: { seed: 1, ...stochastic }, ...rest }),
  )[0]
const mean = (values) => values.reduce((a, b) => a + b) / values.length

/** One trajectory of `modes` without its noise. */
function meanPath(point) {
  const kernel = openKernel('modes')
  kernel.dropNoise()
  return simulate({ ...point, algorithm: 'modes', trajectories: 1 }, kernel)
}

describe('the groups of modes', () => {
  /** Cₙ of a ring whose bonds have the correlation r. */
  const exact = (r, spins, n) => (r ** n + r ** (spins - n)) / (1 + r ** spins)

  it.each([515, 516, 518, 4001])('hold a long run of %d spins at the ring’s own equilibrium', (spins) => {
    for (const x0 of [-1.5, -0.5, 0.1, 0.5, 1.5]) {
      const point = pointOf({ theta: 1, delta: 1, clamped: true }, 3000, { spins }, { initial: { x0 } })
      const { columns, provenance } = meanPath(point)
      expect(provenance.groups).toBeLessThan(60)
      // One mode out of place would make this about 1.
      expect(spins * Math.abs(columns.c1[1] - exact(Math.tanh(x0), spins, 1))).toBeLessThan(2e-3)
    }
  })

  it.each([2501, 1e6])('give every Cₙ of %d spins', (spins) => {
    const rest = { initial: { r: 0.2 }, profile: { times: [0], length: 100 } }
    const { profile } = meanPath(pointOf({ theta: 1, delta: 1 }, 1, { spins }, rest))
    const misses = profile.c.data.map((c, i) => Math.abs(c - exact(0.2, spins, i + 1)))
    expect(Math.max(...misses) * Math.sqrt(1024 * spins)).toBeLessThan(0.1)
  })

  it('are the same in every trajectory, so that none of an odd ring leans to one side', () => {
    const stochastic = { algorithm: 'modes', spins: 515, trajectories: 8, keep: 8 }
    const point = pointOf({ theta: 1, delta: 0.25, clamped: true }, 4e4, stochastic, { samples: 2001 })
    const { c1 } = simulate(point).ensemble.kept
    // Samples so far apart are independent, each with the variance 1/N.
    const leans = [...Array(8).keys()].map((row) => mean(c1.data.subarray(2001 * row, 2001 * (row + 1))))
    expect(Math.max(...leans.map(Math.abs)) * Math.sqrt(515 * 2001)).toBeLessThan(SIGMAS)
  })
})

it('has the exact variances in steps of modes, even at twice the default step', () => {
  // A bias of second order would be 2.5% here, which is over 5 standard errors.
  const [spins, trajectories, samples] = [1e6, 96, 1001]
  const rest = { samples, initial: { equilibrium: 'positive' } }
  const point = pointOf({ theta: 2, delta: 0.2 }, 2e4, { algorithm: 'modes', spins, trajectories }, rest)
  const simulation = new Simulation(point)
  simulation.plan = { ...planOf(point), step: 1 }
  const assignment = simulation.assign(Infinity)
  const driver = new Driver(openKernel('modes'), assignment)
  while (!driver.work());
  simulation.receive(assignment, driver.report())
  for (const [name, variance] of Object.entries(ringEquilibrium(2, spins).variances.whole)) {
    const ratio = mean(simulation.series().columns[`${name}_sd`].map((sd) => (sd * sd) / variance))
    expect(Math.abs(ratio - 1) / Math.sqrt(2 / (trajectories * samples)), name).toBeLessThan(SIGMAS)
  }
})

it.each([
  [2, 7],
  [0.7, 40],
])('has the exact variances in long steps of modes, at θ = %d and δ = %d', (theta, delta) => {
  const [spins, trajectories, samples] = [1e6, 64, 51]
  const rest = { samples, initial: { equilibrium: 'positive' } }
  // The oscillator forgets in a few δ, so the samples are nearly independent.
  const point = pointOf({ theta, delta }, 1000, { algorithm: 'modes', spins, trajectories }, rest)
  const { columns, provenance } = simulate(point)
  expect(provenance.step * delta).toBeGreaterThan(1)
  const terms = trajectories * Math.min(samples, 500 / delta)
  for (const [name, variance] of Object.entries(ringEquilibrium(theta, spins).variances.well)) {
    const ratio = mean(columns[`${name}_sd`].map((sd) => (sd * sd) / variance))
    expect(Math.abs(ratio - 1) / Math.sqrt(2 / terms), name).toBeLessThan(SIGMAS)
  }
})

it.each(['split', 'multispin'])('has the gain of a fast drive under %s, even at a long step', (algorithm) => {
  // The force is held through 8 steps in a period, which on its own would lower the gain by 2.5%.
  const model = { theta: 2, delta: 0.2, drive_amplitude: 0.3, drive_frequency: Math.PI }
  const stochastic = { algorithm, spins: 2e4, trajectories: 32, step: 0.25 }
  const { x, x_sem } = simulate(pointOf(model, 300, stochastic, { samples: 601 })).columns
  const gain = mean(x.slice(301).map((value, i) => 2 * value * Math.sin((Math.PI * (i + 301)) / 2))) / 0.3
  const [expected] = susceptibility(2, 0.2, 0, Math.PI)
  // The noise at so high a frequency is far less than that of as many independent samples.
  expect(Math.abs(gain - expected)).toBeLessThan((x_sem[600] * Math.sqrt(2 / 300)) / 0.3)
})

let exactSwings

function swings(algorithm) {
  const stochastic = { algorithm, spins: 4000, trajectories: 8 }
  const point = pointOf({ theta: 5, delta: 1 }, 400, stochastic, { switching: { threshold: 0.008 } })
  return countedRates(point, simulate(point).ensemble.switching).switches
}

describe.each(['auto', 'split', 'multispin', 'modes'])('under %s', (algorithm) => {
  /** How far the share that has escaped by the end lies from a half, in standard errors. */
  function distanceFromMedian(model, spins, threshold, median, error, trajectories) {
    const point = pointOf(model, median, { algorithm, spins, trajectories }, { escape: { threshold } })
    const share = mean(simulate(point).ensemble.escapes.well.map(Math.abs))
    // The waits are nearly exponential, so the share grows as (ln 2)/2 times the logarithm of the time.
    return Math.abs(share - 0.5) / Math.hypot(0.5 / Math.sqrt(trajectories), (0.35 * error) / median)
  }

  it('an escape that lasts less than a step is seen', () => {
    expect(distanceFromMedian({ theta: 2, delta: 0.5 }, 1000, 0.14, 100.6, 1.8, 600)).toBeLessThan(SIGMAS)
  })

  it('two thresholds that the same flip crosses have the same escapes', () => {
    const [low, high] = [0.05501, 0.056].map((threshold) => {
      const stochastic = { algorithm, spins: 4000, trajectories: 40 }
      return simulate(pointOf({ theta: 5, delta: 0.2 }, 250, stochastic, { escape: { threshold } })).ensemble
    })
    expect(low.escapes.well.filter(Boolean).length).toBeGreaterThan(15)
    expect(low.escapes.time).toEqual(high.escapes.time)
  })

  it('swings between close thresholds are counted as often as in continuous time', () => {
    const [ours, exact] = [swings(algorithm), (exactSwings ??= swings('exact'))]
    // They come more regularly than Poisson's events, so this errs on the large side: about 3%.
    expect(Math.abs(ours - exact) / Math.sqrt(ours + exact)).toBeLessThan(SIGMAS)
  })
})
