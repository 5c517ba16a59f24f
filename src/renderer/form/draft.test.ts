import { afterEach, expect, it, vi } from 'vitest'
import { listFields } from '../../engine/experiment/inspect'
import { PARAMETERS, SWEEP_KEYS } from '../../engine/model/parameters'
import { parseExperiment } from '../../engine/experiment/parse'
import { Draft } from './draft'
import { sectionsOf } from './layout'
import { schedulePreset, SCHEDULES } from './presets'

function open() {
  const commits = []
  const experiment = parseExperiment({ model: { theta: 0.9, delta: 0.1 }, time: { end: 10 } })
  return { draft: new Draft(experiment, (edited) => commits.push(edited)), commits }
}

const keysShown = (draft, expert) =>
  sectionsOf(draft, expert, new Set()).flatMap(({ fields }) => fields.map(({ key }) => key))

afterEach(() => vi.useRealTimers())

it('hands over one edit for a whole drag, or after a pause in typing', () => {
  vi.useFakeTimers()
  const { draft, commits } = open()
  for (const theta of [0.8, 0.7, 0.6]) draft.set('model.theta', theta)
  expect([draft.experiment.model.theta, commits.length]).toEqual([0.6, 0])
  vi.runAllTimers()
  draft.commit()
  expect(commits.map(({ model }) => model.theta)).toEqual([0.6])
})

it('never hands over a number that was only on its way to a mistake', () => {
  const { draft, commits } = open()
  draft.set('model.theta', 1)
  draft.choose('model.theta', '1,000')
  expect(draft.problems).toEqual([{ key: 'model.theta', message: expect.stringContaining('ambiguous') }])
  expect(commits).toEqual([])
  draft.choose('notes', 'Still kept')
  expect(commits).toMatchObject([{ notes: 'Still kept', model: { theta: 0.9 } }])
  draft.revert()
  expect([draft.get('model.theta'), draft.problems]).toEqual([0.9, []])
})

it('puts unreadable text in a schedule, a sweep or a case beside its editor, once', () => {
  const { draft } = open()
  draft.set('model.theta', [[0, 'hot']])
  draft.set('sweep', { delta: '1,5', x0: { from: 0, to: 'x', count: 2, scale: 'linear' } })
  draft.set('cases', [{ r: '1,000' }])
  expect(['model.theta', 'sweep', 'cases'].map((key) => draft.problemsAt(key).length)).toEqual([1, 2, 1])
})

it('empties the end when the end in slow time is given', () => {
  const { draft } = open()
  draft.set('time.end_tau', 4)
  expect(draft.experiment.time).toEqual({ end_tau: 4, samples: 201 })
})

it('has a place for every key of the schema, and hides the expert ones until they are set', () => {
  const { draft } = open()
  const all = listFields().map(({ key }) => key)
  expect([...keysShown(draft, true), 'title', 'notes', 'charts'].sort()).toEqual(all.sort())
  expect(keysShown(draft, false)).not.toContain('ode.tolerance')
  draft.set('ode.tolerance', 1e-6)
  expect(keysShown(draft, false)).toContain('ode.tolerance')
})

it('offers only presets that are valid', () => {
  for (const key of SWEEP_KEYS) {
    const { draft } = open()
    draft.choose(`sweep.${key}`, PARAMETERS[key].sweep)
    expect(draft.problems).toEqual([])
  }
  for (const kind of SCHEDULES) {
    const { draft } = open()
    draft.choose('model.theta', schedulePreset('theta', kind, draft.experiment))
    expect(draft.problems).toEqual([])
  }
})
