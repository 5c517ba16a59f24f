import { expect, test } from 'vitest'
import { estimateRun } from '../estimate'
import { parseExperiment } from '../experiment/parse'
import { pointWith, solved } from './cases.test-support'
import { theorySeconds } from './cost'

const start = { x0: 0.25, r: 0.2, samples: 2 }

// Steps are counted, where time would depend on the machine. An explicit one is forecast at 3 µs.
test.each([
  ['macroscopic', { theta: 0.37, delta: 1e-9, end: 1e4 }],
  ['macroscopic', { theta: 0.2, delta: 0.1, end: 2e4, tolerance: 1e-6 }],
  ['macroscopic', { theta: 0.6, delta: 0.1, end: 1e9 }],
  ['macroscopic', { theta: 0.9, delta: 0.01, end: 1e5 }],
  ['macroscopic', { theta: 2, delta: 0.1, end: 1e9 }],
  ['fast-spin', { theta: 0.9, delta: 100, end: 1e5 }],
])('the forecast for %s at %j is within a factor of 2.5 of its steps', (method, values) => {
  const { point, provenance } = solved(method, { ...start, ...values })
  const ratio = theorySeconds(method, point) / (3e-6 * provenance.steps)
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(2.5))
})

test.each([
  { theta: 0.37, delta: 0.1, end: 500 },
  { theta: 0.9, delta: 0.01, end: 1e7 },
  { theta: 1.2, delta: 0.01, x0: 0, r: 0, end: 1e4 },
])('the forecast for linear-noise at %j is within a factor of 3 of its steps and groups', (values) => {
  const { point, provenance } = solved('linear-noise', { ...start, ...values })
  const ratio =
    theorySeconds('linear-noise', point) / (provenance.steps * (7e-6 + 1.8e-8 * provenance.groups ** 2))
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(3))
})

const undamped = (end, more) => ({
  methods: ['macroscopic'],
  model: { theta: 0.37, delta: 1e-9 },
  initial: { x0: 0.25, r: 0.2 },
  time: { end },
  ...more,
})

test('an oscillation that is followed to t = 1e12 takes months, however many threads there are', () => {
  const days = (input) => estimateRun(parseExperiment(input), 64).seconds / 86_400
  expect(days(undamped(1e12))).toBeGreaterThan(60)
  expect(days(undamped(1e12))).toBeLessThan(365)
  expect(days(undamped(1e12, { methods: ['macroscopic', 'averaged'] }))).toBeCloseTo(days(undamped(1e12)))
})

test('the part of the time that is spent by some t never falls, and is finite at the extremes', () => {
  for (const method of ['macroscopic', 'averaged', 'fast-spin', 'critical', 'linear-noise']) {
    for (const values of [
      { theta: 1e-6, delta: 1e9, r: 1, cutoff: 1e6 },
      { theta: 1e9, delta: 1e-9, r: 0, cutoff: 3 },
      {
        theta: [
          [0, 2],
          [1e11, 2],
          [1e11, 0.1],
        ],
        delta: 1,
      },
    ]) {
      const point = pointWith({ ...start, ...values, end: 1e12 })
      const seconds = [0, 1, 1e6, 2e11, 1e12].map((until) => theorySeconds(method, point, until))
      expect(seconds[0]).toBe(0)
      expect(seconds.every(Number.isFinite)).toBe(true)
      expect(seconds).toEqual([...seconds].sort((a, b) => a - b))
    }
  }
})
