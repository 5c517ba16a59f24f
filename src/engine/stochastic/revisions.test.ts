// A file may be begun by one release and finished by another.
import { createHash } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { Driver } from './driver'
import { KERNELS } from './kernels'
import { knownBias } from './revisions'
import { simulate } from './simulate'
import { Simulation } from './simulation'
import { openKernel } from './wasm'

const pointOf = (stochastic, rest = {}) =>
  expandPoints(
    parseExperiment({
      model: {
        theta: [
          [20, 0.9],
          [60, 0.3],
        ],
        delta: 0.5,
      },
      initial: { x0: 0.3, v0: 0.1, r: 0.1 },
      time: { end: 200, samples: 41 },
      profile: { times: [5, 200], length: 4 },
      stochastic: { seed: 5, spins: 5001, trajectories: 20, ...stochastic },
      ...rest,
    }),
  )[0]

/** The ensemble of a run that has finished the units from `from` up to `to`, and so many samples of the next. */
function stopped(point, [from, to], samples) {
  const simulation = new Simulation(point)
  const assignment = { ...simulation.assign(1), units: [from, to + 1] }
  const kernel = openKernel(simulation.plan.algorithm)
  const isThere = () => driver.current === to && driver.chain().position.sample >= samples
  const driver = new Driver({ ...kernel, run: () => (isThere() ? 0 : kernel.run(1)) }, assignment)
  while (!driver.work() && !(driver.chain() && isThere()));
  simulation.receive(assignment, driver.report())
  return simulation.series().ensemble
}

function finish(point, earlier) {
  const simulation = new Simulation(point, earlier)
  for (let assignment; (assignment = simulation.assign(Infinity));) {
    const driver = new Driver(openKernel(simulation.plan.algorithm), assignment)
    while (!driver.work());
    simulation.receive(assignment, driver.report())
  }
  return simulation.series()
}

/** If one of these fails, raise the kernel's revision and add a line. The first three are from version 0.1.0. */
const DIGESTS = {
  'exact/1': '1116de11690c',
  'split/1': '70faa8e10b65',
  'multispin/1': 'c165dfb82c31',
  'modes/1': '91c43d611610',
  'modes/2': '5ade0f2a2bfa',
  // These differ from revision 1 only under a drive or near a threshold.
  'split/2': '70faa8e10b65',
  'multispin/2': 'c165dfb82c31',
  'modes/3': '0123ed4f9881',
  'split/3': 'f3b7c8d668f3',
  'modes/4': 'ed88e71955ba',
}

describe.each(Object.entries(KERNELS))('%s', (algorithm, { revision }) => {
  it('gives the numbers of its revision', () => {
    const { columns, provenance } = simulate(pointOf({ algorithm }))
    const hash = createHash('sha256')
    for (const name of ['x', 'v', 'c1', 'c2', 'x_sem', 'amplitude_sem', 'x_sd', 'c1_sd'])
      hash.update(columns[name])
    expect([provenance.kernel, hash.digest('hex').slice(0, 12)]).toEqual([
      `${algorithm}/${revision}`,
      DIGESTS[provenance.kernel],
    ])
  })

  it.each([0, 3])('starts again a trajectory that another revision began, after %d finished', (units) => {
    const gathered = { spectrum: { from: 0 }, switching: { threshold: 0.01 } }
    const point = pointOf({ algorithm, keep: 20, snapshots: 41 }, gathered)
    const whole = simulate(point)
    // Another seed stands for the other revision, in the unit under way alone.
    const mixed = new Simulation(point, stopped(point, [0, units], 0))
    mixed.include(stopped({ ...point, seed: 6 }, [units, units], 3))
    const earlier = mixed.series().ensemble
    expect(earlier.checkpoint.begun).toMatchObject([{ unit: units, samples: 3 }])
    earlier.checkpoint.plan.revisions = [0]

    const resumed = finish(point, earlier)
    expect(resumed.provenance.kernel).toBe(`${algorithm}/0, ${algorithm}/${revision}`)
    expect([resumed.columns, resumed.profile]).toEqual([whole.columns, whole.profile])
    expect({ ...resumed.ensemble, checkpoint: null }).toEqual({ ...whole.ensemble, checkpoint: null })
  })
})

const WATCHED = {
  model: { theta: 2, delta: 0.5, drive_amplitude: 0.01 },
  initial: {},
  escape: { threshold: 0.06 },
}

// The first of each pair is from version 0.2.0.
it.each([
  ['split', 'cce4808d1e4a', '14e9dfa65fec'],
  ['multispin', '3d0f6491767b', '5f8540eeaaa1'],
])(
  'finishes a driven, watched run of %s with the numbers of the revision that began it',
  (algorithm, ...digests) => {
    const point = pointOf({ algorithm, step: 0.1 }, WATCHED)
    const found = [1, 2].map((revision) => {
      const earlier = stopped(point, [0, 0], 1)
      Object.assign(earlier.checkpoint.plan, { revisions: [revision], gathering: undefined })
      const { columns, ensemble, provenance } = finish(point, earlier)
      expect(provenance.kernel).toBe(`${algorithm}/${revision}`)
      return createHash('sha256').update(columns.x).update(ensemble.escapes.time).digest('hex').slice(0, 12)
    })
    expect(found).toEqual(digests)
  },
)

