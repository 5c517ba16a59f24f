import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { rowOf } from '../result'
import { Simulation } from './simulation'
import { openKernel } from './wasm'
import { Driver } from './driver'
import { KERNELS } from './kernels'
import { planOf } from './plan'
import { simulate } from './simulate'
import { SumBuffer } from '../ensemble/sum-buffer'
import { emptySums, totalOf } from '../ensemble/sums'
import { numbersAt } from './view'

const quench = {
  model: { theta: 0.37, delta: 0.1 },
  initial: { x0: 0.25, r: 0.2 },
  time: { end: 20, samples: 11 },
}
const pointOf = (stochastic, rest = {}) =>
  expandPoints(parseExperiment({ ...quench, ...rest, stochastic: { seed: 1, ...stochastic } }))[0]
const mean = (values) => values.reduce((a, b) => a + b) / values.length
const spread = (values) =>
  Math.sqrt(mean(values.map((one) => (one - mean(values)) ** 2)) / (1 - 1 / values.length))
const column = (table, at) => Array.from({ length: table.rows }, (_, row) => rowOf(table, row)[at])

describe('the statistics', () => {
  it('are those of the single trajectories', () => {
    const { columns, ensemble } = simulate(pointOf({ spins: 300, trajectories: 50, keep: 50 }))
    for (const name of ['x', 'v', 'c1', 'c2']) {
      const values = column(ensemble.kept[name], 7)
      expect(columns[name][7]).toBeCloseTo(mean(values), 14)
      expect(columns[`${name}_sem`][7]).toBeCloseTo(spread(values) / Math.sqrt(50), 13)
    }
    const [x, c1] = [column(ensemble.kept.x, 7), column(ensemble.kept.c1, 7)]
    expect(columns.x_sd[7]).toBeCloseTo(spread(x), 13)
    expect(columns.c1_sd[7]).toBeCloseTo(spread(c1), 13)
    expect(columns.offset_sem[7]).toBeCloseTo(spread(x.map((one, i) => one - c1[i])) / Math.sqrt(50), 13)
    expect(ensemble.groups.x.data[7] / ensemble.groups.count.data[7]).toBeCloseTo(
      mean([0, 16, 32, 48].map((i) => x[i])),
      7,
    )
    expect([columns.x[0], columns.x_sd[0], columns.reached[10]]).toEqual([0.25, 0, 50])
  })

  it('keep a spread of 1e-8 far from the start, in the profile and the groups too', () => {
    const rest = { time: { end: 2000, samples: 3 }, profile: { times: [2000], length: 1 } }
    const { columns, profile, ensemble } = simulate(
      pointOf({ spins: 1e15, trajectories: 16, keep: 16 }, rest),
    )
    const [x, c1] = [column(ensemble.kept.x, 2), column(ensemble.kept.c1, 2)]
    const ratios = [
      columns.x_sd[2] / spread(x),
      columns.c1_sd[2] / spread(c1),
      (4 * columns.offset_sem[2]) / spread(x.map((one, i) => one - c1[i])),
      (4 * profile.sem.data[0]) / spread(c1),
      spread(column(ensemble.groups.c1, 2)) / spread(c1),
    ]
    expect(spread(c1)).toBeLessThan(2e-8)
    for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 5)
  })

  it('are whole on more samples than are summed at once', () => {
    const point = pointOf({ spins: 30, trajectories: 3, keep: 3 }, { time: { end: 700, samples: 70_001 } })
    const { columns, ensemble } = simulate(point)
    const means = columns.x.map((_, i) => mean(column(ensemble.kept.x, i)))
    expect(means.reduce((most, one, i) => Math.max(most, Math.abs(one - columns.x[i])), 0)).toBeLessThan(
      1e-14,
    )
    expect(ensemble.groups.x.data[ensemble.groups.t.length - 1]).toBeCloseTo(ensemble.kept.x.data[70_000], 7)
  })

  it('leave the errors of one trajectory undefined', () => {
    const { columns } = simulate(pointOf({ spins: 300, trajectories: 1 }))
    expect([columns.x_sem[5], columns.c1_sd[5]]).toEqual([NaN, NaN])
  })

  it('are summed to the same bits in any order', () => {
    const kernel = openKernel('exact')
    const total = (terms) => {
      let free = kernel.STATE.value
      const allocate = (length) => numbersAt(kernel, (free += 64), length).fill(0)
      const [a, b, sums] = [allocate(2), allocate(2).fill(1), emptySums(['sum'], 1)]
      const buffer = new SumBuffer(kernel, allocate, ['sum'], [{ name: 'sum', a, b }], 1)
      for (a[0] of terms) buffer.add(sums, 0, 1, 1)
      buffer.flush(sums)
      return sums.sum
    }
    const terms = fc.array(fc.double({ min: -4, max: 4, noNaN: true }), { maxLength: 600, size: 'max' })
    const property = fc.property(terms, (list) => {
      expect(total([...list].sort())).toEqual(total(list))
      expect(totalOf(total(list), 0)).toBeCloseTo(
        list.reduce((a, b) => a + b, 0),
        11,
      )
    })
    fc.assert(property, { seed: 1 })
  })

  it.each(['split', 'multispin', 'modes'])(
    'give errors that match the scatter between seeds in a quench, under %s',
    (algorithm) => {
      const kernel = openKernel(algorithm)
      const trajectories = 8 * KERNELS[algorithm].lanes
      const runs = Array.from(
        { length: 200 },
        (_, seed) =>
          simulate(
            pointOf({ algorithm, spins: algorithm === 'modes' ? 1e15 : 1000, trajectories, seed }),
            kernel,
          ).columns,
      )
      for (const name of ['x', 'c1', 'amplitude']) {
        const scatter = spread(runs.map((run) => run[name][10])) ** 2
        const claimed = mean(runs.map((run) => run[`${name}_sem`][10] ** 2))
        // The two variances have 199 and 1400 degrees of freedom.
        expect(Math.abs(Math.log(claimed / scatter)), name).toBeLessThan(4 * Math.sqrt(2 / 199 + 2 / 1400))
      }
    },
  )
})

