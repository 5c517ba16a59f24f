import { describe, expect, it } from 'vitest'
import { addUnit, totalsOf } from '../../ensemble/totals'
import { parseExperiment } from '../../experiment/parse'
import { expandPoints } from '../../experiment/point'
import { switchThresholds } from '../../experiment/thresholds'
import { rowOf } from '../../result'
import { simulate } from '../../stochastic/simulate'
import { openKernel } from '../../stochastic/wasm'
import { ask } from '../asking.test-support'
import { GATHERED } from '../gathered'
import { expectHonestErrors } from '../statistics/seeds.test-support'
import { countedRates } from './count'
import { SWITCH_GATHERING } from './gatherer'
import { predictedLogRates } from './rates'
import { residenceOf } from './residence'

const pointOf = ({ theta = 0.8, delta = 1, end = 1000, samples = 2, threshold = 0.6, stochastic, ...rest }) =>
  expandPoints(
    parseExperiment({
      model: { theta, delta },
      initial: { equilibrium: 'both' },
      time: { end, samples },
      stochastic: { seed: 1, spins: 40, trajectories: 16, ...stochastic },
      switching: { threshold },
      ...rest,
    }),
  )[0]
const rateOf = (point, series = simulate(point)) => ask('switching_rate', point, series)
const measure = (changes) => rateOf(pointOf(changes))

function switchesIn({ c1 }, threshold) {
  let count = 0
  for (let row = 0; row < c1.rows; row++) {
    const sides = rowOf(c1, row)
      .filter((value) => Math.abs(value) >= threshold)
      .map(Math.sign)
    count += sides.filter((side, i) => side === -sides[i - 1]).length
  }
  return count
}

describe('switches', () => {
  it.each([
    ['split', 40, 0.61],
    ['multispin', 40, 0.61],
    ['modes', 1e8, 1e-4],
  ])('include all that the samples of the kept trajectories show under %s', (algorithm, spins, threshold) => {
    const stochastic = { algorithm, spins, step: 0.1, trajectories: 20, keep: 20 }
    const point = pointOf({ theta: spins > 40 ? 1.2 : 0.8, samples: 20_001, threshold, stochastic })
    const { ensemble } = simulate(point)
    const shown = switchesIn(ensemble.kept, threshold)
    expect(shown).toBeGreaterThan(100)
    // Some come and go between two samples. stochastic/accuracy.test.ts holds the whole count to that of `exact`.
    expect(countedRates(point, ensemble.switching).switches).toBeGreaterThanOrEqual(shown)
  })

  it.each([
    ['exact', 20_000],
    ['split', 20_000],
    ['multispin', 20_000],
    ['modes', 20_000],
    ['modes', 1e12],
  ])('are all seen with two samples under %s, of %d spins', (algorithm, spins) => {
    // With a swing that goes on, C₁ crosses from side to side every half period.
    const changes = { theta: 1, delta: 0.3, end: 30, threshold: 0.1, initial: { x0: 20 } }
    const stochastic = { algorithm, spins, trajectories: 1, keep: 1 }
    const dense = simulate(pointOf({ ...changes, samples: 601, stochastic })).ensemble
    const sparse = measure({ ...changes, stochastic })
    expect([sparse.found.switches, switchesIn(dense.kept, 0.1)]).toEqual([9, 9])
  })

  it('come at one rate under every algorithm', () => {
    const sized = { exact: 40, split: 40, multispin: 256, modes: 100 }
    const [exact, ...others] = Object.entries(sized).map(([algorithm, trajectories]) =>
      measure({ end: 3000, stochastic: { algorithm, trajectories } }),
    )
    for (const { value, error } of others)
      expect(Math.abs(value - exact.value)).toBeLessThan(4 * Math.hypot(error, exact.error))
  })

  it.each([
    ['many trajectories', 16, 400],
    ['one', 1, 6400],
  ])('have error bars that match the scatter between seeds, from %s', (_, trajectories, end) => {
    const kernel = openKernel('modes')
    const pointAt = (seed) =>
      pointOf({ end, stochastic: { algorithm: 'modes', spins: 30, seed, trajectories } })
    const runs = Array.from({ length: 200 }, (_, seed) => simulate(pointAt(seed), kernel))
    const rates = runs.map((series) => rateOf(pointAt(1), series))
    expectHonestErrors(
      rates.map(({ value, error }) => [value, error]),
      'the rate',
    )
    expect(rates.flatMap(({ found }) => found.warnings.filter(({ ofLaw }) => !ofLaw))).toEqual([])
  })

  it('give an upper bound when there are none', () => {
    expect(measure({ stochastic: { spins: 1e6 } })).toMatchObject({
      found: { switches: 0, time: 16_000 },
      value: NaN,
      upperBound: expect.closeTo(2.9957 / 16_000, 8),
    })
  })
})

