// For N → ∞ the splitting is a deterministic map, whose distance from `macroscopic` is its bias.
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { solveTheory } from '../theory/registry'
import { Driver } from './driver'
import { planOf } from './plan'
import { Simulation } from './simulation'
import { simulate } from './simulate'
import { defaultStep } from './step'
import { openKernel } from './wasm'

export function splitLimit({ theta, delta, x0: x, v0: v, r, end, samples }, longest) {
  const size = 100
  const c = Float64Array.from({ length: size + 2 }, (_, n) => (n > size ? 0 : r ** n))
  let [term, next] = [new Float64Array(size + 2), new Float64Array(size + 2)]
  const out = { x: [x], v: [v], c1: [r] }
  const span = end / (samples - 1)
  for (let sample = 1; sample < samples; sample++) {
    const steps = Math.ceil(
      span / (longest * Math.min(1, Math.max(1 / 16, Math.sqrt((sample * span) / 4)))) - 1e-9,
    )
    const h = span / steps
    const [cosine, sine] = [Math.cos(h / 2), Math.sin(h / 2)]
    const turn = () => ([x, v] = [c[1] + (x - c[1]) * cosine + v * sine, v * cosine - (x - c[1]) * sine])
    for (let step = 0; step < steps; step++) {
      turn()
      const gamma = Math.tanh((2 * x) / theta)
      term.set(c)
      for (let order = 1; order <= 7 + 20 * delta * h; order++, [term, next] = [next, term]) {
        next[0] = 0
        for (let n = 1; n <= size; n++)
          next[n] = ((delta * h) / order) * (gamma * (term[n - 1] + term[n + 1]) - 2 * term[n])
        for (let n = 1; n <= size; n++) c[n] += next[n]
      }
      turn()
    }
    out.x.push(x)
    out.v.push(v)
    out.c1.push(c[1])
  }
  return out
}

export function pointOf(theta, delta, initial, end, stochastic, samples = 41) {
  const spec = {
    model: { theta, delta },
    initial,
    time: { end, samples },
    stochastic: { seed: 1, ...stochastic },
  }
  return expandPoints(parseExperiment(spec))[0]
}

function biasOf(point, step) {
  const [limit, { columns }] = [splitLimit(point, step), solveTheory('macroscopic', point)]
  return Math.max(
    ...Object.keys(limit).flatMap((name) => limit[name].map((y, i) => Math.abs(y - columns[name][i]))),
  )
}

export const STEPS = [0.4, 0.2, 0.1]

/** The largest bias in x, v or C₁ at each of STEPS, for the start of Figure 6. */
export function biasByStep() {
  const point = pointOf(0.37, 0.1, { x0: 0.25, r: 0.2 }, 40, {}, 11)
  return STEPS.map((step) => biasOf(point, step))
}

export const CASES = [
  ['Figure 3', 0.1, 0.01, { x0: 0.5, v0: 0.1, r: 0.001 }, 100, 1e6, 100],
  ['Figure 4', 0.98, 0.1, { x0: 0.5, r: 0.5 }, 100, 1e6, 1000],
  ['Figure 5', 0.995, 0.1, { x0: 0.1, r: 0.2 }, 60, 1e6, 100],
  ['Figure 6', 0.37, 0.1, { x0: 0.25, r: 0.2 }, 200, 1e5, 100],
  ['Figure 6, to t = 2', 0.37, 0.1, { x0: 0.25, r: 0.2 }, 2, 1e5, 100],
  ['Figure 8', 0.95, 0.01, { x0: 0.5 }, 400, 1e8, 1],
  ['Figure 9', 0.37, 0.01, { x0: 2 }, 400, 1e8, 1],
  ['A cold chain swung through zero', 0.1, 0.1, { x0: 2 }, 60, 1e6, 100],
  ['Fast spins', 0.98, 10, { x0: 0.5, v0: 0.1 }, 10, 1e6, 100],
  ['A hot chain', 3, 1, { x0: -0.5, v0: 0.5, r: 0.5 }, 10, 1e6, 1e4],
].map(([name, theta, delta, initial, end, spins, trajectories]) => ({
  name,
  point: pointOf(theta, delta, initial, end, { spins, trajectories }),
}))

/** The default step's largest bias in x, v or C₁, in standard errors of the ensemble at the same time. */
export function biasInErrors(point) {
  const { spins, trajectories, delta } = point
  const [limit, exact] = [splitLimit(point, defaultStep(point)), solveTheory('macroscopic', point).columns]
  // The spread is measured on a smaller ring, and falls as 1/√N.
  const { columns } = simulate({ ...point, spins: 4e4, trajectories: 40, step: Math.min(0.05, 0.1 / delta) })
  const shrink = Math.sqrt((4e4 * 40) / (spins * trajectories))
  const distances = (name) =>
    limit[name].map((y, i) => Math.abs(y - exact[name][i]) / (shrink * columns[`${name}_sem`][i]))
  return Math.max(...Object.keys(limit).flatMap((name) => distances(name).slice(1)))
}

/** The same for `modes` at any N, with its groups and its drift, as the distance of its path without noise. */
export function modesBiasInErrors(given, spins) {
  const point = { ...given, algorithm: 'modes', spins, trajectories: 1024, tolerance: 1e-13 }
  const kernel = openKernel('modes')
  kernel.dropNoise()
  const limit = simulate({ ...point, trajectories: 1 }, kernel).columns
  const exact = solveTheory('macroscopic', point).columns
  const { columns } = simulate({ ...point, spins: 1e10, trajectories: 64 })
  const shrink = Math.sqrt((1e10 * 64) / (spins * 1024))
  const distances = (name) =>
    limit[name].map((y, i) => Math.abs(y - exact[name][i]) / (shrink * columns[`${name}_sem`][i]))
  return Math.max(...['x', 'v', 'c1', 'c2'].flatMap((name) => [...distances(name).slice(1)]))
}

export const MODES_SIZES = [1e6, 1e10, 1e15]

export const MODES_CASES = [
  ...CASES,
  { name: 'Figure 7, to t = 10000', point: pointOf(0.37, 0.1, { x0: 0.25, r: 0.2 }, 1e4, {}) },
  { name: 'An ordered chain that melts', point: pointOf(2, 0.3, { x0: 1, r: 0.999 }, 30, {}) },
  { name: 'A chain at θ = 0.001', point: pointOf(0.001, 0.2, { x0: 1.5, r: 0.2 }, 50, {}) },
]

/** How far the spreads under `modes` lie from the expected ones, over all samples, when it is set up for 1024 trajectories. */
export function modesSpreadBias({ spec, expected }, trajectories) {
  const stochastic = { ...spec.stochastic, algorithm: 'modes', seed: 1, trajectories }
  const [point] = expandPoints(parseExperiment({ ...spec, stochastic }))
  const simulation = new Simulation(point)
  simulation.plan = { ...planOf({ ...point, trajectories: 1024 }), rounds: [trajectories] }
  const assignment = simulation.assign(Infinity)
  const driver = new Driver(openKernel('modes'), assignment)
  while (!driver.work());
  simulation.receive(assignment, driver.report())
  const { columns } = simulation.series()
  return ['x', 'v', 'c1'].map((name) => {
    const ratios = expected[`${name}_sd`].map(
      (sd, i) => (columns[`${name}_sem`][i] * Math.sqrt(trajectories)) / sd,
    )
    return ratios.slice(1).reduce((sum, ratio) => sum + ratio - 1, 0) / (ratios.length - 1)
  })
}