describe('the start', () => {
  it.each([
    [1, 6, 1],
    [-1, 6, -1],
    [-1, 7, -5 / 7],
    [1, 3e6, 1],
    [-1, 3e6 + 1, -1 + 2 / (3e6 + 1)],
  ])('from r = %d on %d spins has C₁ = %d', (r, spins, c1) => {
    const { columns } = simulate(
      pointOf({ spins, trajectories: 3 }, { initial: { r }, time: { end: 1e-9, samples: 2 } }),
    )
    expect(columns.c1[0]).toBeCloseTo(c1, 14)
  })
})

describe.each(Object.keys(KERNELS))('%s', (algorithm) => {
  it('notes each escape at a time when its trajectory allows it', () => {
    const rest = {
      initial: {},
      model: { theta: 0.5, delta: 1 },
      time: { end: 8, samples: 801 },
      escape: { threshold: 0.5 },
    }
    const { escapes, kept } = simulate(
      pointOf({ algorithm, spins: 4000, trajectories: 40, keep: 40 }, rest),
    ).ensemble
    expect(new Set(escapes.well)).toEqual(new Set([-1, 0, 1]))
    escapes.well.forEach((well, i) => {
      const c1 = rowOf(kept.c1, i)
      const seen = c1.findIndex((value) => Math.abs(value) >= 0.5)
      if (seen >= 0) expect(escapes.time[i]).toBeLessThanOrEqual(kept.t[seen])
      if (well === 0) expect(escapes.time[i]).toBeNaN()
      else expect(c1[Math.round(escapes.time[i] * 100)]).toBeCloseTo(0.5 * well, 1)
    })
  })

  it('is not changed by what is recorded', () => {
    const plain = simulate(pointOf({ algorithm, spins: 777, trajectories: 9 }))
    // Modes are grouped more finely for these.
    const finer = { profile: { times: [4], length: 1000 }, switching: { threshold: 0.01 } }
    const watched = pointOf(
      { algorithm, spins: 777, trajectories: 9, keep: 9, snapshots: 5 },
      { ...(KERNELS[algorithm].realSpins && finer), escape: { threshold: 0.9 } },
    )
    expect(simulate(watched).columns).toEqual(plain.columns)
  })

  it('gives the same bits when moved to a new kernel at every pause', () => {
    const sizes = { exact: [5000, 2], split: [400_000, 2], multispin: [3000, 8], modes: [3e6, 12] }[algorithm]
    const point = pointOf(
      { algorithm, spins: sizes[0], trajectories: sizes[1], keep: 2 },
      {
        time: { end: 2000, samples: 4 },
        spectrum: { from: 100, segment: 64 },
        switching: { threshold: 0.01 },
      },
    )
    const simulation = new Simulation(point)
    let [saved, moves] = [undefined, 0]
    for (let assignment; (assignment = simulation.assign(Infinity)); moves++) {
      const driver = new Driver(openKernel(algorithm), assignment)
      if (saved)
        expect(
          driver.restore(saved.position, saved.parts[0].length, (parts) =>
            parts.forEach((part, i) => part.set(saved.parts[i])),
          ),
        ).toBe(true)
      driver.work()
      simulation.receive(assignment, driver.report())
      saved = driver.chain()
    }
    expect(moves).toBeGreaterThan(5)
    expect(simulation.series()).toEqual(simulate(point))
  })
})