describe('each of two unequal wells', () => {
  const changes = { model: { theta: 0.8, delta: 1, force: 0.02 }, switching: { method: 'count' }, end: 1e5 }
  const point = pointOf({ ...changes, stochastic: { spins: 60 } })
  const series = simulate(point)
  // By `switching count 0.8 1 0.02 60 -0.55 0.65` of test/reference/switching.c, each ± 0.006.
  const COUNTED = { positive: -6.327, negative: -4.405 }

  it.each(Object.keys(COUNTED))('has the rate and the mean stay of real spins: %s', (well) => {
    const { value, error } = ask(`ln_rate_${well}`, point, series)
    expect(error).toBeLessThan(0.04)
    expect(Math.abs(value - COUNTED[well])).toBeLessThan(4 * Math.hypot(error, 0.006))
    const { from, to, density } = residenceOf(series.ensemble.switching, well)
    const stay = density.reduce((sum, height, i) => sum + (height * (to[i] ** 2 - from[i] ** 2)) / 2, 0)
    expect(Math.abs(Math.log(stay) + COUNTED[well])).toBeLessThan(4 * Math.hypot(error, 0.006))
  })

  it('has a threshold between its bottom and the top, where no ±c would lie', () => {
    // The wells are at C₁ = −0.4928 and 0.7844, and the top at −0.3983.
    const model = { ...changes.model, force: 0.061 }
    expect(switchThresholds(pointOf({ ...changes, model, stochastic: {} }))).toEqual([
      expect.closeTo(-0.4786, 3),
      expect.closeTo(0.607, 3),
    ])
  })

  it.each(['exact', 'split', 'multispin'])('is counted alike under %s', (algorithm) => {
    const trajectories = algorithm === 'multispin' ? 256 : 32
    const other = pointOf({ ...changes, end: 2000, stochastic: { spins: 60, algorithm, trajectories } })
    const { numbers } = ask('switching_rate', other, simulate(other)).found
    for (const [well, counted] of Object.entries(COUNTED)) {
      const { value, error } = numbers[`ln_rate_${well}`]
      expect(Math.abs(value - counted)).toBeLessThan(4 * error)
    }
  })

  it('has an upper bound if it is never left, and nothing if it is never entered', () => {
    const large = pointOf({
      ...changes,
      end: 100,
      initial: { equilibrium: 'negative' },
      stochastic: { spins: 1e6 },
    })
    const { numbers } = ask('switching_rate', large, simulate(large)).found
    expect(numbers.ln_rate_negative.upperBound).toBeCloseTo(Math.log(2.9957 / 1600), 4)
    expect(numbers.ln_rate_positive).toMatchObject({ value: NaN })
    expect(numbers.ln_rate_positive.upperBound).toBeUndefined()
  })
})

