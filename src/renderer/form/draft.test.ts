import { afterEach, expect, it, vi } from 'vitest'
import { listFields } from '../../engine/experiment/inspect'
import { parseExperiment } from '../../engine/experiment/parse'
import { expandPoints } from '../../engine/experiment/point'
import { PARAMETERS, SCHEDULE_KEYS, SWEEP_KEYS } from '../../engine/model/parameters'
import { solveTheory } from '../../engine/theory/registry'
import { curvesKey } from '../experiment/status'
import { addColumn, removeColumn } from './cases'
import { Draft } from './draft'
import { FOLDS, foldsInUse, problemsBeside, sectionsOf } from './layout'
import { schedulePresets } from './presets'

function open(time = { end: 10 }) {
  const commits = []
  const experiment = parseExperiment({ model: { theta: 0.9, delta: 0.1 }, time })
  return { draft: new Draft(experiment, (edited) => commits.push(edited)), commits }
}

const keysShown = (draft, expert) =>
  sectionsOf(draft, { expert, unfolded: new Set(expert ? FOLDS : []) }, new Set()).flatMap(({ fields }) =>
    fields.map(({ key }) => key),
  )

const presets = (draft, name) => schedulePresets(name, expandPoints(draft.experiment)[0])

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
  expect([...keysShown(draft, true), 'title', 'notes', 'charts', 'schedules', 'planned'].sort()).toEqual(
    all.sort(),
  )
  expect(keysShown(draft, false)).not.toContain('ode.tolerance')
  draft.set('ode.tolerance', 1e-6)
  expect(keysShown(draft, false)).toContain('ode.tolerance')
})

it('lets the samples follow the end until they are set by hand', () => {
  const { draft } = open({ end: 300, samples: 1001 })
  const samplesAfter = (key, value) => (draft.choose(key, value), draft.experiment.time.samples)
  expect(samplesAfter('time.end', 3000)).toBe(10_001)
  expect(samplesAfter('time.end', '3e')).toBe(10_001)
  expect(samplesAfter('time.end', 1e9)).toBe(1001)
  expect(samplesAfter('time.end', 1e5)).toBe(100_001)
  expect(samplesAfter('time.end', 2000)).toBe(5001)
  expect(samplesAfter('sweep.x0', { from: 0, to: 1, count: 500 })).toBe(2001)
  draft.choose('sweep', undefined)
  expect(samplesAfter('time.end_tau', 70)).toBe(2001)
  expect(new Draft(draft.experiment, () => {}).followsEnd('time.samples')).toBe(true)
  draft.choose('time.samples', 2001)
  expect(samplesAfter('time.end', 30_000)).toBe(2001)
  const own = open({ end: 300, samples: 31 }).draft
  own.choose('time.end', 3000)
  expect(own.experiment.time.samples).toBe(31)
})

it('raises the samples only for a chart that shows the oscillation, and never makes results stale for it', () => {
  let hasRun = false
  const draft = new Draft(
    open({ end: 300, samples: 1001 }).draft.experiment,
    () => {},
    () => hasRun,
  )
  const samplesAfter = (key, value) => (draft.choose(key, value), draft.experiment.time.samples)
  expect(samplesAfter('time.end', 30_000)).toBe(100_001)
  expect(samplesAfter('charts', [{ view: 'switching' }, { quantities: ['c1'] }])).toBe(1001)
  expect(samplesAfter('time.end', 20_000)).toBe(1001)
  hasRun = true
  expect(samplesAfter('charts', [{ view: 'phase' }])).toBe(1001)
  expect(new Draft(draft.experiment, () => {}).followsEnd('time.samples')).toBe(true)
  expect(samplesAfter('time.end', 3000)).toBe(10_001)
})

it('has a cycle that orders, melts and orders again, and remembers the constant that it replaced', () => {
  const { draft } = open({ end: 300, samples: 7 })
  draft.choose('initial', { x0: 0.3, r: 0.1 })
  draft.choose('model.theta', presets(draft, 'theta').Cycle)
  draft.choose('model.theta', presets(draft, 'theta').Cycle)
  const { c1 } = solveTheory('macroscopic', expandPoints(draft.experiment)[0]).columns
  expect([c1[1] > 0.5, c1[4] < 0.2, c1[6] > 0.5]).toEqual([true, true, true])
  expect(draft.constants.get('model.theta')).toBe(0.9)
})