it('leaves no trajectory of a small ring of grouped modes leaning to one side', () => {
  const rest = { model: { theta: 1.5, delta: 1 }, initial: {}, time: { end: 1e5, samples: 10_001 } }
  const { ensemble, provenance } = simulate(
    pointOf({ algorithm: 'modes', spins: 516, trajectories: 4, keep: 4 }, rest),
  )
  expect(provenance.groups).toBeLessThan(258)
  for (let row = 0; row < 4; row++) {
    // Samples so far apart are independent.
    const x = rowOf(ensemble.kept.x, row)
    expect(Math.abs(mean(x))).toBeLessThan((4 * spread(x)) / Math.sqrt(x.length))
  }
})

const WITH_SPINS = Object.keys(KERNELS).filter((algorithm) => KERNELS[algorithm].realSpins)

it.each(WITH_SPINS)('shows the first trajectory’s own walls in the strip under %s', (algorithm) => {
  const { strip } = simulate(pointOf({ algorithm, spins: 101, trajectories: 20 })).ensemble
  strip.c1.forEach((c1, row) => {
    const bytes = strip.walls.data.subarray(13 * row, 13 * row + 13)
    const walls = [...bytes].map((byte) => byte.toString(2).replaceAll('0', '')).join('').length
    expect(1 - (2 * walls) / 101).toBeCloseTo(c1, 14)
  })
})

describe('auto', () => {
  const chosen = (stochastic, began) => planOf(pointOf(stochastic), began).algorithm

  it('takes modes where it is faster, and split where its events would come one by one', () => {
    expect([1e4, 1e6, 1e15].map((spins) => chosen({ spins }))).toEqual(['modes', 'modes', 'modes'])
    expect(planOf(pointOf({ spins: 1000 }, { model: { theta: 1, delta: 1 } })).algorithm).toBe('split')
  })

  it('takes real spins for kept trajectories, if they fit, and for a given step', () => {
    expect([16, 1e6, 1e11].map((spins) => chosen({ spins, keep: 1 }))).toEqual(['exact', 'split', 'modes'])
    expect(chosen({ spins: 1e6, step: 0.1 })).toBe('split')
  })

  it('chooses as version 0.1.0 did for the points that a run of that version had not reached', () => {
    expect([16, 1e6].map((spins) => chosen({ spins }, '0.1.0'))).toEqual(['exact', 'split'])
  })

  it('moves a coarsening chain to the list of defects, and back when it is heated', () => {
    const kernel = openKernel('split')
    const model = {
      theta: [
        [500, 0.3],
        [500, 3],
      ],
      delta: 0.1,
    }
    simulate(
      pointOf({ algorithm: 'split', spins: 1e5, trajectories: 1 }, { model, time: { end: 600 } }),
      kernel,
    )
    expect(kernel.switches()).toBeGreaterThan(0)
    expect(kernel.switches() % 2).toBe(0)
  })
})