describe('the Eyring–Kramers law', () => {
  it.each([
    [0.8, 1, 120, 7.902234596571681e-4],
    [0.95, 0.1, 5000, 1.3130084588847976e-7],
    [0.3, 7, 20, 5.015634468127294e-10],
  ])('is that of test/reference/modes.py at θ = %d', (theta, delta, spins, rate) => {
    const { positive, negative } = predictedLogRates(pointOf({ theta, delta, stochastic: { spins } }))
    for (const log of [positive, negative]) expect(log).toBeCloseTo(Math.log(rate), 8)
  })

  it.each([
    [0.8, 1, 0.02, 3000, -168.54430340979758, -62.34352465830046],
    [0.7, 0.1, -0.03, 50, -7.14303719428287, -10.583099769420562],
    [0.3, 7, 0.4, 1e15, -2699885741975415.0, -54204289554200.69],
  ])('is that of its `kramers` under a force, at θ = %d', (theta, delta, force, spins, ...logs) => {
    const point = pointOf({ model: { theta, delta, force }, stochastic: { spins } })
    const { positive, negative } = predictedLogRates(point)
    for (const [i, log] of [positive, negative].entries()) expect(log / logs[i]).toBeCloseTo(1, 9)
  })

  it('is neared as an independent simulation found: 0.85 ± 0.04 of it with 120 spins', () => {
    const changes = { end: 1e5, stochastic: { spins: 120 } }
    const { value: rate, error: sem, predicted: law } = measure(changes)
    expect(Math.abs(rate / law - 0.85)).toBeLessThan(3 * Math.hypot(sem / law, 0.04))
  })

  it.each([{ theta: 1 }, { model: { theta: 0.8, delta: 1, force: 0.1 } }])(
    'is not given for %j',
    (changes) => {
      expect(predictedLogRates(pointOf(changes)).positive).toBeNaN()
    },
  )
})

describe('residence times', () => {
  /** Switches at the rate 1/100, over runs so short that most long stays are cut. */
  function poissonTotals(seed) {
    let state = 7919 * seed + 1
    const uniform = () => (state = (48271 * state) % 2147483647) / 2147483647
    const [gatherer, totals] = [SWITCH_GATHERING.gatherer({ end: 300 }, {}, 1), {}]
    for (let unit = 0; unit < 64; unit++) {
      gatherer.start(1)
      for (let t = 0, side = 1; t < 300; t -= 100 * Math.log(uniform())) gatherer.arrive(0, t, (side = -side))
      addUnit(totals, unit, { switching: gatherer.table(300) }, GATHERED)
    }
    return { ...totalsOf(totals, 'switching'), ...SWITCH_GATHERING.about({ end: 300 }) }
  }

  it('are not biased by the end of the run, and have honest errors', () => {
    const runs = Array.from({ length: 200 }, (_, seed) => residenceOf(poissonTotals(seed)))
    for (const t of [20, 120]) {
      const misses = (value, error, truth) =>
        runs.map((run) => {
          const bin = run.to.findIndex((edge) => edge > t)
          return [run[value][bin] - truth(run.from[bin], run.to[bin]), run[error][bin]]
        })
      const left = (time) => Math.exp(-time / 100)
      expectHonestErrors(
        misses('survival', 'survivalSem', (_, to) => left(to)),
        `the survival at ${t}`,
        0,
      )
      const density = (from, to) => (left(from) - left(to)) / (to - from)
      expectHonestErrors(misses('density', 'densitySem', density), `the density at ${t}`, 0)
    }
  })

  it('are absent until a trajectory has switched twice', () => {
    expect(residenceOf(simulate(pointOf({ stochastic: { spins: 1e6 } })).ensemble.switching)).toBeUndefined()
  })
})

it.each([
  ['one well', { theta: 1.2 }, /only one well/],
  [
    'a threshold beyond the wells',
    { threshold: 0.9, stochastic: { spins: 200 } },
    /beyond a well.*count.*Unset switching.threshold/,
  ],
  [
    'a threshold beyond the well that a force weakens',
    { model: { theta: 0.8, delta: 1, force: 0.05 }, threshold: 0.75, stochastic: { spins: 500 } },
    /beyond a well/,
  ],
  ['a threshold on the barrier', { threshold: 0.1 }, /top of the barrier/],
  [
    'a threshold that is never reached',
    { threshold: 0.9, initial: {}, stochastic: { spins: 1e6 } },
    /No trajectory reached/,
  ],
  ['a swing from the start', { initial: { x0: 40 }, stochastic: { spins: 100 } }, /more frequent early/],
])('warns of %s', (_, changes, words) => {
  expect(measure(changes).warnings).toContainEqual(expect.stringMatching(words))
})