it('resumes a run of modes/2 with its plan and its finished trajectories, but enough groups for a profile', () => {
  for (const profile of [{}, { times: [5], length: 40 }]) {
    const point = pointOf({ algorithm: 'modes', keep: 20 }, { profile })
    const earlier = stopped({ ...point, seed: 6 }, [0, 4], 3)
    const { plan } = earlier.checkpoint
    const usual = plan.settings.groups
    Object.assign(plan, { revisions: [2], step: 0.15, settings: { ...plan.settings, groups: 30 } })
    const { ensemble, provenance } = finish(point, earlier)
    expect(provenance).toMatchObject({ kernel: 'modes/2, modes/4', groups: profile.times ? usual : 30 })
    expect([ensemble.finished, ensemble.checkpoint.plan.step]).toEqual([20, 0.15])
    expect(ensemble.kept.x.data.slice(0, 4 * 41)).toEqual(earlier.kept.x.data.slice(0, 4 * 41))
  }
})

describe('a stored result', () => {
  const at = (theta, delta, end, rest = {}) => ({
    ...rest,
    model: { theta, delta, ...rest.model },
    time: { end },
  })
  const [escape, switching] = [
    (threshold) => ({ escape: { threshold } }),
    (threshold) => ({ switching: { threshold } }),
  ]
  const drive = (drive_frequency) => ({ model: { drive_amplitude: 0.0034, drive_frequency } })

  // The spread of C₁ is that which such a run has. Format 1 has no `kernel`.
  it.each([
    ['split/1', at(2, 0.5, 400, escape(0.14)), 1000, 1000, 0.14, 0.045, 'crossings'],
    [undefined, at(2, 0.5, 400, switching(0.05)), 1000, 1000, 0.14, 0.045, 'crossings'],
    ['modes/2, modes/3', at(5, 0.2, 250, escape(0.055)), 4000, 1000, 0.42, 0.018, 'crossings'],
    ['multispin/1', at(2.2, 0.035, 1800, drive(2.9)), 3e5, 1800, 0.034, 0.002, 'gain'],
    ['modes/2', at(1, 0.01, 1e5), 515, 600, 0.5, 0.23, 'at random'],
    ['modes/2', at(0.972, 0.2, 5e6, switching(0.24)), 4001, 1, 0.5, 0.28, 'at random'],
    ['modes/1', at(2, 0.2, 1e4), 1e6, 1000, 0.5, 0.0014, 'too small'],
    ['split/1', at(0.5, 0.1, 80, escape(0.5)), 1e4, 1000, 0.2, 0.95, undefined],
    ['split/1', at(0.8, 1, 1e5, switching(0.6)), 60, 16, 0.047, 0.68, undefined],
    ['split/1', at(2, 0.1, 300, drive(1)), 1e4, 16, 0.1, 0.014, undefined],
    ['exact/1', at(2, 0.5, 400, escape(0.14)), 1000, 1000, undefined, 0.045, undefined],
    ['modes/2', at(0.37, 0.1, 5e4), 1e5, 100, 0.5, 0.001, undefined],
    ['modes/2', at(0.98, 0.1, 1000), 1e6, 1000, 0.5, 0.005, undefined],
  ])(
    'of %s says so only if it is known to be biased: %j',
    (kernel, spec, spins, finished, step, spread, cause) => {
      const point = pointOf({ spins, trajectories: finished }, { initial: {}, profile: {}, ...spec })
      const algorithm = kernel?.split('/')[0] ?? 'split'
      const warningOf = (kernel) =>
        knownBias(point, {
          provenance: { algorithm, kernel, step, groups: 8 },
          columns: { c1: Float64Array.of(0), c1_sd: Float64Array.of(spread) },
          ensemble: { finished },
        })
      expect(warningOf(kernel)?.cause).toEqual(cause && expect.stringContaining(cause))
      expect(warningOf(`${algorithm}/${KERNELS[algorithm].revision}`)).toBeUndefined()
    },
  )
})

it('goes on with the algorithm and step that a run began with, whatever would now be chosen', () => {
  const begun = pointOf({ algorithm: 'split', step: 0.125 })
  const resumed = finish(pointOf({ trajectories: 30 }), stopped(begun, [0, 4], 3))
  expect(resumed.columns).toEqual(simulate({ ...begun, trajectories: 30 }).columns)
})

it('reads stored sums by name, and leaves out an observable that the old result lacks', () => {
  const point = pointOf({})
  const earlier = stopped(point, [0, 4], 3)
  const { c2, c2_c2, ...others } = earlier.checkpoint.sums
  earlier.checkpoint.sums = {
    later: c2,
    later_later: c2_c2,
    ...Object.fromEntries(Object.entries(others).reverse()),
  }
  const { c2: mean, c2_sem, ...expected } = simulate(point).columns
  expect(finish(point, earlier).columns).toEqual(expected)
})

it('keeps the groups of modes when far more trajectories are added, and says so', () => {
  const sized = (trajectories) =>
    pointOf({ spins: 1e6, trajectories }, { time: { end: 1, samples: 3 }, profile: {} })
  const small = simulate(sized(20))
  const { ensemble, notes } = finish(sized(2000), small.ensemble)
  expect(ensemble.checkpoint.plan.settings).toEqual(small.ensemble.checkpoint.plan.settings)
  expect([small.notes, notes]).toEqual([[], [expect.stringContaining('smaller ensemble')]])
})
