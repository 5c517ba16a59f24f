// What a referee would object to.
import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart } from '../engine/experiment/charts'
import { exampleExperiment } from '../engine/gallery'
import { printMeasured } from '../engine/print'
import { buildFigure } from './build'
import { layOut } from './draw/page'
import { rangesOf } from './draw/ranges'

const figure = (settings, result) => buildFigure(newChart(settings), result)
const markOf = ({ marks }, key) => marks.find(({ name }) => name.key === key)
const labels = ({ legend }) => legend.map(({ label }) => label)

describe('the distribution of work', () => {
  const pushed = compute({
    methods: ['stochastic'],
    model: {
      theta: 0.7,
      delta: 0.5,
      force: [
        [0, 0],
        [10, 0],
        [20, 0.02],
      ],
    },
    initial: { equilibrium: 'both' },
    time: { end: 20, samples: 41 },
    stochastic: { spins: 1e6, trajectories: 64, snapshots: 3, seed: 3 },
  })

  it('shows two narrow peaks clear of the frame, and wider than a line', () => {
    const drawn = figure({ view: 'work' }, pushed)
    const [{ x, y }, [low, high]] = [markOf(drawn, 'stochastic'), rangesOf(drawn).x]
    const share = (length) => length / (high - low)
    expect(Math.min(share(x[0] - low), share(high - x.at(-1)))).toBeGreaterThan(0.04)
    expect(Math.min(y[1], y.at(-2))).toBeGreaterThan(0)
    expect(Math.min(share(x[2] - x[1]), share(x.at(-2) - x.at(-3)))).toBeGreaterThan(0.01)
  })

  it('is a spike where no work has been done', () => {
    const drawn = figure({ view: 'work', at: 10 }, pushed)
    expect(drawn.marks.map(({ x, y }) => [...x, ...y])).toEqual([[0, 0, 0, 1]])
    expect([drawn.y.label, ...labels(drawn)]).toEqual(['Share of trajectories', 'Simulation: all at W = 0'])
  })

  it('has its warning in the caption, without the advice, and no sentence in the figure', () => {
    const drawn = figure({ view: 'work' }, pushed)
    const { caption, texts } = layOut(drawn, { heading: false })
    expect(caption).toContain('A few trajectories dominate')
    expect(caption).not.toContain('Set ')
    for (const { glyphs } of texts) expect(glyphs.map(({ text }) => text).join('').length).toBeLessThan(25)
  })
})

describe('a law', () => {
  const theory = compute({ ...exampleExperiment('figure-9ab'), methods: ['averaged'] })

  it('ends where its range does', () => {
    const drawn = figure({ quantities: ['amplitude'], overlays: ['linear-decay', 'random-decay'] }, theory)
    const [linear, random] = ['linear-decay', 'random-decay'].map((key) =>
      markOf(drawn, key).y.filter(Number.isFinite),
    )
    expect(Math.min(...linear)).toBeCloseTo(0.37 / 2, 1)
    expect(Math.max(...random)).toBeCloseTo(0.37 * 2, 1)
  })

  it('that holds nowhere says so in the legend', () => {
    const drawn = figure({ quantities: ['amplitude'], overlays: ['critical-decay'] }, theory)
    expect(labels(drawn)).toContain('Near-critical decay, outside its range')
  })

  it('along a sweep is named, wherever another takes over', () => {
    const result = compute({
      methods: ['averaged'],
      model: { delta: 0.05 },
      initial: { x0: 0.02, r: 0 },
      time: { end: 100, samples: 201 },
      sweep: { theta: [1, 1.02, 1.5, 2] },
    })
    const drawn = figure({ view: 'summary', summary: 'rate', quantities: ['amplitude'] }, result)
    expect(labels(drawn)).toEqual(['Averaged', 'Near-critical decay', 'Random-spin decay'])
  })
})

describe('a quench at t = 0', () => {
  const quench = (more) =>
    compute({
      methods: ['averaged'],
      model: {
        theta: [
          [0, 1.5],
          [0, 0.8],
        ],
        delta: 0.1,
      },
      initial: { x0: 1e-6, r: 1e-6 },
      time: { end: 150, samples: 301 },
      ...more,
    })

  it('gets no axis for θ', () => expect(figure({}, quench()).right).toBeUndefined())

  it('has a fit whose window is in the legend, and whose growth is no negative rate', () => {
    const drawn = figure(
      { quantities: ['c1'], fit: 'exponential', fit_from: 50, fit_to: 150 },
      quench({ model: { theta: 0.8, delta: 0.1 } }),
    )
    expect(labels(drawn)).toEqual(['Averaged', 'Fit to averaged, t = 50 to 150'])
    expect(drawn.marks.map(({ kind }) => kind)).toEqual(['line', 'line'])
    expect(layOut(drawn).caption).toMatch(/growth rate 0\.0\d+\./)
    expect(drawn.tables[0].rows[0][1]).toMatch(/^0\.0\d+ \(growth\)$/)
  })

  it('grows at positive rates along a sweep', () => {
    const swept = quench({ model: { delta: 0.1 }, sweep: { theta: [0.8, 0.9] } })
    const drawn = figure({ view: 'summary', summary: 'rate', quantities: ['c1'], fit_from: 50 }, swept)
    expect(drawn.y.label).toBe('Growth rate per unit t, from C₁')
    for (const { y } of drawn.marks) expect(Math.min(...y)).toBeGreaterThan(0)
  })
})

it('an error that is only rounding is left out', () => {
  expect([printMeasured(0.25, 1e-17), printMeasured(0.25, 1e-9)]).toEqual([
    '0.25',
    '0.2500000000 ± 0.0000000010',
  ])
})
