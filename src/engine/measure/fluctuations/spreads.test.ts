import { describe, expect, it } from 'vitest'
import { ringEquilibrium } from '../../equilibrium/ring'
import { parseExperiment } from '../../experiment/parse'
import { expandPoints } from '../../experiment/point'
import { sampleTimes } from '../../experiment/samples'
import { ringFluctuations } from '../../laws/exact-fluctuations'
import { POWERS, rowOf } from '../../result'
import { simulate } from '../../stochastic/simulate'
import { ask, summarise } from '../asking.test-support'
import { fitSeries } from '../fits/fit'
import { EARLIER_VERSION, fluctuationCaveat, fluctuationColumns } from './spreads'

const NAMES = ['x_sd', 'v_sd', 'c1_sd', 'n_var_x', 'binder']

function run(settings, stochastic) {
  const [point] = expandPoints(parseExperiment({ ...settings, stochastic: { seed: 1, ...stochastic } }))
  const [t, series] = [sampleTimes(point), simulate(point)]
  const summary = (name, quantity, window = {}) => summarise(name, point, t, series, { quantity, window })
  return { point, t, series, summary }
}

const sum = (values) => values.reduce((a, b) => a + b, 0)
const mean = (values) => sum(values) / values.length
const variance = (values) =>
  sum(values.map((value, _, all) => (value - mean(all)) ** 2)) / (values.length - 1)
const column = (table, i) => Array.from({ length: table.rows }, (_, row) => rowOf(table, row)[i])

describe('the exact ring', () => {
  it.each([
    [0.8, 8, 0],
    [1, 7, 0],
    [1.3, 9, 0.2],
  ])('agrees with a sum over all spins and x, at θ = %d, N = %d and f = %d', (theta, spins, force) => {
    const totals = Array(7).fill(0)
    for (let state = 0; state < 2 ** spins; state++) {
      const spin = (i) => 1 - 2 * ((state >> (i % spins)) & 1)
      const c1 = mean(Array.from({ length: spins }, (_, i) => spin(i) * spin(i + 1)))
      for (let x = -6; x < 6; x += 0.1) {
        const weight = Math.exp((-spins * (x * x * 0.5 - x * (c1 + force))) / theta)
        ;[1, x, x ** 2, x ** 4, c1, c1 ** 2, Math.abs(c1)].forEach(
          (value, i) => (totals[i] += weight * value),
        )
      }
    }
    const [, x, square, fourth, c1, c1Squared, size] = totals.map((total) => total / totals[0])
    const exact = ringFluctuations(theta, spins, force)
    expect(exact.binder.whole).toBeCloseTo(1 - fourth / (3 * square ** 2), 10)
    expect(exact.n_var_x.whole).toBeCloseTo(spins * (square - x * x), 10)
    expect(exact.c1_sd.whole ** 2).toBeCloseTo(c1Squared - c1 * c1, 10)
    expect(exact.c1_sd.well ** 2).toEqual(theta < 1 ? expect.closeTo(c1Squared - size * size, 10) : NaN)
  })

  it('has the limits of 1e15 spins: the quartic well at θ = 1, and θ²/(θ − 1 + x²) on either side', () => {
    // 1 − Γ(1/4)⁴/24π².
    expect(ringEquilibrium(1, 1e15).binder).toBeCloseTo(1 - 3.6256099082 ** 4 / (24 * Math.PI ** 2), 5)
    expect(ringFluctuations(1.5, 1e15, 0)).toMatchObject({
      n_var_x: { whole: expect.closeTo(4.5, 5) },
      binder: { whole: expect.closeTo(0, 6) },
    })
    expect(ringFluctuations(0.5, 1e15, 0).n_var_x.well).toBeCloseTo(0.25 / (0.9575040241 ** 2 - 0.5), 5)
  })

  it('has cumulants that cross at θ = 1', () => {
    const gain = (theta) => ringEquilibrium(theta, 1e5).binder - ringEquilibrium(theta, 1e4).binder
    expect([0.999, 1.001].map((theta) => Math.sign(gain(theta)))).toEqual([1, -1])
  })
})

const HOT = { model: { theta: 1.5, delta: 1 }, initial: { x0: 0.5, r: 0.3 }, time: { end: 20, samples: 21 } }

it.each([100, 3e10, 1e15])(
  'the errors of %d spins are the jackknife of the trajectories themselves',
  (spins) => {
    const { point, series } = run(HOT, { spins, trajectories: 40, keep: 40, algorithm: 'modes' })
    const curves = fluctuationColumns(point, series)
    const binder = (x) =>
      1 - mean(x.map((value) => value ** 4)) / (3 * mean(x.map((value) => value ** 2)) ** 2)
    const error = (values, statistic) => {
      const estimates = Array.from({ length: 16 }, (_, group) =>
        statistic(values.filter((_, row) => row % 16 !== group)),
      )
      return 15 * Math.sqrt(variance(estimates) / 16)
    }
    for (const name of ['x', 'v', 'c1']) {
      const expected = error(column(series.ensemble.kept[name], 5), (values) => Math.sqrt(variance(values)))
      expect(curves[`${name}_sd_sem`][5] / expected).toBeCloseTo(1, 2)
    }
    expect(curves.binder[5]).toBeCloseTo(binder(column(series.ensemble.kept.x, 5)), 6)
  },
)

