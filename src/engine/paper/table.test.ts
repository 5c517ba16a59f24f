import { describe, expect, test } from 'vitest'
import { expandPoints } from '../experiment/point'
import { sampleTimes } from '../experiment/samples'
import { exampleExperiment } from '../gallery'
import { simulate } from '../stochastic/simulate'
import { solveTheory } from '../theory/registry'
import { CLAIMS } from './claims'
import { paperMarkdown } from './markdown'
import { paperTable } from './table'

/** An example's macroscopic solution, and its simulation if a size is given. */
function resultOf(example, size) {
  const published = exampleExperiment(example)
  const experiment = { ...published, stochastic: { ...published.stochastic, ...size } }
  const points = expandPoints(experiment).map((point) => ({
    t: sampleTimes(point),
    series: [solveTheory('macroscopic', point), ...(size ? [simulate(point)] : [])],
  }))
  return { experiment, points }
}

describe('the table of the paper’s numbers', () => {
  const examples = [...new Set(CLAIMS.map(({ example }) => example))]
  const rows = paperTable(Object.fromEntries(examples.map((example) => [example, resultOf(example)])))

  test.each([
    ['3', 'Collapse', 80.09, 0.03],
    ['4a', 'Rest', 0.122, 0.003],
    ['4b', 'Rest', 0.243, 0.003],
    ['5', 'Prefactor', 0.1, 0.1],
    ['7', 'Rest', 0.99, 0.003],
    ['8ab', 'Random-spin decay', 0.01 / 0.95, 0.03],
    ['9ab', 'Linear decay', 0.02 / Math.PI, 0.03],
    ['9ab', 'Random-spin decay', 0.01 / 0.37, 0.03],
  ])('Figure %s, %s: the formula gives %f, and macroscopic is near', (figure, name, expected, near) => {
    const row = rows.find((one) => one.figure === figure && one.name.includes(name))
    expect(Math.abs(row.formula / expected - 1)).toBeLessThan(0.002)
    expect(Math.abs(row.macroscopic / row.formula - 1)).toBeLessThan(near)
  })

  test('Figure 5 decays at the rate of the averaged equation about its C₁ ≈ 0.19, which is below δ', () => {
    const { macroscopic } = rows.find(({ figure, name }) => figure === '5' && name.includes('Decay'))
    const rate = (0.1 * (1 + 0.19 ** 2)) / (0.995 * Math.cosh(0.38 / 0.995) ** 2)
    expect(Math.abs(macroscopic / rate - 1)).toBeLessThan(0.02)
  })

  test('Figure 7 decays ten times as fast as its caption says', () => {
    const [rate, prefactor] = rows.filter(({ figure, how }) => figure === '7' && how.includes('fit'))
    expect(rate.formula * 1e5).toBeCloseTo(4.36, 2)
    expect(rate.macroscopic * 1e5).toBeCloseTo(4.93, 2)
    expect(prefactor.macroscopic).toBeCloseTo(0.042, 3)
  })

  test('has a row for each claim, and an even Markdown table', () => {
    expect(rows).toHaveLength(CLAIMS.length)
    const lines = paperMarkdown(rows)
      .split('\n')
      .filter((line) => line.startsWith('|'))
    expect(lines).toHaveLength(CLAIMS.length + 2)
    expect(new Set(lines.map((line) => line.length)).size).toBe(1)
    expect(lines.join()).toMatch(/\| 4\.36\de-5 +\| 4\.9\d\de-5 /)
  })
})

test('the 1/N shift explains why the ring of Figure 4a settles below the macroscopic solution', () => {
  // At the published 1000 the shift is itself only about five standard errors.
  const result = resultOf('figure-4a', { trajectories: 4000 })
  for (const point of expandPoints(result.experiment)) {
    result.points[point.index].series.push(solveTheory('linear-noise', point))
  }
  const [{ macroscopic, linearNoise, simulation }] = paperTable({ 'figure-4a': result })
  expect(result.experiment.methods).toContain('linear-noise')
  expect(macroscopic - simulation.value).toBeGreaterThan(5 * simulation.error)
  expect(Math.abs(linearNoise - simulation.value)).toBeLessThan(3 * simulation.error)
})

test('a simulation gets an error and its size, and one that is unfinished is left out', () => {
  const result = resultOf('figure-5', { spins: 2e4, trajectories: 32 })
  const rows = paperTable({ 'figure-5': result })
  expect(rows).toHaveLength(2)
  for (const { simulation, macroscopic } of rows) {
    expect(Math.abs(simulation.value - macroscopic)).toBeLessThan(4 * simulation.error)
  }
  expect(paperMarkdown(rows)).toMatch(/\| 0\.\d+ ± 0\.0+\d\d +\| 2e4 × 32 /)
  result.points[0].series[1].state = 'partial'
  expect(paperTable({ 'figure-5': result })[0].simulation).toBeUndefined()
  expect(paperMarkdown(paperTable({}))).not.toContain('|')
})
