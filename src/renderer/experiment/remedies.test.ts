import { expect, it } from 'vitest'
import { parseExperiment } from '../../engine/experiment/parse'
import { RUN_FIRST } from '../../figure/needs'
import { emptiness, offerOf } from './remedies'

const experiment = (more = {}) =>
  parseExperiment({ model: { theta: 0.9, delta: 0.1 }, time: { end: 10 }, ...more })

it('offers a change, then a run, and then nothing', () => {
  const remedy = { set: { end: 40 } }
  const { label, experiment: changed } = offerOf(remedy, {}, experiment(), 'complete')
  expect([label, changed.time.end]).toEqual(['Set End t to 40', 40])
  expect(offerOf(remedy, {}, changed, 'stale')).toEqual({ label: 'Run it' })
  for (const status of ['running', 'complete']) expect(offerOf(remedy, {}, changed, status)).toBeUndefined()
  expect(offerOf({ run: true }, {}, changed, 'complete')).toEqual({ label: 'Run it again' })
})

it('lengthens only the cases that were warned of, and never replaces a sweep or makes a clash', () => {
  const varied = experiment({ cases: [{ end: 5 }, { end: 6 }], sweep: { spins: [10, 20] } })
  const changed = (remedy, from = varied) => offerOf(remedy, { points: [2] }, from, 'complete')?.experiment
  expect(changed({ set: { end: 40 } }).cases).toEqual([{ end: 5 }, { end: 40 }])
  expect(changed({ set: { spins: 1e6 } })).toBeUndefined()
  expect(changed({ set: { drive_amplitude: 1 } }, experiment({ methods: ['critical'] }))).toBeUndefined()
  expect(
    changed({ set: { equilibrium: 'both' } }, experiment({ initial: { r: 0.5 } })).initial.r,
  ).toBeUndefined()
})

it('asks for a run only of an experiment that needs one', () => {
  const said = (status, isLoading) => emptiness(RUN_FIRST, status, isLoading).kind
  expect([said('complete', true), said('running', false), said('stale', false)]).toEqual([
    'loading',
    'under-way',
    'not-run',
  ])
})
