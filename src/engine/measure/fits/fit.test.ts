import { describe, expect, test } from 'vitest'
import { sampleTimes } from '../../experiment/samples'
import { bisect } from '../../numerics/bisect'
import { simulate } from '../../stochastic/simulate'
import { pointWith, solved } from '../../theory/cases.test-support'
import { summarise } from '../asking.test-support'
import { distanceFrom } from '../distance/index'
import { fitSeries } from './fit'

const ALL = { from: 0, to: Infinity }
const exponential = (series, quantity, window = {}) =>
  fitSeries(series.point, series.t, series, { law: 'exponential', quantity, window })
function simulated(values) {
  const point = pointWith(values)
  return { ...simulate(point), point, t: sampleTimes(point) }
}
const seriesOf = (columns) => ({
  method: 'macroscopic',
  columns: Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, Float64Array.from(values)]),
  ),
})

describe('a fit', () => {
  test.each([
    ['exponential', (t) => 3 * Math.exp(-0.25 * t)],
    ['linear', (t) => 3 - 0.25 * t],
    ['power-law', (t) => 3 * t ** -0.25],
  ])('recovers a law that is %s from a million samples with gaps', (law, curve) => {
    const point = pointWith({ end: 10, samples: 1e6 })
    const t = sampleTimes(point)
    const amplitude = t.map(curve).fill(NaN, 1000, 2000).fill(NaN, 900_000)
    const fit = fitSeries(
      point,
      t,
      { method: 'macroscopic', columns: { amplitude }, provenance: {} },
      { law, quantity: 'amplitude', window: ALL },
    )
    expect(fit.rate).toBeCloseTo(0.25, 9)
    expect(fit.prefactor).toBeCloseTo(3, 9)
    expect(fit.at(4)).toBeCloseTo(curve(4), 9)
    expect(fit.window.to).toBe(t[899_999])
    expect(fit.error).toBeUndefined()
    expect(fit.note).toMatch(/no sampling error/)
  })

  test('gives no rate without three samples, and nothing without the quantity', () => {
    const series = solved('fast-spin', { x0: 0.3, end: 10, samples: 11 })
    const fit = (quantity, window) =>
      fitSeries(series.point, series.t, series, { law: 'linear', quantity, window })
    expect(fit('x', { from: 3, to: 5 }).rate).toBeCloseTo((series.columns.x[3] - series.columns.x[5]) / 2, 12)
    expect(fit('x', { from: 3, to: 4 }).warning.cause).toMatch(/three samples/)
    expect(fit('x', { from: 20, to: 4 }).warning.cause).toMatch(/three samples/)
    expect(fit('amplitude', ALL)).toBeUndefined()
  })

  test.each([
    ['random-decay', 'exponential', 'amplitude', { theta: 0.95, delta: 0.01, x0: 0.1, end: 400 }, 0],
    [
      'critical-decay',
      'exponential',
      'offset',
      { theta: 0.999, delta: 0.02, x0: 0.07, r: 0.05, end: 150 },
      0,
    ],
    ['linear-decay', 'linear', 'amplitude', { theta: 0.1, delta: 0.01, x0: 2, end: 150 }, 0],
    [
      'well-decay',
      'exponential',
      'amplitude',
      { theta: 0.6, delta: 0.01, x0: 0.92, r: 0.907, end: 1e4 },
      3000,
    ],
    [
      'critical-relaxation',
      'exponential',
      'x',
      { theta: 0.998, delta: 0.5, x0: -0.1, r: -0.1, end: 3000 },
      1500,
    ],
    [
      'critical-relaxation',
      'exponential',
      'c1',
      { theta: 1.005, delta: 0.5, x0: 0.01, r: 0.01, end: 1000 },
      100,
    ],
    ['critical-relaxation', 'power-law', 'c1', { theta: 1, delta: 0.5, x0: 0.3, r: 0.3, end: 1e5 }, 1e4],
    [
      'zero-temperature-tail',
      'power-law',
      'c1',
      { theta: 0.05, delta: 0.1, x0: 0.5, r: 0.5, end: 5000 },
      2000,
    ],
    ['instability', 'exponential', 'x', { theta: 0.5, delta: 0.5, x0: 1e-12, end: 40 }, 20],
  ])('of macroscopic is within 2%% of the prediction %s (%s, %s)', (label, law, quantity, values, from) => {
    const series = solved('macroscopic', values)
    const { rate, predicted } = fitSeries(series.point, series.t, series, {
      law,
      quantity,
      window: { from, to: Infinity },
    })
    expect(predicted.law).toBe(label)
    expect(Math.abs(rate / predicted.rate - 1)).toBeLessThan(0.02)
  })
})

