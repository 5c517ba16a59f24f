import { describe, expect, test } from 'vitest'
import { vanishingForce } from '../../equilibrium/wells'
import { loadingRate } from '../../experiment/force'
import { rowOf } from '../../result'
import { sampleTimes } from '../../experiment/samples'
import { simulate } from '../../stochastic/simulate'
import { pointWith, solved } from '../../theory/cases.test-support'
import { summarise } from '../asking.test-support'
import {
  escapeSlope,
  escapeStatistics,
  escapeTime,
  medianEscapeForce,
  predictedEscapeSlope,
} from './statistics'

const statisticsOf = (time, well) =>
  escapeStatistics({ time: Float64Array.from(time), well: Float64Array.from(well) })

describe('escape statistics', () => {
  test('count those that remain as later than any, and leave out the unfinished', () => {
    const found = statisticsOf([30, NaN, 4, NaN, 100, NaN], [1, 0, -1, NaN, 1, 0])
    expect(found).toMatchObject({
      count: 5,
      positive: 2,
      negative: 1,
      remaining: 2,
      median: 100,
      error: undefined,
    })
    expect([...found.times]).toEqual([4, 30, 100])
    expect(found.interval[1]).toBe(Infinity)
  })

  test('have no median until more than half have escaped', () => {
    expect(statisticsOf([5, NaN], [1, 0]).median).toBeNaN()
    expect(statisticsOf([NaN], [NaN])).toMatchObject({ count: 0, median: NaN, error: undefined })
  })

  test('give an interval that holds the true median two times in three', () => {
    let state = 1
    const exponential = () => -Math.log((state = (state * 48271) % 2147483647) / 2147483647)
    const trials = 2000
    let held = 0
    for (let trial = 0; trial < trials; trial++) {
      const times = Array.from({ length: 100 }, exponential).map((time) => (time < 1.5 ? time : NaN))
      const [low, high] = statisticsOf(
        times,
        times.map((time) => Number(time > 0)),
      ).interval
      if (low < Math.LN2 && Math.LN2 < high) held++
    }
    expect(Math.abs(held / trials - 0.683)).toBeLessThan(4 * Math.sqrt((0.683 * 0.317) / trials))
  })
})

describe.each([
  ['positive', 1],
  ['negative', -1],
])('escape to the %s well under a ramp', (escapeTo, side) => {
  const force = [
    [0, 0],
    [100, 0.3 * side],
  ]
  const values = {
    theta: 0.8,
    delta: 1,
    force,
    end: 100,
    samples: 2,
    x0: -0.71 * side,
    r: -0.71 * side,
    escapeThreshold: 0.6,
    escapeTo,
  }
  const forceOf = (point, series) => summarise('escape_force', point, sampleTimes(point), series, {})

  test.each(['exact', 'split', 'multispin', 'modes'])(
    'comes when and where the samples show it under %s',
    (algorithm) => {
      const point = pointWith({
        ...values,
        samples: 2001,
        spins: 2000,
        trajectories: 5,
        keep: 5,
        seed: 1,
        algorithm,
      })
      const series = simulate(point)
      const { escapes, kept } = series.ensemble
      expect([...escapes.well]).toEqual([side, side, side, side, side])
      escapes.time.forEach((time, i) => {
        const shown = kept.t[rowOf(kept.c1, i).findIndex((c1) => side * c1 >= 0.6)]
        expect(shown - time).toBeGreaterThanOrEqual(0)
        expect(shown - time).toBeLessThan(2)
      })
      expect(forceOf(point, series).value).toBeCloseTo(0.003 * side * escapes.time.toSorted()[2], 12)
    },
  )

  test('comes at the macroscopic force on a large ring', () => {
    const point = pointWith({ ...values, spins: 1e9, trajectories: 64, seed: 1 })
    const [simulated, macroscopic] = [simulate(point), solved('macroscopic', values)].map((one) =>
      forceOf(point, one),
    )
    expect(side * macroscopic.value).toBeGreaterThan(vanishingForce(0.8))
    expect(simulated.error).toBeLessThan(1e-4)
    expect(Math.abs(simulated.value - macroscopic.value)).toBeLessThan(4 * simulated.error)
  })

  test('counts a ring that remains as needing a stronger force', () => {
    const escapes = {
      time: Float64Array.of(10, NaN, 50, 20, NaN),
      well: Float64Array.of(side, 0, side, side, 0),
    }
    expect(medianEscapeForce(pointWith(values), escapes).value).toBeCloseTo(0.15 * side, 12)
    expect(loadingRate(pointWith({ ...values, end: 500 }))).toBeCloseTo(0.003, 12)
  })
})

describe('escape from x = 0', () => {
  const values = { theta: 0.5, delta: 0.5, end: 40, samples: 401, escapeThreshold: 0.5 }

  test('takes a median time that grows with ln N as predicted, to either well alike', () => {
    const runs = [300, 3000, 30_000].map((spins) => {
      const point = pointWith({ ...values, spins, trajectories: 300, seed: spins })
      return { spins, ...escapeStatistics(simulate(point).ensemble.escapes) }
    })
    const { value, error } = escapeSlope(runs)
    expect(error / value).toBeLessThan(0.07)
    expect(Math.abs(value - predictedEscapeSlope(pointWith(values)))).toBeLessThan(4 * error)
    for (const { positive, negative } of runs)
      expect(Math.abs(positive - negative)).toBeLessThan(4 * Math.sqrt(300))
  })

  test('comes at the macroscopic time once the start outweighs the fluctuations', () => {
    const start = { ...values, x0: -0.1, end: 10, spins: 1e5, trajectories: 64 }
    const point = pointWith(start)
    const [simulated, macroscopic] = [simulate(point), solved('macroscopic', start)].map((series) =>
      summarise('escape', point, sampleTimes(point), series, {}),
    )
    expect(simulated.error).toBeLessThan(0.01 * macroscopic.value)
    expect(Math.abs(simulated.value - macroscopic.value)).toBeLessThan(4 * simulated.error)
  })

  test('never comes for a curve that stays', () => {
    const series = solved('averaged', { ...values, x0: 0.1 })
    expect(escapeTime(series.t, series, 0.5)).toBeNaN()
    expect(predictedEscapeSlope(pointWith({ theta: 1.2 }))).toBeUndefined()
  })
})
