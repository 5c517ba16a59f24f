import { describe, expect, test } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { sampleTimes } from '../experiment/samples'
import { CLOSED_FORMS } from '../laws/closed-forms'
import { coolingOf, predictedDelay } from '../laws/cooling'
import { simulate } from '../stochastic/simulate'
import { solveTheory } from '../theory/registry'
import { ask, summarise } from './asking.test-support'
import { relativeEntropy } from './entropy/index'
import { escapeStatistics } from './escape/statistics'
import { fitSeries } from './fits/fit'
import { lastCycle } from './hysteresis/cycle'
import { loopArea } from './hysteresis/index'
import { freeEnergies, jarzynski, jarzynskiObstacle, jarzynskiWarning } from './work/jarzynski'

const pointOf = (model, initial, time, stochastic = {}, more = {}) =>
  expandPoints(
    parseExperiment({
      methods: ['stochastic', 'macroscopic'],
      model: { delta: 0.5, ...model },
      initial,
      time,
      stochastic: { seed: 1, ...stochastic },
      ...more,
    }),
  )[0]

const BOTH = { equilibrium: 'both' }
const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1)

/** The scatter of values about the truth, over their stated errors, must be 1 within 3.5 of its own errors. */
function expectHonest(measured, truth) {
  const mean = (of) => measured.reduce((sum, one) => sum + of(one), 0) / measured.length
  const ratio = Math.sqrt(mean(({ value }) => (value - truth) ** 2) / mean(({ error }) => error ** 2))
  expect(Math.abs(ratio - 1)).toBeLessThan(3.5 / Math.sqrt(2 * measured.length))
}

describe('Jarzynski’s estimate', () => {
  const ramp = {
    theta: 1.2,
    force: [
      [0, 0],
      [4, 0.2],
    ],
  }
  const time = { end: 4, samples: 3 }

  test('does not overflow, skips missing works, and counts a batch of twins once', () => {
    const works = Float64Array.of(-5, NaN, -5 + 1e-6 * Math.log(3))
    const { value, error, effective } = jarzynski(works, 1e-6)
    expect([value, effective]).toEqual([
      expect.closeTo(-5 + 1e-6 * Math.log(1.5), 13),
      expect.closeTo(1.6, 6),
    ])
    expect(error / 0.5e-6).toBeCloseTo(1, 6)
    const twins = Float64Array.of(works[0], works[0], works[2], works[2])
    expect(jarzynski(twins, 1e-6, [0, 2]).error / error).toBeCloseTo(1, 9)
  })

  test.each(['exact', 'multispin'])(
    'scatters about the exact value by its stated error under %s',
    (algorithm) => {
      const rows = seeds(60).map((seed) => {
        const point = pointOf(ramp, BOTH, time, { spins: 9, trajectories: 512, algorithm, seed })
        return freeEnergies(point, simulate(point).ensemble)[0]
      })
      expectHonest(rows, rows[0].exact)
      expect(rows.every(({ meanWork, value }) => meanWork > value)).toBe(true)
    },
  )

  test('warns when a few trajectories dominate, and not otherwise', () => {
    const [small, large] = [9, 2000].map((spins) => {
      const point = pointOf(ramp, BOTH, time, { spins, trajectories: 300 })
      return jarzynskiWarning(point, freeEnergies(point, simulate(point).ensemble))?.cause
    })
    expect([small, large]).toEqual([undefined, expect.stringContaining('dominate')])
  })

  test.each([
    [{}, { x0: 0, r: 0 }, 'full equilibrium'],
    [{ theta: 0.8 }, { equilibrium: 'positive' }, 'full equilibrium'],
    [{}, { ...BOTH, x0: 0.1 }, 'no kick'],
    [{}, { ...BOTH, v0: 0.1 }, 'no kick'],
    [
      {
        theta: [
          [0, 1.2],
          [0, 1.5],
        ],
      },
      BOTH,
      'constant θ',
    ],
  ])('is not given for %j from %j', (model, initial, reason) => {
    const point = pointOf({ ...ramp, ...model }, initial, time, { spins: 9, trajectories: 4 })
    const rows = freeEnergies(point, simulate(point).ensemble)
    expect([rows[0].value, jarzynskiWarning(point, rows).cause]).toEqual([
      NaN,
      expect.stringContaining(reason),
    ])
  })

  test('is given for a start in the only well', () => {
    expect(jarzynskiObstacle(pointOf(ramp, { equilibrium: 'negative' }, time))).toBeUndefined()
  })
})

