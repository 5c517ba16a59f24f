import fc from 'fast-check'
import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import reference from '../../../test/reference/deterministic.json'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { METHOD_NAMES } from '../model/methods'
import { largestGap, pointWith, solved } from './cases.test-support'
import { solveTheory } from './registry'

const THEORIES = METHOD_NAMES.filter((name) => name !== 'stochastic')

describe('the reference tables', () => {
  const cases = reference.flatMap(({ spec, expected }, index) =>
    Object.entries(expected).map(([method, columns]) => ({ method, index, spec, columns })),
  )
  test.each(cases)('$method matches case $index', ({ method, spec, columns }) => {
    const series = solveTheory(method, expandPoints(parseExperiment(spec))[0])
    for (const [name, values] of Object.entries(columns)) {
      expect(largestGap(values, series.columns[name])).toBeLessThan(method === 'macroscopic' ? 1e-7 : 1e-6)
    }
  })
})

describe.each(THEORIES)('%s', (method) => {
  const start = { theta: 0.6, delta: 0.2, x0: 0.7, v0: 0.2, r: 0.3, end: 30 }

  test.each([
    { end: 0.07, samples: 8 },
    { end: 1e-11, samples: 5 },
    { end: 3, samples: 2 },
  ])('starts at x₀ and v₀, and fills every sample of %j', (grid) => {
    const { state, columns } = solved(method, { ...start, ...grid })
    expect(state).toBe('complete')
    expect(columns.x[0]).toBeCloseTo(0.7, 15)
    expect(columns.v[0]).toBe(0.2)
    for (const values of Object.values(columns))
      expect(values.filter(Number.isFinite)).toHaveLength(grid.samples)
  })

  test('is odd under x, v, r → −x, −v, −r', () => {
    const mirror = solved(method, { ...start, x0: -0.7, v0: -0.2, r: -0.3 }).columns.x.map((x) => -x)
    expect(largestGap(solved(method, start).columns.x, mirror)).toBeLessThan(1e-9)
  })

  test('gives the same values however many samples are asked for', () => {
    const many = solved(method, { ...start, samples: 1001 }).columns.x.filter((_, i) => i % 100 === 0)
    expect(many).toEqual(solved(method, { ...start, samples: 11 }).columns.x)
  })

  test('stops when asked, and keeps what it has', () => {
    const point = pointWith({ ...start, samples: 100_000 })
    const times = []
    const { state, columns } = solveTheory(method, point, { keepGoing: (t) => times.push(t) < 3 })
    const reached = columns.x.findIndex(Number.isNaN)
    expect(state).toBe('partial')
    expect(times).toHaveLength(3)
    expect(reached / point.samples).toBeCloseTo(times[2] / point.end, 3)
    expect(columns.x.subarray(0, reached)).toEqual(solveTheory(method, point).columns.x.subarray(0, reached))
  })

  test('finishes at the extremes of the allowed parameters', () => {
    const extremes = fc.record({
      theta: fc.constantFrom(1e-6, 0.01, 0.37, 1, 1e9),
      delta: fc.constantFrom(1e-9, 0.1, 1000, 1e9),
      x0: fc.constantFrom(0, 1e-9, -0.5, 50),
      v0: fc.constantFrom(0, 0.1),
      r: fc.constantFrom(0, 1e-9, 0.2, -0.9999, 1, -1),
      tolerance: fc.constantFrom(1e-2, 1e-10),
    })
    const finishes = (values) => {
      const { state, columns, notes } = solved(method, { ...values, end: 2, samples: 5 })
      expect(state).toBe('complete')
      expect(columns.x.every(Number.isFinite) || /R reaches 0|solution ends/.test(notes.join())).toBe(true)
    }
    fc.assert(fc.property(extremes, finishes), { seed: 1, numRuns: 30 })
  })
})

describe('a method says when it is outside its range', () => {
  test.each([
    ['averaged', { delta: 1 }, /δ = 1 /],
    ['critical', { theta: 0.5 }, /θ = 0.5 /],
    ['critical', { x0: 2 }, /The start/],
    ['composite', { theta: 1.5 }, /θ = 1.5 /],
    ['low-temperature', { theta: 0.9 }, /θ = 0.9 /],
    ['fast-spin', { delta: 1 }, /δ = 1 /],
    ['fast-spin', { theta: 0.2, r: 0.76 }, /relax more slowly/],
    ['fast-spin', { r: -0.5 }, /ignores the given correlations/],
  ])('%s at %j', (method, outside, note) => {
    const theta = method === 'low-temperature' ? 0.1 : 0.98
    const inside = { theta, delta: method === 'fast-spin' ? 40 : 0.1, x0: 0.2, r: 0.2 }
    expect(solved(method, inside).notes).toEqual([])
    const series = solved(method, { ...inside, ...outside })
    expect(series.state).toBe('complete')
    expect(series.notes).toEqual([expect.stringMatching(note)])
  })
})

test('the solvers use nothing whose last bit differs between JavaScript engines', () => {
  const inexact = /Math\.(?!(abs|min|max|sign|sqrt|floor|ceil|round|PI)\b)\w+|\w\)? \*\* /g
  const found = ['./', '../numerics/'].flatMap((name) => {
    const folder = new URL(name, import.meta.url)
    return readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.ts') && !/test|assembly|generated|cost/.test(file))
      .flatMap(
        (file) =>
          readFileSync(new URL(file, folder), 'utf8')
            .replace(/\/\/.*/g, '')
            .match(inexact) ?? [],
      )
  })
  expect(found).toEqual([])
})
