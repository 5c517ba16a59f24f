// One suite for every kernel. Each comparison is a distance in standard errors, from a fixed seed.
import { describe, expect, it } from 'vitest'
import equilibria from '../../../test/reference/equilibrium.json'
import transients from '../../../test/reference/stochastic.json'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { solveTheory } from '../theory/registry'
import { KERNELS } from './kernels'
import { countUnits, firstTrajectory } from './plan'
import { simulate } from './simulate'
import { openKernel } from './wasm'

/** The suite makes about 2000 comparisons, so a sound kernel passes this with 99 seeds in 100. */
const SIGMAS = 4.6

function restless(capacity) {
  const kernel = openKernel('split')
  const start = (...values) => (kernel.start(...values), kernel.makeRestless(capacity))
  return { ...kernel, start }
}

const VARIANTS = [
  ...Object.keys(KERNELS).map((algorithm) => ({
    name: algorithm,
    algorithm,
    kernel: () => openKernel(algorithm),
  })),
  {
    name: 'split, changing between dense and sparse at every step',
    algorithm: 'split',
    kernel: () => restless(1e9),
  },
  { name: 'split, with a list that overflows', algorithm: 'split', kernel: () => restless(6) },
]

function pointOf(spec, stochastic) {
  const snapshots = spec.time.samples
  const input = { ...spec, stochastic: { seed: 1, snapshots, ...spec.stochastic, ...stochastic } }
  return expandPoints(parseExperiment(input))[0]
}

/** The mean of f(x, v, c1) over the trajectories at some samples, with its error from the independent units. */
function average({ ensemble }, samples, f) {
  const { snapshots } = ensemble
  const { plan } = ensemble.checkpoint
  const { x, v, c1 } = snapshots
  const means = Array.from({ length: countUnits(plan) }, (_, unit) => {
    const [from, to] = [firstTrajectory(plan, unit), firstTrajectory(plan, unit + 1)]
    let sum = 0
    for (let row = from; row < to; row++) {
      for (const at of samples.map((sample) => row * x.columns + sample))
        sum += f(x.data[at], v.data[at], c1.data[at])
    }
    return sum / (to - from) / samples.length
  })
  const mean = means.reduce((a, b) => a + b) / means.length
  const variance = means.reduce((sum, one) => sum + (one - mean) ** 2, 0) / (means.length - 1)
  return { mean, error: Math.sqrt(variance / means.length) }
}

const distance = (value, expected, error) => Math.abs(value - expected) / (error + 1e-12)

function distancesFromReference(series, { spec, expected }, trajectories) {
  const { columns } = series
  const share = trajectories / spec.stochastic.trajectories
  return ['x', 'c1'].flatMap((name) =>
    // The reference's own x_sd at t = 0 is rounding error.
    [...expected.t.keys()].slice(name === 'x' ? 1 : 0).flatMap((i) => {
      const [mean, sd] = [columns[name][i], columns[`${name}_sd`][i]]
      const square = average(series, [i], (x, _, c1) => ({ x, c1 })[name] ** 2 - 2 * mean * { x, c1 }[name])
      const meanError = Math.hypot(columns[`${name}_sem`][i], sd / Math.sqrt(spec.stochastic.trajectories))
      const sdError = (square.error / (2 * sd)) * Math.sqrt(1 + share)
      return [distance(mean, expected[name][i], meanError), distance(sd, expected[`${name}_sd`][i], sdError)]
    }),
  )
}

/** The law of the 2ᴺ spin configurations at frozen γ, by Runge–Kutta on the master equation. */
function masterEquation(spins, gamma, r, tau) {
  const states = [...Array(2 ** spins).keys()]
  const spin = (state, i) => 2 * ((state >> ((i + spins) % spins)) & 1) - 1
  const sites = [...Array(spins).keys()]
  const correlation = (state, n) =>
    sites.reduce((sum, i) => sum + spin(state, i) * spin(state, i + n), 0) / spins
  const rate = (state, i) =>
    (1 - (gamma * spin(state, i) * (spin(state, i - 1) + spin(state, i + 1))) / 2) / 2
  const flow = (p) =>
    states.map((s) =>
      sites.reduce((sum, i) => sum + rate(s ^ (1 << i), i) * p[s ^ (1 << i)] - rate(s, i) * p[s], 0),
    )
  const weights = states.map((s) => sites.reduce((w, i) => w * (1 + r * spin(s, i) * spin(s, i + 1)), 1))
  let p = weights.map((w) => w / weights.reduce((a, b) => a + b))
  for (let step = 0; step < 100; step++) {
    p = [4, 3, 2, 1].reduce((q, order) => flow(q).map((f, s) => p[s] + (tau / 100 / order) * f), p)
  }
  return (f) => states.reduce((sum, s) => sum + p[s] * f((n) => correlation(s, n)), 0)
}

