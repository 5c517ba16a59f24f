import { expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { chartsOf, newChart } from '../engine/experiment/charts'
import { tableRows } from '../project/csv'
import { buildFigure } from './build'
import { rangesOf } from './draw/ranges'

const markOf = ({ marks }, key) => marks.find(({ name }) => name.key === key)

const quench = compute({
  methods: ['stochastic', 'linear-noise'],
  model: { theta: 0.8, delta: 0.5 },
  time: { end: 40, samples: 81 },
  stochastic: { spins: 1e4, trajectories: 32, seed: 1 },
})

it('shades the band of linear noise by default, and ends it where the theory fails', () => {
  const figure = buildFigure(chartsOf(quench.experiment)[0], quench)
  const [simulation, theory] = quench.points[0].series
  const until = theory.provenance.holds_until
  expect(markOf(figure, 'stochastic').error).toBe(simulation.columns.x_sd)
  const { x, y, error } = markOf(figure, 'linear-noise')
  expect(error).toBe(theory.columns.x_sd)
  expect([...y].map(Number.isFinite)).toEqual([...x].map((t) => t <= until))
  expect(figure.key).toEqual([
    expect.stringMatching(/^Error bars.*deviation/),
    expect.stringMatching(/^Band.*deviation/),
  ])
  expect(figure.remarks.join()).toContain('holds only until')
})

it('keeps a runaway spread from stretching the axis', () => {
  const [simulation, theory] = quench.points[0].series.map(({ columns }) =>
    Math.max(...columns.x_sd.filter(Number.isFinite)),
  )
  const [, top] = rangesOf(buildFigure(newChart({ quantities: ['x_sd'] }), quench)).y
  expect(top).toBeGreaterThan(simulation)
  expect(top).toBeLessThan(theory)
})

it('sets a sweep’s cumulants beside the exact ring’s, in the chart and in the table alike', () => {
  const result = compute({
    methods: ['stochastic'],
    model: { delta: 1 },
    initial: { equilibrium: 'both' },
    time: { end: 20, samples: 21 },
    stochastic: { spins: 100, trajectories: 64, seed: 1 },
    sweep: { theta: [0.8, 1.2] },
  })
  const chart = newChart({ view: 'summary', summary: 'mean', quantities: ['binder'] })
  const figure = buildFigure(chart, result)
  const rows = [...tableRows(result, 'summary', chart)].slice(1).map((row) => row.slice(5, 8))
  const exact = markOf(figure, 'exact').y
  expect([...markOf(figure, 'stochastic').y]).toEqual(rows.map(([mean]) => mean))
  expect([exact[0], exact.at(-1)]).toEqual(rows.map((row) => row[2]))
  for (const [mean, error, expected] of rows) expect(Math.abs(mean - expected)).toBeLessThan(4 * error)
})

it('says why one trajectory has no spread', () => {
  const result = compute({
    ...quench.experiment,
    methods: ['stochastic'],
    stochastic: { spins: 100, trajectories: 1, seed: 1 },
  })
  expect(buildFigure(newChart({ quantities: ['x_sd'] }), result).missing.cause).toContain('two trajectories')
})
