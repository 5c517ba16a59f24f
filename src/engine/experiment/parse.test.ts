import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fingerprint, isStale } from './fingerprint'
import { listFields } from './inspect'
import { checkExperiment, parseExperiment } from './parse'
import { expandPoints } from './point'
import { sampleTimes } from './samples'
import { legFrom, valueAt } from './schedule'

const base = { model: { theta: 0.9, delta: 0.1 }, time: { end: 10 } }
const complaint = (change) =>
  checkExperiment({ ...base, ...change })
    .problems?.map((p) => p.message)
    .join('\n')
const model = (theta) => ({ model: { theta, delta: 0.1 } })

describe('validation', () => {
  it.each([
    [model(-1), 'model.theta is -1, but it must be a number from 0.000001 to 1e9'],
    [model(NaN), 'model.theta is NaN'],
    [model(Infinity), 'model.theta is Infinity'],
    [model('0,98'), 'decimal comma'],
    [
      model([
        [0, 1],
        [5, -2],
      ]),
      'model.theta (entry 2) (entry 2) is -2',
    ],
    [
      model([
        [5, 1],
        [0, 2],
      ]),
      'goes back in time',
    ],
    [{ model: { theta: 1, detla: 1 } }, 'model.detla is not a known key. Did you mean delta?'],
    [model([0.5, 0.9]), 'move the list to [sweep]'],
    [{ initial: { correlations: [1], equilibrium: 'both' } }, 'or remove initial.correlations'],
    [{ time: {} }, 'time.end is missing. Give the last time, such as 100. Or give time.end_tau.'],
    [{ spins: 5 }, 'Did you mean stochastic.spins?'],
    [{ model: { delta: 1 } }, 'model.theta is missing'],
    [{ methods: ['macroscopc'] }, 'Did you mean "macroscopic"?'],
    [{ stochastic: { spins: 2 } }, 'stochastic.spins is 2, but it must be a whole number from 3 to 1e15'],
    [{ stochastic: { trajectories: 1.5 } }, 'stochastic.trajectories is 1.5'],
    [{ initial: { correlations: [1] } }, 'need not belong to any spin configuration'],
    [{ time: { end: 1, end_tau: 1 } }, 'both given'],
    [{ ...model([[0, 1]]), methods: ['critical'] }, 'critical holds only at a constant temperature'],
    [{ sweep: { theta: { from: 1, to: 2, cuont: 3 } } }, 'Did you mean count?'],
    [{ sweep: { r: { from: 0, to: 1, count: 3, scale: 'log' } } }, 'log scale'],
    [{ sweep: { r: { from: 0, to: 1, count: 1e4 }, x0: { from: 0, to: 1, count: 1e4 } } }, '1e8 points'],
    [{ time: { end: 1, samples: 5e6 }, stochastic: { keep: 100 } }, 'the limit is 4 GiB'],
  ])('explains %j', (change, words) => expect(complaint(change)).toContain(words))

  it('accepts its own output unchanged', () => {
    const experiment = parseExperiment(base)
    expect(parseExperiment(experiment)).toEqual(experiment)
  })

  it('answers any value at any key with an experiment or with problems', () => {
    const keys = listFields().map((field) => field.key.split('.'))
    const property = fc.property(fc.constantFrom(...keys), fc.anything(), ([section, name], value) => {
      const { experiment, problems } = checkExperiment({
        ...base,
        [section]: name ? { ...base[section], [name]: value } : value,
      })
      return experiment !== undefined || problems.length > 0
    })
    fc.assert(property, { seed: 1, numRuns: 1000 })
  })

  it('describes each key for the form', () => {
    expect(listFields().find((field) => field.key === 'stochastic.spins')).toMatchObject({
      symbol: 'N',
      default: 1e4,
      range: { min: 3, integer: true },
    })
  })
})

describe('points', () => {
  it('runs the whole sweep for each case', () => {
    const points = expandPoints(
      parseExperiment({
        model: { theta: 1 },
        time: { end_tau: 2 },
        sweep: { delta: { from: 0.01, to: 1, count: 3, scale: 'log' } },
        cases: [{ x0: 0.2 }, {}],
      }),
    )
    expect(points.map((point) => point.values)).toEqual(
      [0.2, 0].flatMap((x0) => [0.01, 0.1, 1].map((delta) => ({ delta, x0 }))),
    )
    expect(points.map((point) => point.end)).toEqual([200, 20, 2, 200, 20, 2])
  })

  it.each([
    [0.07, 8],
    [1e-11, 101],
    [0.3, 2],
    [0.1, 4],
  ])('ends exactly at %d with %d samples', (end, samples) => {
    const t = sampleTimes({ end, samples })
    expect([t.length, t[0], t.at(-1)]).toEqual([samples, 0, end])
  })

  it('follows a schedule through a ramp and a jump', () => {
    const theta = [
      [2, 1],
      [4, 2],
      [4, 0.5],
    ]
    expect([0, 3, 4, 9].map((t) => valueAt(theta, t))).toEqual([1, 1.5, 0.5, 0.5])
    expect(legFrom(theta, 3, 9)).toEqual({ from: 3, to: 4, valueFrom: 1.5, valueTo: 2 })
  })
})

it('makes a result stale for a parameter, but not for a title or a drawn seed', () => {
  const result = { experiment: parseExperiment({ ...base, stochastic: { seed: 7 } }) }
  expect(isStale({ experiment: parseExperiment({ ...base, title: 'Other' }), result })).toBe(false)
  expect(isStale({ experiment: parseExperiment({ ...base, ...model(0.8) }), result })).toBe(true)
  expect(fingerprint(parseExperiment(base))).not.toBe(fingerprint(result.experiment))
})

it('takes a count that is whole to within rounding, wherever it stands', () => {
  const experiment = parseExperiment({
    ...base,
    time: { end: 10, samples: 1.9999999999999998 },
    sweep: { spins: [16, 32.00000000000001, 63.999999999999986, 127.99999999999999] },
    cases: [{ trajectories: 1000.0000000000001 }],
  })
  expect(expandPoints(experiment).map((one) => [one.spins, one.trajectories, one.samples])).toEqual(
    [16, 32, 64, 128].map((spins) => [spins, 1000, 2]),
  )
  expect(complaint({ sweep: { spins: [31.6227766] } })).toContain('whole number')
})
