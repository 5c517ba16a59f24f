import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart } from '../engine/experiment/charts'
import { buildFigure, usableCharts } from './build'
import { layOut } from './draw/page'
import { rangesOf } from './draw/ranges'
import { figureToPdf } from './pdf'
import { orderedColour } from './style'
import { figureToSvg } from './svg'

const BASE = {
  title: 'Base',
  methods: ['critical'],
  model: { theta: 1.01, delta: 0.1 },
  initial: { x0: 0.25, r: 0 },
  time: { end: 10, samples: 41 },
}
const figure = (settings, changes = {}, others = []) =>
  buildFigure(
    newChart(settings),
    compute({ ...BASE, ...changes }),
    others.map((other) => compute({ ...BASE, ...other })),
  )
const labels = ({ legend }) => legend.map(({ label }) => label)
const captioned = (drawn) => layOut(drawn).caption

describe('labels', () => {
  const close = [0.999999, 1.000001, 1.00005]

  it.each([
    ['time', {}],
    ['potential', {}],
    ['summary', { delta: [0.1, 0.2, 0.3, 0.4] }],
  ])('in the %s view have the digits that tell values apart', (view, more) => {
    const drawn = figure({ view }, { sweep: { theta: close, ...more } })
    expect(labels(drawn).map((label) => Number(label.split('θ = ')[1]))).toEqual(close)
  })

  it('never round a typed value, and keep computed ones short', () => {
    expect(labels(figure({ view: 'potential' }, { sweep: { theta: [0.5, 0.9999999] } }))[1]).toBe(
      'θ = 0.9999999',
    )
    const sweep = { delta: { from: 0.1, to: 1, count: 3, scale: 'log' } }
    expect(labels(figure({}, { sweep }))[1]).toBe('Critical, δ = 0.31623')
  })

  it.each([
    [{ model: { theta: 0.99, delta: 0.1 } }, ['θ = 1.01', 'θ = 0.99']],
    [
      { model: { theta: 1.01, delta: 0.2 }, initial: { x0: 0.5 } },
      ['δ = 0.1, x₀ = 0.25', 'δ = 0.2, x₀ = 0.5'],
    ],
    [{ time: { end: 10, samples: 81 } }, ['samples = 41', 'samples = 81']],
    [{ title: 'Other' }, ['Base', 'Other']],
    [{}, ['1: Base', '2: Base']],
  ])('of overlaid experiments name what differs: %j', (other, expected) => {
    expect(figure({}, {}, [other]).marks.map(({ variant }) => variant.label)).toEqual(expected)
  })
})

