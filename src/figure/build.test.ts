import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart, OVERLAY_NAMES, VIEW_NAMES } from '../engine/experiment/charts'
import { parseExperiment } from '../engine/experiment/parse'
import { exampleExperiment } from '../engine/gallery'
import { METHODS } from '../engine/model/methods'
import { OBSERVABLE_NAMES } from '../engine/model/observables'
import { printMeasured } from '../engine/print'
import { buildFigure, overlaidResults } from './build'
import { layOut } from './draw/page'
import { scaleOf } from './draw/scale'
import { toggled } from './legend'
import { readingsAt } from './readout'
import { figureToSvg } from './svg'

const BASE = {
  title: 'Base',
  model: { theta: 0.6, delta: 0.2 },
  initial: { x0: 0.3, r: 0.1 },
  time: { end: 40, samples: 81 },
  stochastic: { spins: 400, trajectories: 32, seed: 1 },
}
const plain = compute(BASE)
const full = compute({
  ...BASE,
  title: 'Full',
  methods: ['stochastic', 'macroscopic', 'averaged', 'fast-spin'],
  stochastic: { ...BASE.stochastic, keep: 3, snapshots: 5 },
  profile: { times: [5, 20], length: 6 },
  escape: { threshold: 0.5 },
  sweep: { spins: [100, 400], theta: [0.5, 0.6] },
})

const pushed = compute({
  ...BASE,
  title: 'Pushed',
  methods: ['stochastic', 'macroscopic'],
  model: {
    theta: [
      [0, 1.1],
      [40, 0.5],
    ],
    delta: 0.5,
    drive_amplitude: 0.01,
  },
  initial: { equilibrium: 'both' },
  escape: { threshold: 0.5 },
  sweep: { stretch: [1, 1.5] },
})
const OF_PROTOCOLS = ['delay', 'loop', 'response', 'response-phase', 'work', 'free-energy']

const gathered = compute({
  title: 'Gathered',
  methods: ['stochastic'],
  model: { theta: 0.8, delta: 0.2 },
  initial: { equilibrium: 'both' },
  time: { end: 1600, samples: 5 },
  stochastic: { seed: 1, trajectories: 8 },
  spectrum: { from: 0 },
  switching: { threshold: 0.6 },
  sweep: { spins: [30, 1e8] },
})
const OF_GATHERED = [
  'spectrum',
  'autocorrelation',
  'peak-frequency',
  'quality-factor',
  'switching',
  'residence',
  'lifetimes',
]

const pulled = compute({
  ...BASE,
  title: 'Pulled',
  model: {
    theta: 0.8,
    delta: 1,
    force: [
      [0, 0],
      [40, 0.4],
    ],
  },
  initial: { equilibrium: 'negative' },
  escape: { threshold: 0.5, to: 'positive' },
  sweep: { stretch: [1, 2] },
})

const figure = (settings, result = plain, others = []) => buildFigure(newChart(settings), result, others)
const marksOf = ({ marks }, key) => marks.filter(({ name }) => name.key === key)
const [simulation, macroscopic] = plain.points[0].series

describe.each(VIEW_NAMES)('the %s view', (view) => {
  const source = view.startsWith('escape-force')
    ? pulled
    : OF_PROTOCOLS.includes(view)
      ? pushed
      : OF_GATHERED.includes(view)
        ? gathered
        : full

  it('draws under every switch, with symbols for the simulation and its own line for each theory', () => {
    for (const [i, quantity] of OBSERVABLE_NAMES.entries()) {
      const drawn = figure(
        {
          view,
          quantities: [quantity],
          log_x: i % 2 === 1,
          log_y: i % 3 === 1,
          time_axis: i < 3 ? 't' : 'tau',
          single_trajectories: true,
          overlays: [...OVERLAY_NAMES],
          fit: ['exponential', 'linear', 'power-law'][i % 3],
          summary: ['final', 'mean', 'rate', 'escape', 'distance', 'mean'][i],
        },
        source,
        [plain],
      )
      expect(drawn.missing).toBeUndefined()
      expect(JSON.stringify([drawn.tables, drawn.notes, drawn.legend])).not.toMatch(/NaN|undefined|Infinity/)
      expect(figureToSvg(drawn).replace(/<style>.*/, '')).not.toMatch(/NaN|undefined|Infinity/)
      const theories = full.experiment.methods.slice(1).filter((name) => marksOf(drawn, name).length > 0)
      for (const method of full.experiment.methods) {
        const dash = theories.indexOf(method) > 0 ? METHODS[method].style.dash : []
        for (const { kind, style, filled } of marksOf(drawn, method)) {
          if (kind === 'line') expect(style.dash).toEqual(dash)
          expect(style.symbol !== undefined).toBe(method === 'stochastic' && !filled)
        }
      }
    }
  })

  it('before any run either draws theory or says to run', () => {
    const drawn = figure({ view }, { experiment: source.experiment, points: [] })
    if (['bifurcation', 'potential', 'distribution'].includes(view))
      expect(layOut(drawn).plots[0].paths.length).toBeGreaterThan(0)
    else expect(drawn.missing.kind).toBe('not-run')
  })
})