describe.each([
  ['a critical ring', 1, { spins: 60, trajectories: 128, algorithm: 'split', step: 0.1 }, 'both', 'whole'],
  ['batches', 1, { spins: 60, trajectories: 128, algorithm: 'multispin', step: 0.1 }, 'both', 'whole'],
  ['1e15 hot spins', 2, { spins: 1e15, trajectories: 256, step: 0.1 }, 'both', 'whole'],
  ['1e15 spins in a well', 0.7, { spins: 1e15, trajectories: 64, step: 0.1 }, 'positive', 'well'],
])('in equilibrium, for %s', (_, theta, stochastic, equilibrium, kind) => {
  const SEEDS = 30
  const settings = { model: { theta, delta: 0.5 }, initial: { equilibrium }, time: { end: 16, samples: 9 } }

  it('the errors match the scatter between seeds, and the values the exact ring', () => {
    const runs = Array.from({ length: SEEDS }, (_, seed) => run(settings, { ...stochastic, seed }))
    const exact = ringFluctuations(theta, stochastic.spins, 0)
    for (const name of NAMES) {
      for (const summary of ['final', 'mean']) {
        const found = runs.map((one) => one.summary(summary, name, { from: 0 }))
        const values = found.map(({ value }) => value)
        // In a well of 1e15 spins the cumulant differs from 2/3 by less than a double can tell.
        if (name === 'binder' && kind === 'well') {
          expect(mean(values)).toBeCloseTo(2 / 3, 12)
          continue
        }
        const ratio = Math.sqrt(variance(values) / mean(found.map(({ error }) => error ** 2)))
        expect(Math.abs(Math.log(ratio)), `${summary} ${name}`).toBeLessThan(3.5 / Math.sqrt(2 * (SEEDS - 1)))
        if (summary === 'final') continue
        const expected = name === 'v_sd' ? exact.v_sd.whole : exact[name][kind]
        expect(Math.abs(mean(values) - expected), name).toBeLessThan(
          3.5 * Math.sqrt(variance(values) / SEEDS),
        )
      }
    }
  })
})

it('the spread after a quench grows at the rate of the instability, within errors that match the scatter', () => {
  const quench = { model: { theta: 0.5, delta: 0.5 }, time: { end: 40, samples: 161 } }
  const runs = Array.from({ length: 30 }, (_, seed) =>
    run(quench, { spins: 1e12, trajectories: 64, seed, step: 0.02 }),
  )
  const fitsOf = (quantity) =>
    runs.map(({ point, t, series }) =>
      fitSeries(point, t, series, { law: 'exponential', quantity, window: {} }),
    )
  const fits = fitsOf('x_sd')
  const rates = fits.map(({ rate }) => rate)
  // The real root of (s² + 1)(s + 2δ) = 2δ/θ.
  const growth = 0.543689
  expect(fits[0].predicted.rate).toBeCloseTo(-growth, 5)
  expect(fitsOf('n_var_x')[0].rate).toBeCloseTo(2 * rates[0], 9)
  expect(Math.abs(mean(rates) + growth)).toBeLessThan(Math.sqrt(variance(rates)))
  const ratio = Math.sqrt(variance(rates) / mean(fits.map(({ error }) => error ** 2)))
  expect(Math.abs(Math.log(ratio))).toBeLessThan(3.5 / Math.sqrt(2 * 29))
})

it('a window in which the spread still grows is flagged', () => {
  function warnings(settings, fit_from) {
    const { point, series } = run(settings, { spins: 1e8, trajectories: 200 })
    return ask('mean', point, series, { quantities: ['n_var_x'], fit_from }).warnings
  }
  const growing = { model: { theta: 1, delta: 0.1 }, time: { end: 40, samples: 21 } }
  expect(warnings(growing, 0)).toEqual([expect.stringContaining('still changing')])
  expect(warnings({ ...HOT, initial: { equilibrium: 'both' } })).toEqual([])
})

it('a long run has errors at every sample, and the cumulant at the groups’ times', () => {
  const { point, series } = run({ ...HOT, time: { end: 20, samples: 2102 } }, { spins: 100, trajectories: 8 })
  const { x_sd_sem, binder } = fluctuationColumns(point, series)
  expect(x_sd_sem.subarray(100).every((error) => error > 0)).toBe(true)
  expect([...binder.subarray(-4)].map(Number.isFinite)).toEqual([true, false, false, true])
})

it('a result of an earlier version keeps its spreads, without errors, and says why', () => {
  const { point, t, series, summary } = run(HOT, { spins: 100, trajectories: 20 })
  const { value } = summary('mean', 'n_var_x')
  for (const name of POWERS) delete series.ensemble.groups[name]
  const old = (quantity) => summarise('mean', point, t, { ...series }, { quantity })
  expect([old('n_var_x'), old('binder')]).toEqual([{ value }, { value: NaN }])
  expect(Object.keys(fluctuationColumns(point, series))).toEqual(['n_var_x'])
  expect(fluctuationCaveat(point, series, 'binder')).toBe(EARLIER_VERSION)
})