describe('axes', () => {
  it.each([
    [7200, 7500],
    [6800, 6900],
    [7900, 8000],
  ])('are finite for values near underflow, from %d', async (...range) => {
    for (const log_y of [false, true]) {
      const drawn = figure(
        { quantities: ['amplitude'], x_range: range, log_y },
        { time: { end: 8000, samples: 801 } },
      )
      expect(figureToSvg(drawn).replace(/<style>.*/, '')).not.toMatch(/Infinity|NaN/)
      expect((await figureToPdf(drawn)).length).toBeGreaterThan(1000)
    }
  })

  it('on a log scale reach down to all that a closed form gives', () => {
    const drawn = figure({ quantities: ['amplitude'], log_y: true }, { time: { end: 1000, samples: 101 } })
    expect(rangesOf(drawn).y[0]).toBeLessThan(0.25 * Math.exp(-100))
  })

  it.each([
    [{ from: 1e-6, to: 0.1, count: 6, scale: 'log' }, true],
    [{ from: 0.1, to: 0.4, count: 4, scale: 'log' }, true],
    [[0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], true],
    [{ from: 0.001, to: 1, count: 6 }, false],
    [[0.1, 0.2, 0.35], false],
  ])('follow the spacing of the sweep %j, unless they are set', (delta, log) => {
    expect(figure({ view: 'summary' }, { sweep: { delta } }).x.log).toBe(log)
    expect(figure({ view: 'summary', log_x: !log }, { sweep: { delta } }).x.log).toBe(!log)
  })

  it('point to a curve that leaves them, or lies wholly beyond', () => {
    const pointers = (settings) => layOut(figure(settings)).plots[0].paths.filter(({ pointer }) => pointer)
    expect(pointers({})).toEqual([])
    expect(pointers({ x_range: [2, 3] })).toEqual([])
    for (const settings of [
      { y_range: [0, 1] },
      { y_range: [5, 6] },
      { x_range: [20, 30] },
      { x_range: [2.1, 2.2], y_range: [5, 6] },
      { view: 'phase', x_range: [5, 6] },
    ]) {
      expect(pointers(settings), JSON.stringify(settings)).toHaveLength(1)
    }
    expect(captioned(figure({ y_range: [0, 1] }))).toContain('beyond the axes')
  })

  it('show a schedule on the right, jumps and all', () => {
    const theta = [
      [2, 1.5],
      [2, 0.5],
      [18, 0.9],
    ]
    const drawn = figure({ time_axis: 'tau' }, { methods: ['macroscopic'], model: { theta, delta: 0.5 } })
    const { x, y } = drawn.marks.find(({ onRight }) => onRight)
    expect([[...x], [...y]]).toEqual([
      [0, 1, 1, 5],
      [1.5, 1.5, 0.5, 0.7],
    ])
    expect(rangesOf(drawn).right).toEqual([0.45, 1.55])
    expect(rangesOf(drawn).y[1]).toBeLessThan(0.5)
  })
})

describe('colour and line style', () => {
  const swept = { methods: ['macroscopic', 'critical'], sweep: { theta: [1.1, 0.9, 1] } }

  it('carry the order of the parameter, and the method', () => {
    const { marks } = figure({}, swept)
    expect(marks.map(({ style }) => style.colour)).toEqual(
      [2, 2, 0, 0, 1, 1].map((rank) => orderedColour(rank, 3)),
    )
    expect(marks.map(({ style }) => style.dash.length > 0)).toEqual([false, true, false, true, false, true])
  })

  it('and the label can be set for a method, a point or one curve', () => {
    const curves = [
      { curve: 'critical point 2', colour: '#112233', label: 'Mine' },
      { curve: 'critical', style: 'solid', label: 'Result 2' },
      { curve: 'point 2', colour: '#445566' },
    ]
    const drawn = figure({ curves }, swept)
    expect(drawn.marks.slice(2, 4).map(({ style }) => style.colour.light)).toEqual(['#445566', '#112233'])
    expect(drawn.marks[1].style.dash).toEqual([])
    expect(labels(drawn)).toEqual(['Macroscopic', 'Result 2', 'θ = 1.1', 'θ = 0.9', 'θ = 1', 'Mine'])
    expect(() => newChart({ curves: [{ curve: 'critical', colour: '"/><script>' }] })).toThrow()
  })
})

it('a caption says what the error bars mean', () => {
  const simulated = { methods: ['stochastic'], stochastic: { spins: 100, trajectories: 8, seed: 1 } }
  expect(captioned(figure({}, simulated))).toContain('one standard error')
  expect(captioned(figure({ bands: 'sd' }, simulated))).toContain('one standard deviation')
  expect(captioned(figure({ bands: 'none' }, simulated))).not.toContain('Error bars')
})

it('charts of points that a sweep has lost are not offered', () => {
  const charts = [[1], [2], [3], [2, 4], [5]].map((points) => newChart({ points }))
  const { experiment } = compute({ ...BASE, sweep: { delta: [0.1, 0.2] } })
  expect(usableCharts(charts, experiment)).toEqual([0, 1, 3])
  expect(usableCharts(charts.slice(4), experiment)).toEqual([0])
})

it('a PDF warns of the characters that it cannot set', async () => {
  const warnings = []
  for (const title of ['θ − δ, C₁', '雪 and 雨'])
    await figureToPdf(figure({ title }), {}, (text) => warnings.push(text))
  expect(warnings).toEqual([expect.stringContaining('雪 雨')])
})
