import { describe, expect, test } from 'vitest'
import { sampleTimes } from '../experiment/point'
import { simulate } from '../stochastic/simulate'
import { pointWith, solved } from '../theory/cases.test-support'
import { distanceFrom } from './distance'
import { fitSeries } from './fit'
import { summarise } from './summary'

const ALL = { from: 0, to: Infinity }
const seriesOf = (columns) => ({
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
    const fit = fitSeries(point, t, { columns: { amplitude } }, { law, quantity: 'amplitude', window: ALL })
    expect(fit.rate).toBeCloseTo(0.25, 9)
    expect(fit.prefactor).toBeCloseTo(3, 9)
    expect(fit.at(4)).toBeCloseTo(curve(4), 9)
    expect(fit.window.to).toBe(t[899_999])
    expect(fit.error).toBeUndefined()
    expect(fit.note).toMatch(/no sampling error/)
  })

  test('is undefined without three samples, or without the quantity', () => {
    const series = solved('fast-spin', { x0: 0.3, end: 10, samples: 11 })
    const fit = (quantity, window) =>
      fitSeries(series.point, series.t, series, { law: 'linear', quantity, window })
    expect(fit('x', { from: 3, to: 5 })).toBeDefined()
    expect(fit('x', { from: 3, to: 4 })).toBeUndefined()
    expect(fit('x', { from: 20, to: 4 })).toBeUndefined()
    expect(fit('amplitude', ALL)).toBeUndefined()
  })

  test.each([
    ['(b5d)', 'exponential', 'amplitude', { theta: 0.95, delta: 0.01, x0: 0.1, end: 400 }, 0],
    ['(b1c)', 'exponential', 'offset', { theta: 0.999, delta: 0.02, x0: 0.07, r: 0.05, end: 150 }, 0],
    ['(b3bb)', 'linear', 'amplitude', { theta: 0.1, delta: 0.01, x0: 2, end: 150 }, 0],
    ['(b5b)', 'exponential', 'amplitude', { theta: 0.6, delta: 0.01, x0: 0.92, r: 0.907, end: 1e4 }, 3000],
    ['(b1a)', 'exponential', 'x', { theta: 0.998, delta: 0.5, x0: -0.1, r: -0.1, end: 3000 }, 1500],
    ['(b1a)', 'exponential', 'c1', { theta: 1.005, delta: 0.5, x0: 0.01, r: 0.01, end: 1000 }, 100],
    ['(b1a)', 'power-law', 'c1', { theta: 1, delta: 0.5, x0: 0.3, r: 0.3, end: 1e5 }, 1e4],
    ['(5.8b)', 'power-law', 'c1', { theta: 0.05, delta: 0.1, x0: 0.5, r: 0.5, end: 5000 }, 2000],
    ['instability', 'exponential', 'x', { theta: 0.5, delta: 0.5, x0: 1e-12, end: 40 }, 20],
  ])('of macroscopic is within 2%% of the prediction %s (%s, %s)', (label, law, quantity, values, from) => {
    const series = solved('macroscopic', values)
    const { rate, predicted } = fitSeries(series.point, series.t, series, {
      law,
      quantity,
      window: { from, to: Infinity },
    })
    expect(predicted.label).toContain(label)
    expect(Math.abs(rate / predicted.rate - 1)).toBeLessThan(0.02)
  })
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
      const point = pointWith({ ...values, trajectories })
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
    expect(summarise('distance', {}, [], theory, { quantity: 'x', reference: simulation })).toEqual({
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
