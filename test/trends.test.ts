import { describe, expect, it } from 'vitest'
import { compute } from './support/compute'
import { buildFigure } from '../src/figure/build'
import { tableRows } from '../src/project/csv'
import { IN_KEYS } from '../src/engine/experiment/words'
import { resultWarnings } from '../src/engine/measure/questions'
import { fitTrend } from '../src/engine/measure/trend/fit'

const X = [1, 2, 4, 8, 16]
const exactly = (law, error = undefined) =>
  X.map((x) => ({ value: law(x), error: error && error * Math.abs(law(x)) }))
const kinds = ({ warnings }) => warnings.map(({ kind }) => kind)

describe('a fit across a sweep', () => {
  it.each([
    ['power-law', (x) => 0.5 + 3 * x ** -0.25, 3, -0.25],
    ['exponential', (x) => 0.5 - 2 * Math.exp(0.1 * x), -2, 0.1],
    ['linear', (x) => 0.5 + 1 - 0.3 * x, 1, -0.3],
  ])('recovers a %s above its baseline', (law, curve, prefactor, slope) => {
    const trend = fitTrend(X, exactly(curve), { law, baseline: 0.5 })
    expect(trend).toMatchObject({ prefactor: expect.closeTo(prefactor, 10), chiSquared: NaN, warnings: [] })
    expect(trend.slope).toEqual({ value: expect.closeTo(slope, 10) })
    expect(trend.at(3)).toBeCloseTo(curve(3), 10)
  })

  it('weighs by the errors, as the normal equations do', () => {
    const measured = [1, 3, 4].map((value, i) => ({ value, error: [1, 1, 0.5][i] }))
    const { slope, prefactor, chiSquared } = fitTrend([0, 1, 2], measured, { law: 'linear', isNoisy: true })
    const solved = [30 / 21, Math.sqrt(6 / 21), 25 / 21, 4 / 21]
    expect([slope.value, slope.error, prefactor, chiSquared]).toEqual(
      solved.map((one) => expect.closeTo(one, 12)),
    )
  })

  it('describes the rate itself, given its logarithms', () => {
    const trend = fitTrend(
      X,
      exactly((x) => 2 - 900 * x),
      { law: 'exponential', isLogarithm: true },
    )
    expect([trend.slope.value, trend.at(1)]).toEqual([expect.closeTo(-900), expect.closeTo(-898)])
  })

  it('says when the law fails, or points are left out', () => {
    const [law, bent] = ['power-law', (x) => 1 + 1 / x]
    expect(kinds(fitTrend(X, exactly(bent, 1e-3), { law, isNoisy: true }))).toEqual(['poor-trend'])
    expect(kinds(fitTrend(X, exactly(bent, 0.2), { law, isNoisy: true }))).toEqual([])
    expect(kinds(fitTrend(X, exactly(bent), { law }))).toEqual(['drifting-trend'])
    expect(kinds(fitTrend(X, exactly(bent), { law, baseline: 1.1 }))).toContain('trend-left-out')
    expect(kinds(fitTrend([1], [{ value: 1 }], { law }))).toEqual(['no-trend'])
  })
})

describe('the walls left by cooling', () => {
  const cooling = (chart, sweep = {}) => ({
    model: { theta: '2/atanh(t)', delta: 1, clamped: true },
    initial: { x0: 1 },
    time: { end: 1, samples: 2 },
    stochastic: { spins: 1e6, trajectories: 32, seed: 1 },
    sweep: { stretch: [1e3, 1e4, 1e6, 1e7], ...sweep },
    charts: [{ view: 'summary', quantities: ['walls'], ...chart }],
  })
  const records = (result, table) => {
    const [header, ...rows] = tableRows(result, table)
    return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))
  }

  it('fall with the exponent −1/4 along each curve, in the tables and on the chart', () => {
    const result = compute(cooling({ trend: 'power-law' }, { delta: [1, 16] }))
    const trends = records(result, 'trends')
    expect(Object.keys(trends[0]).join()).toBe(
      'delta,method,name,against,law,slope,slope_sem,prefactor,chi_squared',
    )
    expect(trends.map(({ delta, method }) => `${delta} ${method}`)).toEqual([
      '1 stochastic',
      '1 macroscopic',
      '16 stochastic',
      '16 macroscopic',
    ])
    for (const { delta, name, against, slope, slope_sem = 1e-5, prefactor } of trends) {
      expect([name, against]).toEqual(['final_walls', 'stretch'])
      expect(Math.abs(slope + 0.25) / slope_sem).toBeLessThan(4)
      expect(prefactor * delta ** 0.25).toBeCloseTo(0.3457, 2)
    }
    const named = records(result, 'results').filter(({ name }) => name === 'final_walls_trend_slope')
    expect(named.map(({ value, stretch }) => [value, stretch])).toEqual(
      trends.map(({ slope }) => [slope, undefined]),
    )

    const { marks, tables, warnings } = buildFigure(result.experiment.charts[0], result)
    const [line] = marks.filter(({ name }) => name.key === 'stochastic trend')
    expect(line.y[0]).toBeCloseTo(trends[0].prefactor * line.x[0] ** trends[0].slope, 12)
    expect([tables[0].rows.length, warnings]).toEqual([4, []])
  })

  it('are not fitted by a fit in time, which is said', () => {
    const result = compute({
      ...cooling({ fit: 'power-law' }, { stretch: [1, 2] }),
      methods: ['macroscopic'],
    })
    const [{ warning }] = resultWarnings(result, IN_KEYS)
    expect(warning).toMatchObject({ kind: 'fit-on-summary', remedy: { chart: { trend: 'power-law' } } })
    expect(buildFigure(result.experiment.charts[0], result).warnings[0].warning).toEqual(warning)
  })
})