it('draws a bound in place of a rate where there was no switch, and no closed form that misleads unsaid', () => {
  const rates = figure({ view: 'switching' }, gathered)
  const seen = (key) => [...marksOf(rates, key)[0].y].map(Number.isFinite)
  expect([seen('stochastic'), seen('upper-bound')]).toEqual([
    [true, false],
    [false, true],
  ])
  expect(rates.tables[0].rows[1]).toContain('below 2.3×10⁻⁴ at 95%')
  expect(marksOf(rates, 'upper-bound')[0].style.symbol).toBe('bound')
  expect(rates.key.join()).toContain('the same factor up and down')
  expect(layOut(figure({ view: 'spectrum' }, gathered)).caption).toContain(
    'At N = 30: The closed form is for small',
  )
})

describe('the two wells', () => {
  const flux = (spins) =>
    compute({
      methods: ['stochastic'],
      model: { theta: 0.8, delta: 1 },
      stochastic: { spins, trajectories: 200, seed: 1 },
      switching: { method: 'flux' },
      sweep: { force: [0.01, 0.02] },
    })
  const [small, huge] = [3000, 1e15].map(flux)
  const drawn = (view, result) => figure({ view, log_y: true }, result)
  const atLastForce = (shown) => marksOf(shown, 'stochastic').map(({ y }) => y[1])

  it('share a chart, as rates or as lifetimes', () => {
    const [rates, lifetimes] = ['switching', 'lifetimes'].map((view) => atLastForce(drawn(view, small)))
    // The law gives −168.544 and −62.344, and the error is 0.09.
    expect(rates.map(Math.log)).toEqual([expect.closeTo(-168.54, 0), expect.closeTo(-62.34, 0)])
    rates.forEach((rate, i) => expect(rate * lifetimes[i]).toBeCloseTo(1, 12))
  })

  it('are drawn as logarithms where the rates underflow', () => {
    const shown = drawn('switching', huge)
    expect(shown.y).toMatchObject({ label: 'ln of the mean lifetime', log: false })
    expect(atLastForce(shown).every((log) => log > 1e13 && log < 1e14)).toBe(true)
  })

  it('have nothing against time under the flux', () => {
    expect(figure({}, small).missing.kind).toBe('no-series')
  })
})

describe('a time series', () => {
  it('has x − C₁ against τ, with the error of the difference', () => {
    const [line] = marksOf(figure({ quantities: ['offset'], time_axis: 'tau' }), 'stochastic')
    expect(line.x.at(-1)).toBe(8)
    expect(line.y[30]).toBe(simulation.columns.x[30] - simulation.columns.c1[30])
    expect(line.error).toBe(simulation.columns.offset_sem)
  })

  it('shades the spread, or nothing, on request', () => {
    expect(marksOf(figure({ bands: 'sd' }), 'stochastic')[0].error).toBe(simulation.columns.x_sd)
    expect(marksOf(figure({ bands: 'none' }), 'stochastic')[0].error).toBeUndefined()
  })

  it('draws kept trajectories, or says how to keep some', () => {
    expect(marksOf(figure({ single_trajectories: true, points: [2] }, full), 'trajectories')).toHaveLength(3)
    expect(figure({ single_trajectories: true }).tips).toMatchObject([{ remedy: { set: { keep: 5 } } }])
  })

  it('says when a closed form is out of its range', () => {
    expect(figure({ quantities: ['amplitude'], overlays: ['critical-decay'] }).notes.join()).toContain(
      'near θ = 1',
    )
  })

  it('says why a curve has no rate, also in the caption', () => {
    const experiment = { ...exampleExperiment('figure-5'), methods: ['macroscopic'] }
    const drawn = buildFigure(newChart({ fit: 'linear', fit_from: 1e6 }), compute(experiment))
    expect(drawn.tables[0].rows[0][1]).toBe('none')
    expect(layOut(drawn).caption).toMatch(/No rate. The window holds fewer than three samples/)
  })

  it('folds wells that are too narrow to draw side by side', () => {
    const experiment = parseExperiment({
      methods: ['stochastic'],
      model: { theta: 0.8, delta: 1 },
      initial: { x0: -0.7, r: -0.7 },
      time: { end: 600, samples: 2 },
      stochastic: { spins: 1e15, trajectories: 200, seed: 1 },
    })
    const { x, marks } = buildFigure(newChart({ view: 'distribution' }), compute(experiment))
    expect(x.label).toBe('|x| − 0.7104117835')
    const spread = 0.8 / Math.sqrt(1e15 * (0.7104117835 ** 2 - 0.2))
    for (const mark of marks) {
      const area = mark.x.reduce((sum, at, i) => sum + (i && (at - mark.x[i - 1]) * mark.y[i]), 0)
      expect(area).toBeCloseTo(1, 3)
      expect([mark.x[0] < -spread, mark.x.at(-1) > spread, mark.x.at(-1) < 10 * spread]).not.toContain(false)
    }
  })

  it('sets the fitted rate of Figure 7 beside the predicted one', () => {
    const experiment = { ...exampleExperiment('figure-7'), methods: ['macroscopic'] }
    const { tables, remarks } = buildFigure(experiment.charts[1], compute(experiment))
    const [row] = tables[0].rows
    expect(remarks).toEqual([`Fit to macroscopic, t = 5000 to 50000: decay rate ${row[1]}.`])
    expect(row[1]).toMatch(/^4\.9[23]\d*×10⁻⁵$/)
    expect(row[2]).toMatch(/^4\.363×10⁻⁵ /)
  })

  it('reads out the samples nearest to the cursor', () => {
    const frame = { x: scaleOf([0, 40], false, 0, 400), y: scaleOf([0, 1], false, 100, 0) }
    const readings = readingsAt(figure({}).marks, frame, 102, 50)
    expect(readings.map(({ x, y }) => [x, y])).toEqual(
      [simulation, macroscopic].map(({ columns }) => [10, columns.x[20]]),
    )
    expect(readings[0].value).toContain('±')
  })
})