describe('a fit with no window', () => {
  const HOT = { theta: 1.5, delta: 0.1, x0: 0.3, r: 0.1 }
  // About x = 0, small motions go as exp(st), where (s² + 1)(s + 2δ) = 2δ/θ. The three roots add up to −2δ.
  const realRoot = bisect((s) => (s * s + 1) * (s + 0.2) - 0.2 / 1.5, -1, 0)
  const TRUE_RATE = (0.2 + realRoot) / 2

  test.each([20, 1])('ends before %i trajectories sink into their noise', (trajectories) => {
    const series = simulated({ ...HOT, end: 300, samples: 1001, spins: 2e5 / trajectories, trajectories })
    const { rate, window, narrowed, warning } = exponential(series, 'amplitude')
    // R starts 73 times above the noise, which leaves the rate an error of about 0.005.
    expect(Math.abs(rate - TRUE_RATE)).toBeLessThan(3 * 0.005)
    expect(window.to).toBeLessThan(Math.log(73) / TRUE_RATE)
    expect([narrowed, warning]).toEqual([true, undefined])
    expect(summarise('rate', series.point, series.t, series, { quantity: 'v', window: {} }).value).toBe(rate)
    expect(exponential(series, 'amplitude', ALL).warning.cause).toMatch(/lost in the noise/)
  })

  test.each([
    [2000, 16],
    [20_000, 16],
  ])(
    'has error bars that cover the true rate, for %i spins × %i',
    (spins, trajectories) => {
      const seeds = 150
      const values = { ...HOT, end: 70, samples: 141, spins, trajectories }
      const fits = Array.from({ length: seeds }, (_, seed) =>
        exponential(simulated({ ...values, seed }), 'amplitude'),
      )
      // Student's t with 15 degrees of freedom lies within 1 and 2 with these chances.
      for (const [errors, chance] of [
        [1, 0.667],
        [2, 0.936],
      ]) {
        const covered = fits.filter(({ rate, error }) => Math.abs(rate - TRUE_RATE) < errors * error).length
        expect(Math.abs(covered / seeds - chance)).toBeLessThan(
          3 * Math.sqrt((chance * (1 - chance)) / seeds),
        )
      }
      expect(fits.filter(({ warning }) => warning).length).toBeLessThan(0.03 * seeds)
    },
    60_000,
  )

  test('ends before a solution sinks into the solver’s error', () => {
    const values = { theta: 0.9, delta: 0.1, x0: 0.55, r: 0.53, samples: 1001 }
    const long = exponential(solved('macroscopic', { ...values, end: 10_000 }), 'x')
    const clean = exponential(solved('macroscopic', { ...values, end: 700 }), 'x', { from: 400, to: 700 })
    expect(long.rate / clean.rate).toBeCloseTo(1, 1)
    expect(long.window.to).toBeLessThan(1500)
  })

  test('does not take the drift of C₁ for an oscillation', () => {
    const values = { theta: 0.9, delta: 0.1, x0: 0.3, r: 0.1, end: 3000, samples: 1001 }
    const { window } = exponential(solved('macroscopic', values), 'amplitude')
    expect(window.to).toBeLessThan(60)
  })

  test.each([
    [
      'at rest',
      'x',
      { theta: 0.8, x0: 0.7104117834878703, r: 0.7104117834878703, end: 50 },
      /numerical error/,
    ],
    ['at rest', 'v', { theta: 0.8, x0: 0.7104117834878703, r: 0.7104117834878703, end: 50 }, /never differs/],
    ['swinging', 'x', { ...HOT, end: 100 }, /swings to both sides/],
    ['on a power law', 'x', { theta: 1, delta: 0.5, x0: 0.5, r: 0.5, end: 1000 }, /does not describe/],
  ])('gives no rate for a curve that is %s (%s), and says why', (_, quantity, values, reason) => {
    const series = solved('macroscopic', { delta: 0.1, ...values })
    expect(exponential(series, quantity)).toEqual({
      quantity: expect.any(String),
      warning: expect.objectContaining({ cause: expect.stringMatching(reason) }),
    })
    expect(summarise('rate', series.point, series.t, series, { quantity, window: {} }).value).toBeNaN()
  })

  test('warns instead where the window is given', () => {
    const series = solved('macroscopic', { theta: 1, delta: 0.5, x0: 0.5, r: 0.5, end: 1000 })
    expect(exponential(series, 'x', { from: 10, to: 1000 }).warning.cause).toMatch(/does not describe/)
  })
})