it.each([
  [{ 'model.theta': -1 }, /^Temperature θ is -1, but it must be a number from \S+ to 1e9\.$/],
  [
    {
      'model.theta': [
        [0, 1],
        [5, -1],
      ],
    },
    /^θ of point 2 is -1/,
  ],
  [
    {
      'model.theta': [
        [5, 1],
        [0, 1],
      ],
    },
    /^Temperature θ goes back in time at point 2/,
  ],
  [
    { 'model.theta': [[0, 1]], methods: ['critical'] },
    /^Critical holds only.*untick Critical: Simulation, Macroscopic, Averaged/,
  ],
  [{ 'model.theta': [[0, 1]], sweep: { theta: [1] } }, /^Temperature θ is a schedule, but θ is also swept/],
  [{ methods: [] }, /^The list of methods is empty/],
  [{ 'time.end': undefined }, /^End t is missing.*End in slow time/],
  [
    { 'initial.correlations': [0.5] },
    /^Correlations Cₙ is set, but Simulation does not.*give Correlation r.*untick Simulation/,
  ],
  [{ 'profile.times': [1, -2] }, /^Value 2 of Profile times t is -2/],
  [{ methods: ['fast-spin'], 'stochastic.spins': 2 }, /^Spins N is 2/],
  [
    { 'stochastic.algorithm': 'multispin', 'stochastic.spins': 1e9 },
    /^Spins N is 1e9.*Set Algorithm to auto/,
  ],
  [{ sweep: { delta: [] } }, /^The sweep of δ is empty/],
  [{ sweep: { delta: [1, -1] } }, /^Value 2 of the sweep of δ is -1/],
  [{ sweep: { delta: { from: 1, to: 2 } } }, /^“count” in the sweep of δ is missing/],
  [{ sweep: { x0: { from: 0, to: 2, count: 2, scale: 'log' } } }, /^The sweep of x₀ has a log scale/],
  [{ sweep: { x0: [1] }, cases: [{ x0: 1 }] }, /^x₀ is set by both/],
  [{ cases: [{ r: 0 }, { r: 2 }] }, /^r of case 2 is 2/],
  [
    {
      cases: [
        {
          force: [
            [0, 0],
            [-1, 1],
          ],
        },
      ],
    },
    /^t of point 2 in case 1 is -1/,
  ],
  [
    {
      cases: [
        {
          force: [
            [5, 0],
            [1, 1],
          ],
        },
      ],
    },
    /^f of case 1 goes back in time at point 2/,
  ],
  [
    { cases: [{ force: [[5, 0]] }], methods: ['averaged'] },
    /^Averaged holds only at a constant force, but f of case 1/,
  ],
  [
    { 'model.force': 1, methods: ['critical'] },
    /^Force f is set, but Critical does not.*clear f, or untick Critical/,
  ],
  [
    { 'model.clamped': true, methods: ['averaged'] },
    /^Clamped is set, but Averaged does not.*untick Clamped, or untick Averaged/,
  ],
  [
    { 'model.clamped': true, 'initial.v0': 1 },
    /^Velocity v₀ is set, but Clamped.*clear v₀, or untick Clamped/,
  ],
  [
    { 'model.clamped': true, cases: [{ force: 1 }] },
    /take f out of the sweep and the cases, or untick Clamped/,
  ],
  [
    { 'initial.equilibrium': 'both', sweep: { r: [0] } },
    /^Correlation r and Equilibrium start are both given.*take r out of the sweep/,
  ],
  [{ sweep: { stretch: [0] } }, /^Value 1 of the sweep of Stretch is 0/],
])('words the mistake %j as the form does', (edits, wanted) => {
  const { draft } = open()
  for (const [key, value] of Object.entries(edits)) draft.choose(key, value)
  expect(draft.problems.map(({ message }) => message)).toEqual([expect.stringMatching(wanted)])
  expect(draft.problems[0].message).not.toMatch(/[a-z]\.[a-z]|_|["[{]|entry/)
})

it('offers only presets that are valid', () => {
  for (const key of SWEEP_KEYS) {
    const { draft } = open()
    draft.choose(`sweep.${key}`, PARAMETERS[key].sweep)
    expect(draft.problems).toEqual([])
  }
  for (const name of SCHEDULE_KEYS) {
    const { draft } = open()
    draft.choose('time.stretch', 3)
    for (const preset of Object.values(presets(draft, name))) {
      draft.choose(PARAMETERS[name].key, preset)
      expect(draft.problems).toEqual([])
    }
    // The last preset spans the stretched run exactly.
    expect(expandPoints(draft.experiment)[0][name].at(-1)[0]).toBe(30)
  }
})

it('lets the samples resolve a drive, and follow the stretch', () => {
  const { draft } = open({ end: 300, samples: 1001 })
  const samplesAfter = (key, value) => (draft.choose(key, value), draft.experiment.time.samples)
  expect(samplesAfter('model.drive_frequency', 10)).toBe(1001)
  expect(samplesAfter('model.drive_amplitude', 0.01)).toBe(10_001)
  expect(samplesAfter('model.drive_frequency', 0.1)).toBe(1001)
  expect(samplesAfter('sweep.stretch', [1, 5])).toBe(5001)
})

it('folds the forces away until the model, the sweep or a case uses one', () => {
  expect(foldsInUse(open().draft)).toEqual([])
  expect(keysShown(open().draft, false).join()).not.toMatch(/force|drive|clamped|equilibrium|stretch/)
  for (const [key, value] of [
    ['model.force', 0.1],
    ['sweep.force', [0, 1]],
    ['cases', [{ force: 1 }]],
  ]) {
    const { draft } = open()
    draft.choose(key, value)
    expect([foldsInUse(draft), keysShown(draft, false).includes('model.force')]).toEqual([[FOLDS[0]], true])
  }
})

it('starts in equilibrium with no kick, and gives back the start that this replaced', () => {
  const { draft } = open()
  draft.choose('initial', { x0: 0.3, v0: 0.2, r: 0.1 })
  draft.chooseEquilibrium('both')
  expect(draft.experiment.initial).toEqual({ x0: 0, v0: 0, equilibrium: 'both' })
  draft.choose('initial.x0', 0.05)
  draft.chooseEquilibrium('negative')
  addColumn(draft, 'x0')
  expect(draft.experiment.cases).toEqual([{ x0: 0.05 }, { x0: 0.05 }])
  draft.chooseEquilibrium(undefined)
  expect(draft.experiment.initial).toEqual({ x0: 0.3, v0: 0.2, r: 0.1 })
})

it('moves a schedule into the cases and back, and keeps it through other edits', () => {
  const { draft } = open()
  const { Loop, Step } = presets(draft, 'force')
  draft.choose('model.force', Loop)
  addColumn(draft, 'force')
  draft.choose('cases.1.force', Step)
  draft.choose('time.stretch', 2)
  addColumn(draft, 'end')
  expect(draft.experiment.cases).toEqual([
    { force: Loop, end: 10 },
    { force: Step, end: 10 },
  ])
  removeColumn(draft, 'force')
  expect([draft.experiment.model.force, draft.problems]).toEqual([Loop, []])
})

it('shows a clash beside both of its settings', () => {
  const { draft } = open()
  const marked = () =>
    listFields()
      .filter((field) => problemsBeside(draft, field).length > 0)
      .map(({ key }) => key)
  draft.choose('model.force', 0.1)
  draft.choose('methods', ['critical'])
  expect(marked()).toEqual(['methods', 'model.force'])
  draft.choose('methods', ['macroscopic'])
  draft.choose('model.clamped', true)
  expect(marked()).toEqual(['model.force', 'model.clamped'])
})

it('asks for the ring alone when only the linear noise theory needs it, and previews a change of N', () => {
  const { draft } = open()
  const changesCurves = (spins) => {
    const before = curvesKey(draft.experiment)
    draft.choose('stochastic.spins', spins)
    return curvesKey(draft.experiment) !== before
  }
  expect(changesCurves(500)).toBe(false)
  draft.choose('methods', ['linear-noise'])
  expect(changesCurves(600)).toBe(true)
  const ring = sectionsOf(draft, { expert: true, unfolded: new Set() }, new Set()).find(
    ({ title }) => title === 'Ring',
  )
  expect(ring.fields.map(({ key }) => key)).toEqual(['stochastic.spins'])
})

it('takes a formula, blames only what is wrong, and remembers the number that it replaced', () => {
  const { draft } = open({ end: 1e4, samples: 1001 })
  const before = draft.get('model.theta')
  for (const typed of [2, '2/', '2/(1 + t)']) draft.set('model.theta', typed)
  expect([draft.problems, draft.constants.get('model.theta')]).toEqual([[], before])
  draft.set('model.delta', -1)
  expect(draft.problems.map(({ key }) => key)).toEqual(['model.delta'])
  draft.choose('model.delta', 1)
  draft.choose('time.first', 0.01)
  expect(draft.experiment.time.samples).toBe(62)
})
