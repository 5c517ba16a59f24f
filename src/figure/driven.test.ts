import { describe, expect, it } from 'vitest'
import { newChart, OVERLAY_NAMES, VIEW_NAMES } from '../engine/experiment/charts'
import { parseExperiment } from '../engine/experiment/parse'
import { expandPoints } from '../engine/experiment/point'
import { sampleTimes } from '../engine/experiment/samples'
import { simulate } from '../engine/stochastic/simulate'
import { solveTheory } from '../engine/theory/registry'
import { buildFigure } from './build'
import { pointLabels } from './scene'

function experimentOf({ model, time, ...rest }) {
  return parseExperiment({
    methods: ['stochastic', 'macroscopic'],
    model: { theta: 0.8, delta: 0.5, ...model },
    initial: { equilibrium: 'both' },
    time: { end: 40, samples: 201, ...time },
    stochastic: { spins: 30, trajectories: 8, keep: 1, snapshots: 3, seed: 1 },
    ...rest,
  })
}

function resultOf(settings) {
  const experiment = experimentOf(settings)
  const points = expandPoints(experiment).map((point) => ({
    t: sampleTimes(point),
    series: experiment.methods.map((name) =>
      name === 'stochastic' ? simulate(point) : solveTheory(name, point),
    ),
  }))
  return { experiment, points }
}

const draw = (source, chart) => buildFigure(newChart(chart), source)
const keysOf = ({ marks }) => [...new Set(marks.map(({ name }) => name.key))]
const marksOf = ({ marks }, key) => marks.filter(({ name }) => name.key === key)

const CYCLE = [
  [0, -0.3],
  [20, 0.3],
  [40, -0.3],
]
const MODELS = {
  free: {},
  'under a constant force': { force: -0.03 },
  ramped: { force: CYCLE },
  driven: { drive_amplitude: 0.01 },
  clamped: { clamped: true },
}

it.each(Object.keys(MODELS))('every view of an oscillator that is %s draws, or says why not', (name) => {
  const result = resultOf({ model: MODELS[name] })
  for (const view of VIEW_NAMES) {
    const { marks, missing } = draw(result, { view })
    expect([view, marks.length > 0 || !['not-run', 'nothing-found'].includes(missing.kind)]).toEqual([
      view,
      true,
    ])
    expect(() => draw({ ...result, points: [] }, { view })).not.toThrow()
  }
})

describe('closed forms', () => {
  const chart = { quantities: ['c1', 'amplitude'], overlays: OVERLAY_NAMES }
  const laws = (model) =>
    keysOf(draw(resultOf({ model }), chart)).filter((key) => OVERLAY_NAMES.includes(key))

  it('are left out where they are about another model', () => {
    expect(laws({})).toEqual(OVERLAY_NAMES.filter((name) => name !== 'clamped-chain'))
    expect(laws({ drive_amplitude: 0.01 })).toEqual(['rest'])
    expect(laws({ clamped: true })).toEqual([
      'rest',
      'zero-temperature',
      'zero-temperature-tail',
      'clamped-chain',
    ])
  })

  it('show each well under a ramp only while it exists', () => {
    const lines = marksOf(draw(resultOf({ model: { force: CYCLE } }), { overlays: ['rest'] }), 'rest')
    const atStart = lines.map(({ y }) => y[0]).filter(Number.isFinite)
    expect(atStart).toEqual([expect.closeTo(-0.3 + Math.tanh(atStart[0] / 0.8), 12)])
    expect(lines.map(({ y }) => new Set(y.filter(Number.isFinite).map(Math.sign)).size)).toEqual([1, 1])
  })
})

describe('sparse samples', () => {
  const sparse = { methods: ['macroscopic'], time: { samples: 11 } }

  it('of a ring at rest under a force show no envelope, and a kick one about C₁ + f', () => {
    const model = { force: 0.4, delta: 0.01 }
    expect(draw(resultOf({ ...sparse, model }), {}).marks[0].radius).toBeUndefined()
    const kicked = resultOf({ ...sparse, model, initial: { equilibrium: 'both', v0: 0.1 } })
    const [{ y, radius }] = draw(kicked, {}).marks
    expect([y[0], radius[0]]).toEqual(
      [kicked.points[0].series[0].columns.x[0], 0.1].map((value) => expect.closeTo(value, 9)),
    )
  })

  it('of a ramp show the ringing that its start sets off, and not the speed of following it', () => {
    // In so hot a chain C₁ stays at 0, so x = s t − s sin t for the slope s.
    const model = {
      theta: 1e6,
      force: [
        [0, 0],
        [40, 0.4],
      ],
    }
    const [{ radius }] = draw(resultOf({ ...sparse, model }), {}).marks
    for (const size of radius) expect(size).toBeLessThan(0.0101)
    expect(Math.max(...radius)).toBeCloseTo(0.01, 5)
  })

  it('of a clamped chain are joined, and those that miss a drive are not', () => {
    const clamped = resultOf({ ...sparse, model: { clamped: true }, initial: { x0: 0.5, r: 0 } })
    expect(draw(clamped, {}).remarks).toEqual([])
    const fast = resultOf({ methods: ['macroscopic'], model: { drive_amplitude: 0.1, drive_frequency: 20 } })
    const { marks, remarks } = draw(fast, { quantities: ['work'] })
    expect([marks[0].unjoined, remarks[0]]).toEqual([true, expect.stringContaining('resolve the drive')])
  })
})

it('a loop has its branches, its direction and its area', () => {
  const result = resultOf({
    methods: ['macroscopic'],
    model: { force: CYCLE },
    time: { stretch: 10, samples: 2001 },
  })
  const figure = draw(result, { view: 'loop' })
  const [{ x: f, y: x }] = figure.marks
  const area = f.reduce((sum, _, i) => (i > 0 ? sum - ((x[i] + x[i - 1]) / 2) * (f[i] - f[i - 1]) : 0), 0)
  const [, printed, direction] = figure.tables[0].rows[0]
  expect([Number(printed), direction]).toEqual([expect.closeTo(area, 3), 'anticlockwise'])
  expect(keysOf(figure)).toEqual(['macroscopic', 'stable', 'unstable'])
})

it('cases with schedules are told apart, in legends and along a sweep', () => {
  const cases = (...schedules) => schedules.map((force) => ({ force }))
  const labels = (...schedules) => pointLabels(experimentOf({ cases: cases(...schedules) }))
  const [up, down, slow] = [
    [
      [0, 0],
      [10, 0.2],
    ],
    [
      [0, 0],
      [10, -0.2],
    ],
    [
      [0, 0],
      [30, 0.2],
    ],
  ]
  expect(labels(up, down, 0.1)).toEqual(['f = 0 → 0.2', 'f = 0 → −0.2', 'f = 0.1'])
  expect(labels(up, slow)).toEqual(['f = 0 → 0.2 by t = 10', 'f = 0 → 0.2 by t = 30'])
  expect(
    labels(slow, [
      [5, 0],
      [30, 0.2],
    ]),
  ).toEqual(['f schedule 1', 'f schedule 2'])
  const swept = resultOf({ methods: ['macroscopic'], cases: cases(up, down), sweep: { stretch: [1, 2] } })
  const figure = draw(swept, { view: 'summary' })
  expect([figure.x.label, figure.legend.length]).toEqual(['stretch', 2])
})
