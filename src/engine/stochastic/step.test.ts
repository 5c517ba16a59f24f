// For N → ∞ the splitting is a deterministic map, whose distance from `macroscopic` is its bias.
import { expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { solveTheory } from '../theory/registry'
import { simulate } from './simulate'
import { defaultStep } from './step'

function splitLimit({ theta, delta, x0: x, v0: v, r, end, samples }, longest) {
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

function pointOf(theta, delta, initial, end, stochastic, samples = 41) {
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

it('has a bias of second order in the step', () => {
  const point = pointOf(0.37, 0.1, { x0: 0.25, r: 0.2 }, 40, {}, 11)
  const [long, middle, short] = [0.4, 0.2, 0.1].map((step) => biasOf(point, step))
  expect(Math.log2(long / middle)).toBeCloseTo(2, 1)
  expect(Math.log2(middle / short)).toBeCloseTo(2, 1)
})

it.each(['split', 'multispin'])('is the bias that %s really has', (algorithm) => {
  const size =
    algorithm === 'split' ? { spins: 2e6, trajectories: 30 } : { spins: 1e5, trajectories: 128 * 30 }
  const point = pointOf(0.9, 1, { x0: 1.5, r: 0.2 }, 8, { algorithm, step: 1, ...size }, 3)
  const { columns, notes } = simulate(point)
  const distance = (x) => Math.abs(columns.x[1] - x) / columns.x_sem[1]
  expect(distance(splitLimit(point, 1).x[1])).toBeLessThan(4)
  expect(distance(solveTheory('macroscopic', point).columns.x[1])).toBeGreaterThan(20)
  expect(notes.join()).toContain('may bias')
})

it.each([
  ['Figure 3', 0.1, 0.01, { x0: 0.5, v0: 0.1, r: 0.001 }, 100, 1e6, 100],
  ['Figure 4', 0.98, 0.1, { x0: 0.5, r: 0.5 }, 100, 1e6, 1000],
  ['Figure 5', 0.995, 0.1, { x0: 0.1, r: 0.2 }, 60, 1e6, 100],
  ['Figure 6', 0.37, 0.1, { x0: 0.25, r: 0.2 }, 200, 1e5, 100],
  ['its first moments', 0.37, 0.1, { x0: 0.25, r: 0.2 }, 2, 1e5, 100],
  ['Figure 8', 0.95, 0.01, { x0: 0.5 }, 400, 1e8, 1],
  ['Figure 9', 0.37, 0.01, { x0: 2 }, 400, 1e8, 1],
  ['a cold chain swung through zero', 0.1, 0.1, { x0: 2 }, 60, 1e6, 100],
  ['fast spins', 0.98, 10, { x0: 0.5, v0: 0.1 }, 10, 1e6, 100],
  ['a hot chain', 3, 1, { x0: -0.5, v0: 0.5, r: 0.5 }, 10, 1e6, 1e4],
])(
  'keeps the default step’s bias below the sampling error in %s',
  (_, theta, delta, initial, end, spins, trajectories) => {
    const point = pointOf(theta, delta, initial, end, { spins, trajectories })
    const [limit, exact] = [splitLimit(point, defaultStep(point)), solveTheory('macroscopic', point).columns]
    // The spread is measured on a smaller ring, and falls as 1/√N.
    const { columns } = simulate({
      ...point,
      spins: 4e4,
      trajectories: 40,
      step: Math.min(0.05, 0.1 / delta),
    })
    for (const name of ['x', 'v', 'c1']) {
      const error = (i) => columns[`${name}_sem`][i] * Math.sqrt((4e4 * 40) / (spins * trajectories))
      const worst = Math.max(
        ...limit[name].slice(1).map((y, i) => Math.abs(y - exact[name][i + 1]) / error(i + 1)),
      )
      expect(worst, name).toBeLessThan(1)
    }
  },
)
