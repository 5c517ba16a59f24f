// Over the registry: a number does not depend on the samples or the algorithm, and its error bar covers the truth.
import { describe, expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { KERNEL_NAMES } from '../stochastic/kernels'
import { simulate } from '../stochastic/simulate'
import { openKernel } from '../stochastic/wasm'
import { solveTheory } from '../theory/registry'
import { ask } from './asking.test-support'
import { measurementOf, MEASUREMENTS, numbersOf } from './registry'
import { expectHonestErrors } from './statistics/seeds.test-support'

const both = { equilibrium: 'both' }
const drive = { theta: 2, delta: 0.5, drive_amplitude: 0.03, drive_frequency: 0.63 }
const knots = (text) => text.split(', ').map((knot) => knot.split(' ').map(Number))

/** `truth` says what the number should be: that of `macroscopic` on a large ring, or its prediction at this size. */
const CASES = [
  {
    numbers: ['final', 'mean'],
    truth: 'macroscopic',
    chart: { quantities: ['c1'], fit_from: 7 },
    model: { theta: 0.8, delta: 0.5 },
    initial: { x0: 0.5, r: 0.5 },
    end: 20,
  },
  { numbers: ['mean'], truth: 'macroscopic', model: { ...drive, force: 0.05 }, initial: both, end: 100 },
  {
    numbers: ['mean'],
    truth: 'predicted',
    chart: { quantities: ['n_var_x'] },
    model: { theta: 1.5, delta: 0.5 },
    initial: both,
    end: 60,
    trajectories: 32,
  },
  {
    numbers: ['rate'],
    truth: 'macroscopic',
    chart: { quantities: ['amplitude'], fit_from: 4, fit_to: 24 },
    model: { theta: 3, delta: 0.1 },
    initial: { x0: 0.6 },
    end: 24,
  },
  { numbers: ['gain', 'phase', 'area'], truth: 'macroscopic', model: drive, initial: both, end: 100 },
  {
    numbers: ['area'],
    truth: 'macroscopic',
    model: { theta: 1.5, delta: 0.5, force: knots('0 0, 11 0.2, 33 -0.2, 47 0.05') },
    initial: both,
    end: 47,
  },
  {
    numbers: ['jarzynski'],
    truth: 'predicted',
    model: { theta: 1.5, delta: 1, force: knots('0 0, 5 0.1') },
    initial: both,
    end: 5,
    spins: 20,
    trajectories: 200,
  },
  {
    numbers: ['frequency', 'quality'],
    truth: 'predicted',
    model: { theta: 3, delta: 0.2 },
    initial: both,
    end: 1600,
    spins: 400,
    spectrum: { from: 0 },
  },
  {
    numbers: ['switching_rate', 'ln_rate_positive', 'ln_rate_negative'],
    model: { theta: 0.8, delta: 1 },
    initial: both,
    end: 400,
    spins: 40,
    switching: { threshold: 0.6 },
  },
  {
    numbers: ['escape', 'delay'],
    model: { theta: knots('0 1.1, 80 0.5'), delta: 0.5 },
    initial: both,
    end: 80,
    spins: 400,
    trajectories: 48,
    escape: { threshold: 0.4 },
  },
  {
    numbers: ['escape_force'],
    model: { theta: 0.8, delta: 1, force: knots('0 0, 60 0.3') },
    initial: { equilibrium: 'negative' },
    end: 60,
    spins: 200,
    trajectories: 48,
    escape: { threshold: 0.6, to: 'positive' },
  },
  {
    numbers: ['entropy'],
    model: { theta: 1.5, delta: 1 },
    initial: { x0: 0.5 },
    end: 1,
    spins: 20,
    trajectories: 300,
  },
]

function pointOf(
  { numbers, truth, chart, end, spins = 1000, trajectories = 16, ...tables },
  { samples = 101, ...stochastic } = {},
) {
  const input = {
    ...tables,
    time: { end, samples },
    stochastic: { spins, trajectories, seed: 1, ...stochastic },
  }
  return expandPoints(parseExperiment(input))[0]
}

const kernels = Object.fromEntries(KERNEL_NAMES.map((name) => [name, openKernel(name)]))

/** Each of a case's numbers. */
function simulated(one, changes) {
  const point = pointOf(one, { algorithm: 'modes', ...changes })
  const series = simulate(point, kernels[point.algorithm])
  return one.numbers.map((number) => ask(number, point, series, one.chart))
}

function solved(one, samples) {
  const point = pointOf(one, { samples })
  return one.numbers.map((number) => ask(number, point, solveTheory('macroscopic', point), one.chart))
}

function expectAgreement(readings, others, label) {
  readings.forEach(({ value, error }, i) => {
    // The entropy has no error of its own under multispin, whose trajectories are correlated.
    const combined = Math.hypot(error, others[i].error ?? 2 * error)
    expect(Math.abs(value - others[i].value), label).toBeLessThan(4 * combined)
  })
}

it('has a case for every number but the distance, which is of two methods', () => {
  const covered = CASES.flatMap(({ numbers, chart }) =>
    numbers.map((number) => [measurementOf(number, chart?.quantities[0]), number]),
  )
  for (const measurement of MEASUREMENTS) {
    for (const number of numbersOf(measurement).filter((one) => one !== 'distance'))
      expect(
        covered.some(([its, name]) => its === measurement && name === number),
        number,
      ).toBe(true)
  }
})

describe.each(CASES)('$numbers', (one) => {
  const usual = simulated(one)

  it('is the same at two unrelated samplings', () => {
    expectAgreement(simulated(one, { samples: 38 }), simulated(one, { samples: 1014 }), 'simulation')
    if (one.truth !== 'macroscopic') return
    const [few, many] = [38, 1014].map((samples) => solved(one, samples))
    few.forEach(({ value }, i) => expect(Math.abs(value - many[i].value)).toBeLessThan(usual[i].error / 4))
  })

  it.each(['exact', 'split', 'multispin'])('is the same under %s as under modes', (algorithm) => {
    expectAgreement(usual, simulated(one, { algorithm }), algorithm)
  })

  it('has error bars that match the scatter between seeds, about the truth', () => {
    const spins = one.truth === 'macroscopic' || one.spectrum ? { spins: 1e7 } : {}
    const runs = Array.from({ length: 60 }, (_, seed) => simulated(one, { seed, ...spins }))
    one.numbers.forEach((number, i) => {
      const truth = { macroscopic: () => solved(one, 101)[i].value, predicted: () => runs[0][i].predicted }[
        one.truth
      ]?.()
      expectHonestErrors(
        runs.map((run) => [run[i].value, run[i].error]),
        number,
        truth,
      )
    })
  })
})