function responseOf(point, series) {
  const [gain, phase] = ['gain', 'phase'].map((number) => ask(number, point, series))
  return {
    gain,
    phase,
    predicted: { gain: gain.predicted, phase: phase.predicted },
    warning: gain.warnings[0],
  }
}

describe('the response', () => {
  const driven = (model, time = {}, stochastic = {}) =>
    pointOf(
      { theta: 1.5, drive_amplitude: 1e-4, drive_frequency: 0.9, ...model },
      { equilibrium: 'negative' },
      { end: 300, samples: 1001, ...time },
      stochastic,
    )
  const solved = (point) => responseOf(point, solveTheory('macroscopic', point))

  test.each([{}, { drive_frequency: 2.5, drive_amplitude: -1e-4 }, { theta: 0.8, force: 0.02 }])(
    'of the macroscopic equations is the closed form at %j',
    (model) => {
      const { gain, phase, predicted, warning } = solved(driven(model))
      expect(gain.value / predicted.gain).toBeCloseTo(1, 4)
      expect(phase.value).toBeCloseTo(predicted.phase, 4)
      expect([phase.value < 0, warning]).toEqual([true, undefined])
    },
  )

  test('of a simulation scatters about it by its stated errors', () => {
    const found = seeds(40).map((seed) => {
      const point = driven(
        { drive_amplitude: 0.003 },
        { end: 80, samples: 201 },
        { spins: 1e6, trajectories: 16, seed },
      )
      return responseOf(point, simulate(point))
    })
    for (const part of ['gain', 'phase'])
      expectHonest(
        found.map((one) => one[part]),
        found[0].predicted[part],
      )
    expect(found.filter(({ warning }) => warning).length).toBeLessThan(2)
  })

  test.each([
    [{ drive_frequency: 0.03 }, {}, 'shorter than a period', false],
    [{ delta: 0.005, drive_frequency: 1 }, {}, 'not settled', true],
    [{ drive_amplitude: 0.3 }, {}, 'too large', true],
  ])('says what is wrong with %j and %j', (model, time, words, given) => {
    const { gain, warning } = solved(driven(model, time))
    expect([Number.isFinite(gain.value), warning]).toEqual([given, expect.stringContaining(words)])
  })
})

describe('a loop', () => {
  test.each([
    ['0 -1, 5 1, 10 -1', 0],
    ['0 0, 1 1, 3 -1, 4 0', 0],
    ['0 0, 1 1, 3 -1, 5 1', 1],
    ['0 -1, 2 1, 4 -1, 5 0', 1],
    ['0 1, 2 -1, 3 0', 1],
    ['0 0, 2 0, 2 1, 6 1, 6 0', 2],
    ['0 0, 8 1', undefined],
    ['0 0, 8 1, 24 0', 6],
  ])('of the schedule %s begins at %s', (knots, from) => {
    const force = knots.split(', ').map((knot) => knot.split(' ').map(Number))
    expect(lastCycle({ force, drive_amplitude: 0, end: 12 })?.from).toBe(from)
  })

  test('of a gentle drive is the ellipse of the linear response, wherever the samples fall', () => {
    const point = pointOf({ theta: 1.5, drive_amplitude: 1e-3, drive_frequency: 0.7 }, BOTH, {
      end: 200,
      samples: 1234,
    })
    const [t, series] = [sampleTimes(point), solveTheory('macroscopic', point)]
    const { gain, phase } = responseOf(point, series).predicted
    const { value, warning } = loopArea(point, t, series)
    expect(value / (-Math.PI * 1e-6 * gain * Math.sin(phase))).toBeCloseTo(1, 3)
    expect(warning).toBeUndefined()
  })

  test('of a step up and down counts both jumps, and its error is honest', () => {
    const step = {
      theta: 1.5,
      force: [
        [0, 0],
        [0, 0.2],
        [5, 0.2],
        [5, 0],
      ],
    }
    const point = (seed) =>
      pointOf(step, BOTH, { end: 10, samples: 21 }, { spins: 1e5, trajectories: 16, seed })
    const [t, theory] = [sampleTimes(point(1)), solveTheory('macroscopic', point(1))]
    const area = loopArea(point(1), t, theory).value
    expect(area).toBeCloseTo(0.2 * theory.columns.x[10], 9)
    expectHonest(
      seeds(40).map((seed) => loopArea(point(seed), t, simulate(point(seed)))),
      area,
    )
  })
})

