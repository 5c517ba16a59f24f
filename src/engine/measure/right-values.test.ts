// Ordinary inputs on which a plainer estimator goes wrong, each with its right value.
import { describe, expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { simulate } from '../stochastic/simulate'
import { solveTheory } from '../theory/registry'
import { ask } from './asking.test-support'

const both = { equilibrium: 'both' }
const knots = (text) => text.split(', ').map((knot) => knot.split(' ').map(Number))

/** Simulates if the experiment has a section for that, and otherwise solves the macroscopic equations. */
function run(input, method = 'macroscopic') {
  const [point] = expandPoints(parseExperiment({ ...input, stochastic: { seed: 1, ...input.stochastic } }))
  const series = input.stochastic && method === 'macroscopic' ? simulate(point) : solveTheory(method, point)
  const read = (number, chart, others) => ask(number, point, series, chart, { others })
  return { point, series, read }
}

const kindsOf = ({ found }) => found.warnings.map(({ kind }) => kind)
const expectNear = ({ value, error }, truth) => expect(Math.abs(value - truth)).toBeLessThan(4 * error)

describe.each([2, 201])('with %i samples', (samples) => {
  it('a thin loop has its area', () => {
    const model = { theta: 1.5, delta: 5, drive_amplitude: 0.02, drive_frequency: 0.05 }
    expect(run({ model, time: { end: 2023, samples } }).read('area').value).toBeCloseTo(3.823e-5, 8)
    expectNear(
      run({ model, time: { end: 323, samples }, stochastic: { spins: 1e10, trajectories: 16 } }).read('area'),
      3.823e-5,
    )
  })

  it.each(['x', 'c1', 'v', 'offset'])('the mean of %s does not alias the drive', (quantity) => {
    const model = { theta: 2, delta: 0.3, drive_amplitude: 0.05, drive_frequency: 0.63 }
    const { value, warnings } = run({ model, time: { end: 2000, samples } }).read('mean', {
      quantities: [quantity],
    })
    expect([value, warnings]).toEqual([expect.closeTo(0, 8), []])
  })

  it.each([0.05, 0.9])('a ramp does not leak into the response at Ω = %d', (drive_frequency) => {
    const [ramped, steady] = [knots('0 0, 1000 0.05'), 0.0375].map((force) => {
      const model = { theta: 3, delta: 0.3, force, drive_amplitude: 5e-4, drive_frequency }
      return run({ model, initial: both, time: { end: 1000, samples } })
    })
    for (const part of ['gain', 'phase'])
      expect(ramped.read(part).value).toBeCloseTo(steady.read(part).predicted, 2)
  })
})

it('a result with no gathered periods takes a drift out of its samples too', () => {
  const model = {
    theta: 3,
    delta: 0.3,
    force: knots('0 0, 1000 0.05'),
    drive_amplitude: 5e-4,
    drive_frequency: 0.05,
  }
  const { point, series } = run({ model, initial: both, time: { end: 1000, samples: 1001 } })
  expect(ask('gain', point, { ...series, periods: undefined }).value).toBeCloseTo(1.5, 2)
  const sparse = run({ model: { ...model, force: 0 }, time: { end: 1000, samples: 11 } })
  expect(kindsOf(ask('gain', sparse.point, { ...sparse.series, periods: undefined }))).toEqual([
    'sparse-drive',
  ])
})

it.each([
  ['a drive', { theta: 2, delta: 0.3, drive_amplitude: 0.05, drive_frequency: 0.63 }, {}, 'c2', {}],
  ['the oscillation', { theta: 2, delta: 0.001 }, { x0: 0.1 }, 'x', {}],
  ['a quick start', { theta: 0.8, delta: 2 }, { x0: 3, r: -0.9 }, 'energy', { fit_from: 0 }],
])('a mean says that its samples miss %s, until it has enough', (_, model, initial, quantity, window) => {
  const read = (samples) =>
    run({ model, initial, time: { end: 1257, samples } }).read('mean', { quantities: [quantity], ...window })
  const [warning] = read(127).found.warnings
  expect(warning.kind).toBe('sampled-mean')
  expect(read(warning.remedy.set.samples).warnings).toEqual([])
})

it('a distance says that its samples miss the peaks', () => {
  const input = {
    model: { theta: 0.9, delta: 0.05 },
    initial: { x0: 0.3, r: 0.1 },
    time: { end: 63, samples: 11 },
  }
  const [{ series }, { read }] = [run(input), run(input, 'critical')]
  expect(kindsOf(read('distance', { reference: 'macroscopic' }, [series]))).toEqual(['sampled-distance'])
})

describe('a loop', () => {
  const cycle = (last, more) => ({
    model: { theta: 0.8, delta: 0.5, force: [...knots('0 0, 250 0.3, 750 -0.3'), [1000, last]] },
    initial: { equilibrium: 'negative' },
    time: { end: 1000 },
    ...more,
  })

  it.each([0, -7.3e-17, 7.3e-17])('is whole if its force ends at %d', (last) => {
    expect(run(cycle(last)).read('area').value).toBeCloseTo(0.3083, 4)
  })

  it('is open for a noisy simulation if it is for the theory', () => {
    const input = {
      model: { theta: 1.2, delta: 0.1, force: knots('0 0, 20 0.2, 60 -0.2, 80 0') },
      initial: both,
      time: { end: 80 },
    }
    const [theory, noisy] = [run(input), run({ ...input, stochastic: { spins: 50, trajectories: 16 } })]
    expect([theory.read('area'), noisy.read('area', {}, [theory.series])].map(kindsOf)).toEqual([
      ['open-loop'],
      ['open-loop'],
    ])
  })
})

describe('under a drive, the spectrum', () => {
  const driven = (drive_amplitude, drive_frequency) =>
    run({
      model: { theta: 2, delta: 0.1, drive_amplitude, drive_frequency },
      initial: both,
      time: { end: 4200 },
      stochastic: { spins: 1e6, trajectories: 8 },
      spectrum: { from: 100 },
    })

  it.each([
    [0.002, 1.6],
    [0.01, 0.3],
    [0.0003, 1.08],
    [0.01, 0.99],
  ])('has the resonance, and not the line of A = %d at Ω = %d', (...drive) => {
    const { read } = driven(...drive)
    expectNear(read('frequency'), 0.99005)
    expectNear(read('quality'), 10.05)
    // The drive's own clock runs beside the spectrum's.
    expectNear(read('gain'), read('gain').predicted)
  })

  it('has none if the line covers it', () => {
    const quality = driven(0.1, 0.99).read('quality')
    expect([quality.value, kindsOf(quality)]).toEqual([NaN, expect.arrayContaining(['drive-line'])])
  })
})

describe('switches', () => {
  const counted = (model, end, stochastic, threshold) =>
    run({ model, initial: both, time: { end, samples: 2 }, stochastic, switching: { threshold } }).read(
      'switching_rate',
    )

  it('come at their full rate in a run that is no longer than a crossing', () => {
    const rate = counted({ theta: 0.998, delta: 0.1 }, 2000, { spins: 1e6, trajectories: 1000 }, 0.066)
    expectNear(rate, 3.8e-6)
    expect(kindsOf(rate)).toContain('many-under-way')
  })

  it.each([{ delta: 1 }, { delta: 0.1, force: 0.01 }])(
    'come at one rate in short runs and in long ones at %j',
    (model) => {
      const [short, long] = [8, 800].map((tau) =>
        counted(
          { theta: 0.85, ...model },
          tau / model.delta + tau * 4,
          { spins: 60, trajectories: (3e4 / tau) | 0 },
          0.5,
        ),
      )
      expect(Math.abs(short.value - long.value)).toBeLessThan(4 * Math.hypot(short.error, long.error))
    },
  )

  it('say when they are few', () => {
    const rate = counted({ theta: 0.8, delta: 1 }, 600, { spins: 120, trajectories: 16 }, 0.6)
    expect([rate.found.switches < 20, kindsOf(rate)]).toEqual([true, ['few-switches']])
  })
})

it.each([
  [{ theta: 0.5, delta: 1, force: knots('0 -0.02, 200 0.02') }, 200, { spins: 200, trajectories: 40 }],
  [{ theta: 1.5, delta: 1, force: knots('0 0, 5 0.3') }, 5, { spins: 1e6, trajectories: 2 }],
  [{ theta: 1.5, delta: 1, force: knots('0 0, 5 0.3') }, 5, { spins: 1e6, trajectories: 1 }],
])('Jarzynski’s estimate says that it misses at %j', (model, end, stochastic) => {
  expect(kindsOf(run({ model, initial: both, time: { end }, stochastic }).read('jarzynski'))).toContain(
    'rare-work',
  )
})

it.each([
  [{ theta: 1.01, drive_amplitude: 1e-3, drive_frequency: 0.02 }, 3000],
  // This ring's wells are nearly parabolas, but it hops between them.
  [{ theta: 0.8, drive_amplitude: 1e-3, drive_frequency: 1e-3 }, 280],
])('the linear response says that the ring is too small at %j', (model, spins) => {
  const time = { end: 13 / model.drive_frequency }
  const { read } = run({
    model: { ...model, delta: 1 },
    initial: both,
    time,
    stochastic: { spins, trajectories: 8 },
  })
  expect(kindsOf(read('gain'))).toContain('small-ring')
})

it('an error bar from two trajectories says so', () => {
  const model = { theta: 2, delta: 0.5, drive_amplitude: 0.03 }
  const { read } = run({
    model,
    initial: { x0: 0.5 },
    time: { end: 60 },
    stochastic: { spins: 1e6, trajectories: 2 },
  })
  for (const number of ['final', 'mean', 'gain', 'area'])
    expect(kindsOf(read(number))).toContain('rough-errors')
})

it('linear noise stops where a drive makes the rings switch, and not under a gentler one', () => {
  const solved = (drive_amplitude) => {
    const model = { theta: 0.7, delta: 0.5, drive_amplitude, drive_frequency: 0.05 }
    const input = {
      model,
      initial: { equilibrium: 'positive' },
      time: { end: 400 },
      stochastic: { spins: 400 },
    }
    return run(input, 'linear-noise')
  }
  const [hard, gentle] = [0.105, 0.02].map(solved)
  expect([hard.series.provenance.holds_until < 400, gentle.series.provenance.holds_until]).toEqual([
    true,
    undefined,
  ])
  for (const number of ['final', 'mean', 'gain'])
    expect(kindsOf(hard.read(number))).toContain('beyond-theory')
})
