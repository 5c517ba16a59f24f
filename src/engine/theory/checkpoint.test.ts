import { describe, expect, test } from 'vitest'
import { pointWith } from './cases.test-support'
import { solveTheory } from './registry'

const start = { theta: 0.37, delta: 0.1, x0: 0.25, r: 0.2, end: 500, samples: 101 }
const stopAt = (time) => ({ keepGoing: (t) => t < time })
const reached = ({ columns }) => columns.x.filter(Number.isFinite).length

describe('a solution that is stopped at every chance', () => {
  const cycles = Array.from({ length: 40 }, (_, i) => [50 * Math.ceil(i / 2), i % 4 < 2 ? 3 : 0.6])

  test.each([
    [
      'a growing cutoff that gives way to sine modes',
      'macroscopic',
      { r: 0, delta: 0.02, end: 2000 },
      /sine/,
    ],
    ['a cutoff of the user’s', 'macroscopic', { cutoff: 30, profileSamples: [0, 50, 100] }, /cutoff at n/],
    ['a stiff hierarchy', 'macroscopic', { theta: 0.1, delta: 1000 }, /Radau/],
    ['steppers that take turns', 'macroscopic', { theta: 0.25, delta: 1, end: 2000 }, /Radau/],
    [
      'jumps and a note on them',
      'macroscopic',
      { theta: cycles, delta: 1, r: 0, x0: 1e-11, end: 1000 },
      /noise/,
    ],
    ['an escape', 'macroscopic', { x0: 1e-9, r: 0, delta: 0.02, escapeThreshold: 0.5 }, /"escapeTime":\d/],
    ['many samples in each step', 'averaged', { end: 1e5, samples: 20_001 }, /Radau/],
    ['a change of form', 'low-temperature', { theta: 0.1, x0: 1, end: 100, samples: 20_001 }, /DOP853/],
    ['an early end', 'low-temperature', { theta: 0.1, r: 0, end: 5, samples: 20_001 }, /R reaches 0/],
    ['a stiff covariance', 'linear-noise', { theta: 0.9, delta: 100, end: 50 }, /Radau/],
    [
      'switches that add up',
      'linear-noise',
      { theta: 0.8, x0: 0.6, r: 0.7, spins: 500, end: 1e10 },
      /switched/,
    ],
    [
      'a spread that ends it',
      'linear-noise',
      { x0: 0.5, r: 0, delta: 0.02, escapeThreshold: 1e-3 },
      /ends at/,
    ],
    ['no spins', 'fast-spin', { theta: 0.9, delta: 100 }, /DOP853/],
  ])('ends with the bytes of an unbroken one: %s', (_name, method, values, sign) => {
    const point = pointWith({ ...start, ...values })
    const whole = solveTheory(method, point)
    expect(JSON.stringify({ ...whole, columns: {} })).toMatch(sign)
    let [series, stops] = [undefined, -1]
    do {
      series = solveTheory(method, point, { earlier: series, keepGoing: () => false })
      stops++
    } while (series.state === 'partial')
    expect(stops).toBeGreaterThan(2)
    expect(series).toEqual(whole)
  })
})

describe('going on from an earlier series', () => {
  const point = pointWith({ ...start, end: 2000, profileSamples: [10, 40] })
  const whole = solveTheory('macroscopic', point)
  const half = solveTheory('macroscopic', point, stopAt(1000))

  test('starts where it stopped, and leaves the earlier series as it was', () => {
    const [times, copy] = [[], structuredClone(half)]
    solveTheory('macroscopic', point, { earlier: half, keepGoing: (t) => times.push(t) })
    expect(times[0]).toBeGreaterThan(1000)
    expect(half).toEqual(copy)
  })

  test('works from a series that was taken on the way', () => {
    let taken
    const keepGoing = (t, soFar) => (taken = t < 700 ? structuredClone(soFar()) : taken)
    expect(solveTheory('macroscopic', point, { keepGoing })).toEqual(whole)
    expect(taken.state).toBe('partial')
    expect(solveTheory('macroscopic', point, { earlier: taken })).toEqual(whole)
  })

  test.each([
    ['no checkpoint', undefined],
    ['another solver’s checkpoint', { ...half.checkpoint, version: 0, y: half.checkpoint.y.map(() => 0) }],
    ['a checkpoint with other modes', { ...half.checkpoint, basis: 'modes', y: new Float64Array(7) }],
  ])('keeps its samples until they are overtaken if it has %s', (_name, checkpoint) => {
    const again = solveTheory('macroscopic', point, { earlier: { ...half, checkpoint }, ...stopAt(100) })
    expect(again.checkpoint.sample).toBeLessThan(reached(half) / 2)
    expect([again.columns, again.profile]).toEqual([half.columns, half.profile])
    expect(solveTheory('macroscopic', point, { earlier: again })).toEqual(whole)
  })
})