/** An oscillator this far out, for a time this short, does not move. */
const frozen = (gamma, r, tau) => ({
  model: { theta: 1e6, delta: 1e7 },
  initial: { x0: 0.5e6 * Math.atanh(gamma), r },
  time: { end_tau: tau, samples: 2 },
})

describe.each(VARIANTS)('$name', ({ algorithm, kernel }) => {
  const run = (spec, stochastic) => simulate(pointOf(spec, { algorithm, ...stochastic }), kernel())
  const sizes = [10_000, 10_000, 3000, 2000]

  it.each(transients.map((one, i) => [one.spec.stochastic.spins, one, sizes[i]]))(
    'has the reference mean and spread on %d spins',
    (_, reference, trajectories) => {
      const series = run(reference.spec, { trajectories })
      expect(Math.max(...distancesFromReference(series, reference, trajectories))).toBeLessThan(SIGMAS)
    },
  )

  it('would be caught with a rate that is 3% wrong', () => {
    const reference = transients[3]
    const series = run({ ...reference.spec, model: { theta: 0.37, delta: 0.103 } }, { trajectories: 1000 })
    expect(Math.max(...distancesFromReference(series, reference, 1000))).toBeGreaterThan(SIGMAS)
  })

  it.each([
    [3, 0.6, -0.5],
    [5, -0.8, 0.4],
    [6, 0.95, -0.9],
    [7, -0.3, -0.999999],
  ])('solves the master equation of %d spins at γ = %d from r = %d', (spins, gamma, r) => {
    const trajectories = 2000 * Math.max(10, KERNELS[algorithm].lanes)
    // At frozen x, one step is as exact as many.
    const step = KERNELS[algorithm].stepped ? 1e-6 : undefined
    const spec = { ...frozen(gamma, r, 0.8), time: { end_tau: 0.8, samples: 3 } }
    const series = run(spec, { spins, trajectories, step })
    // An outcome too rare to have been seen shows no scatter. The lanes of a batch may share such an outcome.
    const units = countUnits(series.ensemble.checkpoint.plan)
    for (const sample of [0, 1, 2]) {
      const exact = masterEquation(spins, gamma, r, 0.4 * sample)
      for (let walls = 0; walls <= spins; walls += 2) {
        const has = (c1) => Number(Math.abs(c1 - (1 - (2 * walls) / spins)) < 1e-9)
        const p = exact((c) => has(c(1)))
        const { mean, error } = average(series, [sample], (_x, _v, c1) => has(c1))
        expect(distance(mean, p, Math.max(error, Math.sqrt((p * (1 - p)) / units)))).toBeLessThan(SIGMAS)
      }
      const { c2, c2_sem } = series.columns
      const expected = exact((c) => c(2))
      expect(distance(c2[sample], expected, Math.max(c2_sem[sample], 1 / trajectories))).toBeLessThan(SIGMAS)
    }
  })

  // A ring that cannot cross between the wells in the time allowed starts in one, and has the even moments.
  // At N = 1e6 only the oscillator's own motion settles.
  const settling = {
    8: { end: 40_000, x0: 1, trajectories: 100, moments: ['x2', 'v2', 'c1_2'] },
    9: { end: 400, x0: 0, trajectories: 2000, moments: ['x', 'x2', 'v2', 'c1_2'] },
    64: { end: 40, x0: 0, trajectories: 2000, moments: ['x', 'x2', 'v2', 'c1_2'] },
    1000: { end: 200, x0: 0.24, trajectories: 128, moments: ['x2', 'v2', 'c1_2'] },
    10_000: { end: 400, x0: 0.1, trajectories: 32, moments: ['x2', 'v2', 'c1_2'] },
    1_000_000: { end: 8, x0: 0.122, trajectories: 24, moments: ['v2'] },
  }
  it.each(equilibria)('reaches equilibrium at θ = $theta, N = $spins', (exact) => {
    const { end, x0, trajectories, moments } = settling[exact.spins]
    const time = { end, samples: Math.min(81, end + 1) }
    const spec = { model: { theta: exact.theta, delta: 1 }, initial: { x0, r: x0 }, time }
    // The splitting keeps the equilibrium at any step, so a long one is the harder test.
    const step = KERNELS[algorithm].stepped ? 1 : undefined
    const size = Math.max(trajectories, 24 * KERNELS[algorithm].lanes)
    const series = run(spec, { spins: exact.spins, trajectories: size, step })
    const late = [...Array(time.samples).keys()].slice(time.samples / 2)
    const of = { x: (x) => x, x2: (x) => x * x, v2: (_, v) => v * v, c1_2: (_x, _v, c1) => c1 * c1 }
    for (const name of moments) {
      const { mean, error } = average(series, late, of[name])
      expect(distance(mean, exact[name], error), name).toBeLessThan(SIGMAS)
    }
  })

  it.each([
    ['near the critical point', { theta: 0.98, delta: 0.5 }, { x0: 0.5, v0: 0.1, r: 0.3 }, 8],
    ['at θ = 0.1', { theta: 0.1, delta: 0.2 }, { x0: 0.5, v0: 0.1, r: 0.1 }, 20],
    ['in the well at x < 0', { theta: 0.45, delta: 1 }, { x0: -0.7, v0: 0, r: -0.9 }, 5],
    [
      'through a quench and a ramp',
      {
        theta: [
          [1, 2],
          [1, 0.3],
          [4, 0.3],
          [6, 1.5],
        ],
        delta: 0.5,
      },
      { x0: 0.9, r: 0.9 },
      8,
    ],
  ])('follows the macroscopic equations %s', (_, model, initial, end) => {
    const spec = { model, initial, time: { end, samples: 9 }, profile: { times: [end], length: 70 } }
    // At θ = 0.1 a finite ring is 40/N from the limit, which must stay below the error of the ensemble.
    const size =
      algorithm === 'multispin'
        ? { spins: 300_001, trajectories: 128 * 32 }
        : { spins: 60_001, trajectories: 80 }
    const point = pointOf(spec, { algorithm, ...size })
    const [series, theory] = [simulate(point, kernel()), solveTheory('macroscopic', point)]
    for (const name of ['x', 'v', 'c1', 'c2', 'amplitude']) {
      const far = series.columns[name].map((value, i) =>
        distance(
          value,
          theory.columns[name][i],
          Math.hypot(series.columns[`${name}_sem`][i], 1 / point.spins),
        ),
      )
      expect(Math.max(...far), name).toBeLessThan(SIGMAS)
    }
    const { c, sem } = series.profile
    const far = c.data.map((value, n) => distance(value, theory.profile.c.data[n], sem.data[n]))
    expect(Math.max(...far)).toBeLessThan(SIGMAS)
    // The profile is counted afresh from the bits, where C₁ is kept up flip by flip.
    expect(c.data[0]).toBeCloseTo(series.columns.c1.at(-1), 13)
    expect(c.data[1]).toBeCloseTo(series.columns.c2.at(-1), 13)
  })
})

it.each([
  ['of a ring with one block', 600, 0, 2000],
  ['between two blocks', 2 ** 21 + 5, 2 ** 20, 500],
])('moves the spins at the seam %s like all others', (_, spins, seam, runs) => {
  const kernel = openKernel('split')
  const bonds = Array.from({ length: 24 }, (_, i) => (seam - 16 + i + spins) % spins)
  const walls = bonds.map(() => 0)
  for (let seed = 0; seed < runs; seed++) {
    simulate(
      pointOf(frozen(0, 1, 0.3), { algorithm: 'split', spins, trajectories: 1, seed, step: 1e-7 }),
      kernel,
    )
    bonds.forEach((bond, i) => (walls[i] += kernel.wallAt(bond)))
  }
  // At γ = 0 spins flip freely, so a bond's correlation is e^(−2τ).
  const p = (1 - Math.exp(-0.6)) / 2
  const far = walls.map((count) => distance(count / runs, p, Math.sqrt((p * (1 - p)) / runs)))
  expect(Math.max(...far)).toBeLessThan(SIGMAS)
})
