import { describe, expect, it } from 'vitest'
import { checkExperiment, parseExperiment } from '../../experiment/parse'
import { expandPoints } from '../../experiment/point'
import { Driver } from '../../stochastic/driver'
import { simulate } from '../../stochastic/simulate'
import { Simulation } from '../../stochastic/simulation'
import { openKernel } from '../../stochastic/wasm'
import { ask } from '../asking.test-support'
import { expectHonestErrors } from '../statistics/seeds.test-support'
import { fluxTrajectories } from './shots'

const inputOf = ({ theta = 0.8, delta = 1, force = 0.02, model, stochastic, ...rest }) => ({
  model: { theta, delta, force, ...model },
  stochastic: { seed: 1, spins: 3000, ...stochastic },
  switching: { method: 'flux' },
  ...rest,
})
const pointOf = (changes) => expandPoints(parseExperiment(inputOf(changes)))[0]
const ratesOf = (point, series = simulate(point)) =>
  ['ln_rate_positive', 'ln_rate_negative'].map((number) => ask(number, point, series))

describe('the reactive flux', () => {
  // By test/reference/switching.c, on real spins: ln of both rates, and their error. The odd, cold ring has
  // unequal wells with no force, and its rates were counted.
  it.each([
    ['auto', 0.8, 1, 0.02, 60, 20_000, [-6.322, -4.371], 0.002],
    ['exact', 0.8, 1, 0.02, 60, 6000, [-6.322, -4.371], 0.002],
    ['split', 0.8, 1, 0.02, 60, 4000, [-6.322, -4.371], 0.002],
    ['auto', 0.8, 1, 0.01, 120, 10_000, [-8.346, -6.322], 0.004],
    ['auto', 0.7, 0.1, 0.03, 50, 40_000, [-11.03, -7.64], 0.02],
    ['auto', 0.8, 1, 0.02, 3000, 10_000, [-168.54, -62.34], 0.02],
    ['auto', 0.5, 1, 0, 11, 20_000, [-6.7988, -5.6246], 0.0063],
  ])(
    'under %s agrees with real spins at θ = %d, δ = %d, f = %d, N = %d',
    (algorithm, theta, delta, force, spins, trajectories, logs, known) => {
      const rates = ratesOf(pointOf({ theta, delta, force, stochastic: { algorithm, spins, trajectories } }))
      for (const [i, { value, error }] of rates.entries()) {
        expect(error).toBeLessThan(0.05)
        expect(Math.abs(value - logs[i])).toBeLessThan(4 * Math.hypot(error, known))
      }
    },
  )

  // switching.test.ts holds that law to `kramers`.
  it.each([
    [0.8, 0.1, 0.02, 1e6],
    [0.3, 7, -0.4, 1e9],
    [0.95, 1, 0, 1e12],
    [0.8, 1, 0.05, 1e15],
  ])(
    'meets the Eyring–Kramers law with the error that was forecast, at θ = %d, δ = %d, f = %d, N = %d',
    (theta, delta, force, spins) => {
      const point = pointOf({ theta, delta, force, stochastic: { spins } })
      const rates = ratesOf({ ...point, trajectories: fluxTrajectories(point, 0.03) })
      for (const { value, error, predicted, warnings } of rates) {
        expect(error).toBeGreaterThan(0.015)
        expect(error).toBeLessThan(0.035)
        expect(Math.abs(value - predicted)).toBeLessThan(4 * error)
        expect(warnings).toEqual([])
      }
    },
  )

  it('has error bars that match the scatter between seeds', () => {
    const kernel = openKernel('modes')
    const runs = Array.from({ length: 200 }, (_, seed) => {
      const point = pointOf({ theta: 0.5, stochastic: { seed, spins: 1e6, trajectories: 200 } })
      const [{ value, error, predicted }] = ratesOf(point, simulate(point, kernel))
      return [value - predicted, error]
    })
    expectHonestErrors(runs, 'ln of the rate', 0)
  })

  it('takes no notice of the start, the end or the samples, and records no series', () => {
    const plain = simulate(pointOf({}))
    const other = simulate(
      pointOf({ initial: { equilibrium: 'negative', x0: 3 }, time: { end: 0.01, samples: 7 } }),
    )
    expect(other.ensemble.fates).toEqual(plain.ensemble.fates)
    expect(plain.ensemble.fates.map(Math.abs)).toEqual(new Float64Array(100).fill(1))
    expect(plain.columns.x.some(Number.isFinite)).toBe(false)
  })

  it('gives the same from shards that split a pair, and when it is extended', () => {
    const [few, all] = [15, 60].map((trajectories) => pointOf({ stochastic: { trajectories } }))
    function finished(simulation) {
      for (let assignment; (assignment = simulation.assign(3));) {
        const driver = new Driver(openKernel('modes'), assignment)
        while (!driver.work()) simulation.receive(assignment, driver.report())
        simulation.receive(assignment, driver.report())
      }
      return simulation.series().ensemble
    }
    const merged = new Simulation(few)
    for (const index of [3, 1, 2])
      merged.include(finished(new Simulation(few, undefined, { index, count: 3 })))
    expect(finished(new Simulation(all, merged.series().ensemble)).fates).toEqual(
      simulate(all).ensemble.fates,
    )
  })

  it.each([
    [{ stochastic: { spins: 60 } }, /so shallow.*method to "count"/],
    [{ theta: 0.4, force: 0, stochastic: { spins: 7 } }, /ring so small/],
    [{ theta: 0.1, force: 0.3, stochastic: { spins: 1e8 } }, /well may hold none/],
  ])('warns of %j', (changes, words) => {
    expect(ratesOf(pointOf(changes))[0].warnings).toContainEqual(expect.stringMatching(words))
  })

  it('gives no rate from pairs of which none crossed', () => {
    const [{ value, instead, warnings }] = ratesOf(
      pointOf({ delta: 1e-3, stochastic: { spins: 1e8, trajectories: 4 } }),
    )
    expect([value, instead]).toEqual([NaN, 'too few trajectories'])
    expect(warnings).toContainEqual(expect.stringMatching(/Few pairs.*trajectories to/))
  })

  it.each([
    [{ theta: 1 }, /only one well. Lower model.theta/],
    [{ force: 0.1 }, /vanishes at \|f\| = 0.06224/],
    [{ sweep: { theta: [0.8, 1.2] } }, /at theta = 1.2: /],
    [
      {
        theta: [
          [0, 0.9],
          [10, 0.8],
        ],
      },
      /model.theta changes/,
    ],
    [{ force: 't/1000' }, /model.force changes/],
    [{ model: { drive_amplitude: 0.1 } }, /remove model.drive_amplitude/],
    [{ force: 0, model: { clamped: true } }, /remove model.clamped/],
    [{ stochastic: { keep: 2 } }, /remove stochastic.keep/],
    [{ escape: { threshold: 0.5 } }, /remove escape.threshold/],
    [{ stochastic: { algorithm: 'multispin' } }, /independent trajectories/],
    [{ theta: 1.2, time: { end: 1 }, switching: { method: 'count' } }, /give switching.threshold/],
  ])('refuses %j, with the reason', (changes, reason) => {
    expect(checkExperiment(inputOf(changes)).problems).toMatchObject([
      { key: 'switching.method', message: expect.stringMatching(reason) },
    ])
  })
})