test('the delay of ordering on a ramp is the predicted one, to the 2% of its leading order', () => {
  const model = {
    theta: [
      [0, 1.02],
      [800, 0.94],
    ],
  }
  const point = pointOf(
    model,
    BOTH,
    { end: 800, samples: 3 },
    { spins: 1e9, trajectories: 64 },
    { escape: { threshold: 0.05 } },
  )
  const { median, error } = escapeStatistics(simulate(point).ensemble.escapes)
  expect(Math.abs(median - coolingOf(point).time - predictedDelay(point))).toBeLessThan(
    3.5 * error + 0.02 * predictedDelay(point),
  )
  expect(predictedDelay({ ...point, force: 1e-3 })).toBeUndefined()
})

describe('under a constant force', () => {
  const model = { theta: 1.5, delta: 0.05, force: -0.2 }

  test('a fit leads to the shifted rest position, and predicts no rate of the unforced model', () => {
    const point = pointOf(model, { x0: -0.2, r: 0 }, { end: 1500, samples: 501 })
    const series = solveTheory('macroscopic', point)
    const fit = fitSeries(point, sampleTimes(point), series, {
      law: 'exponential',
      quantity: 'c1',
      window: {},
    })
    expect([fit.baseline, fit.predicted]).toEqual([expect.closeTo(series.columns.c1.at(-1), 9), undefined])
    expect(CLOSED_FORMS.rest.shape(point, 'c2').at(0)).toBeCloseTo(series.columns.c2.at(-1), 9)
  })

  test('the groups measure R from C₁ + f', () => {
    const point = (seed) =>
      pointOf(model, { ...BOTH, v0: 0.1 }, { end: 10, samples: 21 }, { spins: 1e6, trajectories: 16, seed })
    const meanR = (series) =>
      summarise('mean', point(1), sampleTimes(point(1)), series, { quantity: 'amplitude', window: {} })
    expectHonest(
      seeds(40).map((seed) => meanR(simulate(point(seed)))),
      meanR(solveTheory('macroscopic', point(1))).value,
    )
  })
})

test.each([
  [{ force: -0.2 }, BOTH],
  [{ clamped: true }, { ...BOTH, x0: -0.5 }],
])('the entropy of equilibrium with %j is near its floor', (model, initial) => {
  const point = pointOf(
    { theta: 0.9, ...model },
    initial,
    { end: 2, samples: 2 },
    { spins: 31, trajectories: 4000 },
  )
  const { value, floor } = relativeEntropy(point, simulate(point).ensemble)
  // 2nH is a χ² variable with the mean 2n · floor.
  expect(Math.abs(value[0] - floor[0])).toBeLessThan(4 * Math.sqrt(floor[0] / 4000))
})

test('a clamped ring follows its closed form', () => {
  const point = pointOf(
    { theta: 0.7, clamped: true },
    { x0: -0.6, r: 0.4 },
    { end: 8, samples: 5 },
    { spins: 7, trajectories: 20000, algorithm: 'exact' },
  )
  const { columns } = simulate(point)
  for (const name of ['c1', 'c2']) {
    const { at } = CLOSED_FORMS['clamped-chain'].shape(point, name)
    sampleTimes(point).forEach((t, i) =>
      expect(Math.abs(columns[name][i] - at(t))).toBeLessThan(4 * columns[`${name}_sem`][i]),
    )
  }
})
