import { describe, expect, it } from 'vitest'
import { restPosition } from '../equilibrium/rest'
import { creepRate, swingOf } from '../equilibrium/swing'
import { askedFor, repeats } from '../experiment/fingerprint'
import { checkExperiment, parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { sampleTimes } from '../experiment/samples'
import { sweptKeys } from '../experiment/sweep'
import { IN_KEYS, IN_LABELS } from '../experiment/words'
import { restingRate } from '../laws/decay-laws'
import { ask } from '../measure/asking.test-support'
import { predictedAt } from '../measure/measurement'
import { questionsOfMeasure, readingOf } from '../measure/questions'
import { wordCaution } from '../measure/warning'
import { MEASURE_NAMES } from '../model/measures'
import { simulate } from '../stochastic/simulate'
import { solveTheory } from '../theory/registry'
import { byHand, measuring, newMeasurement } from './measuring'
import { choicesOf, outlookOf } from './outlook'

const inputOf = (measure, theta, delta, spins = 1e4, { model, stochastic, ...rest } = {}) => ({
  measure,
  model: { theta, delta, ...model },
  stochastic: { spins, seed: 5, ...stochastic },
  ...rest,
})
const planned = (...how) => parseExperiment(inputOf(...how))
const pointOf = (...how) => expandPoints(planned(...how))[0]
const refusalOf = (...how) => checkExperiment(inputOf(...how)).problems?.[0].message

/** Each of the measure's numbers at these points, as `results` has them. */
function answers(experiment, points = expandPoints(experiment)) {
  return points.flatMap((point) => {
    const series = simulate(point)
    const place = { point, t: sampleTimes(point), series: [series] }
    return questionsOfMeasure(experiment).flatMap((question) => {
      const reading = readingOf(question, place, series)
      return reading ? { ...reading, name: question.name, predicted: predictedAt(point, reading), point } : []
    })
  })
}

function expectClean({ name, value, error, warnings }, truth) {
  expect(warnings, name).toEqual([])
  expect(Math.abs(value - truth) / error, name).toBeLessThan(4)
  expect(error / (/phase|ln_|binder/.test(name) ? 1 : value), name).toBeLessThan(0.025)
}

describe('the free swing', () => {
  it.each([
    [1.2, 0.1],
    [1.05, 0.6],
    [3, 10],
  ])('and the creep are the roots of (s² + 1)(s + 2δ) = 2δ/θ at θ = %d and δ = %d', (theta, delta) => {
    const [{ frequency, rate }, creep] = [swingOf(theta, delta, 0), creepRate(theta, delta, 0)]
    expect(2 * rate + creep).toBeCloseTo(2 * delta, 8)
    expect((frequency ** 2 + rate ** 2) * creep).toBeCloseTo(2 * delta * (1 - 1 / theta), 8)
  })

  it.each([0.1, 0.5, 0.9])('has the averaged theory’s rate for slow spins at θ = %d', (theta) => {
    const { rate } = swingOf(theta, 1e-4, restPosition(theta))
    expect(rate / restingRate(theta, 1e-4)).toBeCloseTo(1, 3)
  })

  it.each([
    [1.1, 0.4],
    [1.2, 10],
    [0.7, 1],
    [0.9, 0.1],
  ])('is what the hierarchy does after the planned kick at θ = %d and δ = %d', (theta, delta) => {
    const point = pointOf('damping', theta, delta, 1e12)
    const { value, predicted, warnings } = ask('rate', point, solveTheory('macroscopic', point), {
      quantities: ['amplitude'],
    })
    expect([Math.abs(value / predicted - 1) < 0.002, warnings]).toEqual([true, []])
  })
})

describe('a measure with nothing else set is right, precise and unwarned', () => {
  it.each([
    ['damping', 0.75, 0.3, 1e6],
    ['damping', 2, 3, 1e12],
    ['response', 1.4, 0.3, 1e9],
    ['spectrum', 0.85, 0.4, 1e7],
    ['fluctuations', 0.75, 0.5, 1e10],
    ['fluctuations', 0.9, 0.5, 100],
    ['fluctuations', 1, 0.02, 1e12],
    ['switching', 0.7, 0.8, 1e6],
  ])('%s at θ = %d, δ = %d and N = %d', (...how) => {
    const experiment = planned(...how)
    expect(outlookOf(experiment, IN_KEYS)).toEqual([])
    const found = answers(experiment).filter(({ name }) => name !== 'switching_rate')
    expect(found.length).toBeGreaterThan(0)
    for (const answer of found) expectClean(answer, answer.predicted)
  })

  it('hysteresis, against the hierarchy, with loops that grow with the rate', () => {
    const found = answers(planned('hysteresis', 0.7, 1, 1e9))
    for (const { point, value, warnings } of found) {
      const theory = ask('area', point, solveTheory('macroscopic', point))
      expect([value / theory.value, warnings, theory.warnings]).toEqual([expect.closeTo(1, 3), [], []])
    }
    const areas = found.map(({ value }) => value)
    expect(areas).toEqual([...areas].sort())
    expect(areas).toHaveLength(5)
  })

  it('escape, against real spins in continuous time', () => {
    const [[found], [exact]] = ['modes', 'exact'].map((algorithm) =>
      answers(planned('escape', 0.6, 0.3, 600, { stochastic: { algorithm } })),
    )
    expectClean({ ...found, error: Math.hypot(found.error, exact.error) }, exact.value)
  })
})

it('counts switches where that is cheaper or a well is shallow, and else takes the flux', () => {
  const experiment = planned('switching', 0.8, 1, undefined, { sweep: { spins: [20, 1e3, 1e15] } })
  expect(expandPoints(experiment).map(({ switchMethod }) => switchMethod)).toEqual(['count', 'flux', 'flux'])
})

it('lets rings under a ramp leave one well for the other', () => {
  const force = [
    [0, 0.1],
    [300, -0.1],
  ]
  const point = pointOf('escape', 0.8, 1, 500, { model: { force }, stochastic: { trajectories: 40 } })
  expect([point.equilibrium, point.escapeTo]).toEqual(['positive', 'negative'])
  expect([...simulate(point).ensemble.escapes.well]).toEqual(Array(40).fill(-1))
})

describe('whatever the user sets wins', () => {
  it('even a value that is the usual default', () => {
    const given = { time: { samples: 201, end_tau: 900 }, stochastic: { trajectories: 100 } }
    const experiment = planned('spectrum', 1.2, 0.1, 1e4, given)
    expect(expandPoints(experiment)[0]).toMatchObject({ samples: 201, end: 9000, trajectories: 100 })
    expect([...choicesOf(experiment).keys()]).not.toContain('samples')
  })

  it('a start out of equilibrium is waited out', () => {
    const experiment = planned('spectrum', 1.5, 0.3, 1e6, { initial: { x0: 1, r: 0.5 } })
    expect(expandPoints(experiment)[0]).toMatchObject({ x0: 1, r: 0.5 })
    for (const answer of answers(experiment)) expectClean(answer, answer.predicted)
  })

  it('a frequency ends the measure’s own sweep, which otherwise follows each point’s resonance', () => {
    expect(expandPoints(planned('response', 1.2, 0.1, 1e6, { model: { drive_frequency: 2 } }))).toHaveLength(
      1,
    )
    const experiment = planned('response', undefined, 0.1, 1e6, { sweep: { theta: [0.6, 2] } })
    expect(sweptKeys(experiment)).toEqual(['theta', 'drive_frequency'])
    const spans = [0.6, 2].map((theta) => {
      const all = expandPoints(experiment).filter(({ values }) => values.theta === theta)
      return all.at(-1).drive_frequency - all[0].drive_frequency
    })
    expect(spans[0]).toBeLessThan(spans[1] / 10)
  })
})

describe('a plan that is recorded', () => {
  const experiment = planned('spectrum', 1.2, 0.1)
  const older = structuredClone(experiment)
  older.planned.points[0].time.end = 5000

  it('holds, whatever would now be chosen', () => {
    expect(expandPoints(parseExperiment(older))[0].end).toBe(5000)
    expect(repeats(experiment, older)).toBe(true)
  })

  it('is made anew once a parameter changes', () => {
    const model = { theta: 2, delta: 0.1 }
    expect(parseExperiment({ ...older, model })).toEqual(planned('spectrum', 2, 0.1))
  })

  it('has a checksum that later versions must reproduce', () => {
    expect(askedFor(experiment)).toMatchInlineSnapshot(`"df31cd55"`)
  })
})

it.each([
  [['escape', 1.2, 0.1], /only one well.*Lower θ/],
  [['escape', 0.999, 0.1, 100], /within the noise/],
  [['switching', 0.8, 1, 1e4, { model: { force: 0.5 } }], /two wells/],
  [['damping', 1.001, 10], /creeps back/],
  [['damping', 0.1, 0.1], /pass t = 1e12/],
  [['damping', 0.21, 0.01], /takes about .* set stochastic.trajectories to 16/],
  [['damping', 1.2, 0.1, 1e4, { initial: { x0: 0 } }], /nothing sets the oscillator in motion/],
  [['spectrum', 0.3, 0.1], /damps so little/],
  [['spectrum', '2 - t/100', 0.1], /formula .* time\.end/],
  [['fluctuations', 1.2, 0.1, 1e4, { model: { clamped: true } }], /held still/],
  [['escape', undefined, 0.1, 1e4, { sweep: { theta: [0.8, 1.1] } }], /at theta = 1.1/],
  [['spectrum', undefined, 0.1], /^model.theta is missing/],
])('says why %j has no answer', (how, cause) => {
  expect(refusalOf(...how)).toMatch(cause)
})

it('says before the run what a precise answer would take', () => {
  const [caution] = outlookOf(planned('spectrum', 0.5, 0.01, 1e6), IN_LABELS)
  expect(wordCaution(caution, IN_LABELS)).toMatch(/error of about \d+%.* min .* Set Trajectories to \d+/)
  const stochastic = caution.warning.remedy.set
  expect(outlookOf(planned('spectrum', 0.5, 0.01, 1e6, { stochastic }), IN_LABELS)).toEqual([])
})

it.each(MEASURE_NAMES)('plans %s or says why not, far beyond the usual parameters', (measure) => {
  for (const theta of [1e-6, 0.2, 0.7, 0.9999, 1, 1.0001, 1e9])
    for (const delta of [1e-9, 0.3, 1e9])
      for (const spins of [3, 1e15]) {
        const input = inputOf(measure, theta, delta, spins)
        const { experiment, problems } = checkExperiment(input)
        if (problems) expect(problems[0].message, JSON.stringify(input)).toMatch(/cannot be measured/)
        else expect(parseExperiment(JSON.parse(JSON.stringify(experiment)))).toEqual(experiment)
      }
})

it.each(MEASURE_NAMES)('can change to %s from any other, and from there to a run by hand', (measure) => {
  for (const other of MEASURE_NAMES) {
    const experiment = measuring(newMeasurement(other), measure)
    expect(experiment.measure).toBe(measure)
    const [{ count, values, ...first }] = expandPoints(experiment)
    expect([byHand(experiment).measure, expandPoints(byHand(experiment))[0]]).toMatchObject([
      undefined,
      first,
    ])
  }
})