test('the predicted rate does not jump between laws with N or the seed', () => {
  const values = { theta: 0.6, delta: 0.1, x0: 0.3, end: 300, samples: 301, trajectories: 20 }
  const laws = [100, 135, 182, 246].flatMap((spins) =>
    [1, 2, 3].map((seed) => {
      const series = simulated({ ...values, spins, seed })
      return fitSeries(series.point, series.t, series, { law: 'linear', quantity: 'amplitude', window: ALL })
        .predicted
    }),
  )
  // The rings order early and fill both wells, so their mean C₁ is small although no ring is random.
  expect(laws).toEqual(Array(12).fill(undefined))
})

describe('the uncertainty from groups of trajectories', () => {
  const values = { theta: 1.5, delta: 0.1, x0: 0.5, end: 30, samples: 61, spins: 500, trajectories: 40 }

  test('matches the scatter between seeds, for a rate and for a mean', () => {
    const seeds = 200
    const runs = Array.from({ length: seeds }, (_, seed) => {
      const point = pointWith({ ...values, seed })
      return [point, sampleTimes(point), simulate(point)]
    })
    for (const [name, quantity] of [
      ['rate', 'amplitude'],
      ['mean', 'x'],
      ['final', 'c1'],
    ]) {
      const measured = runs.map((run) => summarise(name, ...run, { quantity, window: { from: 10, to: 30 } }))
      const mean = measured.reduce((sum, { value }) => sum + value, 0) / seeds
      const scatter = measured.reduce((sum, { value }) => sum + (value - mean) ** 2, 0) / (seeds - 1)
      const claimed = measured.reduce((sum, { error }) => sum + error ** 2, 0) / seeds
      // The logarithm of a sample variance has a standard error of √(2/n).
      expect(Math.abs(Math.log(claimed / scatter))).toBeLessThan(3.5 * Math.sqrt(2 / seeds))
    }
  })

  test('is said to be missing for one trajectory, and for C₂', () => {
    const fit = (trajectories, quantity) => {
      const point = pointWith({ ...values, trajectories, r: 0.8, spins: 1e5 })
      return fitSeries(point, sampleTimes(point), simulate(point), { law: 'linear', quantity, window: ALL })
    }
    expect(fit(2, 'x').error).toBeGreaterThan(0)
    for (const { error, note } of [fit(1, 'x'), fit(8, 'c2')]) {
      expect(error).toBeUndefined()
      expect(note).toMatch(/^No uncertainty/)
    }
  })
})

describe('a distance', () => {
  const theory = seriesOf({ x: [1, 4, -3, 5], c1: [0, 0, 0, 0] })
  const simulation = seriesOf({ x: [1, 1, 1, NaN], x_sem: [0, 0.5, 2, NaN] })

  test('covers the samples that both have, and counts standard errors where there are some', () => {
    const expected = {
      largest: 4,
      sample: 2,
      rms: Math.sqrt(25 / 3),
      inErrors: { largest: 6, sample: 1, rms: Math.sqrt(20) },
    }
    expect(distanceFrom(theory, simulation, 'x')).toEqual(expected)
    expect(distanceFrom(simulation, theory, 'x')).toEqual(expected)
    expect(
      summarise(
        'distance',
        {},
        [],
        { ...theory, method: 'averaged' },
        { quantity: 'x', reference: simulation },
      ),
    ).toEqual({
      value: 4,
      error: 2,
    })
  })

  test('is undefined where nothing can be compared', () => {
    expect(distanceFrom(theory, simulation, 'offset')).toBeUndefined()
    expect(distanceFrom(theory, seriesOf({ x: [NaN, NaN, NaN, NaN] }), 'x')).toBeUndefined()
    expect(distanceFrom(theory, theory, 'offset')).toEqual({ largest: 0, sample: 0, rms: 0 })
  })
})
