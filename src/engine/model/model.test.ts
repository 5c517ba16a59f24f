// Holds each method to what the tables say of it, so that a definition without its physics fails here.
import { describe, expect, test } from 'vitest'
import { checkExperiment, parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { sampleTimes } from '../experiment/samples'
import { summarise } from '../measure/asking.test-support'
import { simulate } from '../stochastic/simulate'
import { solveTheory } from '../theory/registry'
import { columnsGiven, isTheory, METHOD_NAMES, METHODS, refuses } from './methods'
import { COLUMNS, OBSERVABLE_NAMES, OBSERVABLES, observe } from './observables'
import { PARAMETER_NAMES, parameterAt, PARAMETERS, pathOf, SCHEDULE_KEYS } from './parameters'

const USUAL = {
  theta: 0.6,
  delta: 0.2,
  x0: 0.9,
  v0: 0.3,
  r: 0.3,
  end: 20,
  samples: 21,
  spins: 50,
  trajectories: 4,
  seed: 1,
  algorithm: 'split',
  profileTimes: [10],
}

/** Another value for each parameter that has no sweep to take one from. */
const OTHER = {
  correlations: [0.5, 0.1],
  endTau: 3,
  first: 0.1,
  samples: 11,
  earlierTrajectories: [20],
  keep: 2,
  seed: 2,
  algorithm: 'exact',
  snapshots: 3,
  cutoff: 3,
  tolerance: 1e-3,
  profileTimes: [5],
  profileLength: 4,
  escapeThreshold: 0.31,
  escapeTo: 'negative',
  spectrumFrom: 1,
  spectrumSegment: 3,
  spectrumInterval: 0.2,
  switchThreshold: 0.1,
  switchMethod: 'count',
  clamped: true,
  equilibrium: 'both',
}

/** What else a parameter needs, in order to be allowed or to matter. */
const WITH = {
  clamped: { v0: 0 },
  earlierTrajectories: { algorithm: 'multispin', trajectories: 40 },
  drive_frequency: { drive_amplitude: 0.1 },
  escapeTo: { escapeThreshold: 0.31 },
  spectrumFrom: { end: 100 },
  spectrumSegment: { spectrumFrom: 1, end: 100 },
  spectrumInterval: { spectrumFrom: 1, end: 100 },
}

function inputFor(method, changes = {}) {
  const input = { methods: [method] }
  const replaced = Object.keys(changes).map((name) => parameterAt(PARAMETERS[name].instead))
  for (const [name, value] of Object.entries({ ...USUAL, ...changes })) {
    const [section, key] = pathOf(name)
    if (!replaced.includes(name)) input[section] = { ...input[section], [key]: value }
  }
  return input
}

function outcome(method, changes) {
  const [point] = expandPoints(parseExperiment(inputFor(method, changes)))
  const series = isTheory(method) ? solveTheory(method, point) : simulate(point)
  const { columns, profile, ensemble } = series
  const escape = summarise('escape', point, sampleTimes(point), series, {}).value
  const { kept, snapshots, spectrum, switching } = ensemble ?? {}
  return { columns, profile, escape, kept, snapshots, spectrum, switching }
}

const problemKeys = (method, changes) =>
  checkExperiment(inputFor(method, changes)).problems?.map(({ key }) => key)

describe.each(METHOD_NAMES)('%s', (method) => {
  const { uses, gives, schedules = [] } = METHODS[method]

  test('gives exactly what it declares', () => {
    const { columns, profile } = outcome(method)
    const filled = COLUMNS.filter((name) => name !== 'reached' && columns[name]?.every(Number.isFinite))
    expect(filled).toEqual(columnsGiven(method))
    expect(OBSERVABLE_NAMES.filter((name) => observe(name, columns)).sort()).toEqual([...gives].sort())
    expect(profile !== undefined).toBe(uses.includes('profileTimes'))
  })

  test('gives derived observables that follow from the measured ones', () => {
    const { columns } = outcome(method)
    for (const name of gives) {
      const derived = OBSERVABLES[name].derive?.(columns)
      derived?.forEach((value, i) => expect(observe(name, columns)[i]).toBeCloseTo(value, 12))
    }
  })

  test.each(PARAMETER_NAMES)('uses, refuses or passes over %s, as it declares', (name) => {
    const changes = { [name]: OTHER[name] ?? PARAMETERS[name].sweep?.from }
    expect(changes[name], `Add ${name} to OTHER`).toBeDefined()
    const both = { ...WITH[name], ...changes }
    if (refuses(method, name)) expect(problemKeys(method, both)).toContain(PARAMETERS[name].key)
    else if (uses.includes(name)) expect(outcome(method, both)).not.toEqual(outcome(method, WITH[name]))
    else expect(outcome(method, both)).toEqual(outcome(method, WITH[name]))
  })

  test.each(SCHEDULE_KEYS)('follows or refuses a schedule of %s, as it declares', (name) => {
    const { low, high } = PARAMETERS[name].schedule
    const ramp = {
      [name]: [
        [0, high],
        [20, low],
      ],
    }
    if (!schedules.includes(name)) return expect(problemKeys(method, ramp)).toHaveLength(1)
    for (const held of [low, high]) {
      expect(outcome(method, ramp).columns.x).not.toEqual(outcome(method, { [name]: held }).columns.x)
    }
  })
})

test('some method uses each parameter, and some method gives each observable', () => {
  const methods = Object.values(METHODS)
  expect(new Set(methods.flatMap(({ uses }) => uses))).toEqual(new Set(PARAMETER_NAMES))
  expect(new Set(methods.flatMap(({ gives }) => gives))).toEqual(new Set(OBSERVABLE_NAMES))
})

test('the released columns keep their places', () => {
  expect(COLUMNS.slice(0, 22).join()).toBe(
    'x,v,c1,c2,amplitude,x_sem,v_sem,c1_sem,c2_sem,amplitude_sem,x_sd,c1_sd,offset_sem,reached,energy,work,heat,energy_sem,work_sem,heat_sem,work_sd,v_sd',
  )
})

test('each column is named after its observable', () => {
  for (const [name, { columns }] of Object.entries(OBSERVABLES)) {
    for (const column of columns) expect([name, `${name}_sem`, `${name}_sd`]).toContain(column)
  }
})