it('residuals are the method less the reference, with their largest in the table', () => {
  const drawn = figure({ view: 'residuals' })
  const differences = macroscopic.columns.x.map((x, i) => x - simulation.columns.x[i])
  expect(marksOf(drawn, 'macroscopic')[0].y).toEqual(differences)
  const sizes = differences.map(Math.abs)
  const largest = sizes.indexOf(Math.max(...sizes))
  expect(drawn.tables[0].rows[0][1]).toBe(printMeasured(sizes[largest], simulation.columns.x_sem[largest]))
})

it('the histogram and the exact P(x) each enclose an area of 1', () => {
  for (const { x, y } of figure({ view: 'distribution' }).marks) {
    expect(
      x.reduce((area, at, i) => (i ? area + ((at - x[i - 1]) * (y[i] + y[i - 1])) / 2 : 0), 0),
    ).toBeCloseTo(1, 3)
  }
})

it('the share escaped climbs to what the table counts', () => {
  const drawn = figure({ view: 'escape', points: [1] }, full)
  const [positive, negative, remaining] = drawn.tables[0].rows[0].slice(2).map(Number)
  expect(positive + negative + remaining).toBe(32)
  expect(marksOf(drawn, 'stochastic')[0].y.at(-1)).toBe((positive + negative) / 32)
})

describe('a sweep', () => {
  const sweep = compute({
    ...BASE,
    methods: ['macroscopic'],
    time: { end: 1500, samples: 11 },
    sweep: { theta: { from: 0.9, to: 0.7, count: 21 } },
  })

  it('lies on the stable branch of the bifurcation diagram', () => {
    const [{ x: theta, y: x }] = marksOf(figure({ view: 'bifurcation' }, sweep), 'macroscopic')
    expect(theta).toHaveLength(21)
    x.forEach((value, i) => expect(Math.tanh(value / theta[i]) / value).toBeCloseTo(1, 4))
  })

  it('is thinned against time to eight points that include its ends', () => {
    const { marks, notes } = figure({}, sweep)
    expect(new Set(marks.map(({ style }) => style.colour.light)).size).toBe(8)
    expect([marks[0], marks[7]].map(({ variant }) => variant.label)).toEqual(['θ = 0.9', 'θ = 0.7'])
    expect(notes.join()).toContain('8 of the 21')
  })

  it('ignores chosen points that it no longer has', () => {
    expect(figure({ points: [2, 99] }, sweep)).toMatchObject({
      heading: 'Base (θ = 0.89)',
      marks: { length: 1 },
    })
  })

  it('over two parameters is summarised as one family for each value of the other', () => {
    const families = marksOf(figure({ view: 'summary', against: 'spins' }, full), 'stochastic')
    expect(families.map(({ variant, x }) => [variant.label, ...x])).toEqual([
      ['θ = 0.5', 100, 400],
      ['θ = 0.6', 100, 400],
    ])
  })
})

describe('the legend', () => {
  it.each([
    ['Macroscopic', {}, plain, 1],
    ['Simulation, C₁', { quantities: ['x', 'c1'] }, plain, 1],
    ['Averaged', {}, full, 4],
    ['θ = 0.5, N = 400', {}, full, 4],
  ])('hides and shows %s', (label, settings, result, count) => {
    const entry = ({ legend }) => legend.find((one) => one.label === label)
    const before = figure(settings, result)
    const hidden = toggled(entry(before))
    const after = figure({ ...settings, hidden }, result)
    expect(before.marks.length - after.marks.length).toBe(count)
    expect(after.legend.filter((one) => one.hidden)).toEqual([entry(after)])
    expect(toggled(entry(after), hidden)).toBeUndefined()
  })

  it('names overlaid experiments, and skips those that are gone', () => {
    const other = { ...plain, experiment: { ...plain.experiment, title: 'Other' } }
    const others = overlaidResults(newChart({ experiments: ['gone', 'b'] }), [
      { id: 'a' },
      { id: 'b', result: other },
    ])
    expect(
      figure({ hidden: ['macroscopic'] }, plain, others).marks.map(({ variant }) => variant.label),
    ).toEqual(['Base', 'Other'])
  })
})
