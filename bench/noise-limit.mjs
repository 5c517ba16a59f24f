// The time up to which `linear-noise` says that it holds, beside the time at which it leaves the simulation.
import { loadEngine, short } from './solvers.mjs'

const COOLING = [
  [0, 1.3],
  [200, 0.7],
]
const TILTING = [
  [0, 0],
  [200, -0.25],
]

const CASES = [
  ['From x = 0 at θ = 0.5', { theta: 0.5, delta: 0.5 }, {}, 15, 1e6],
  ['From x = 0 at θ = 1', { theta: 1, delta: 0.5 }, {}, 300, 1e5],
  ['Cooling through θ = 1', { theta: COOLING, delta: 0.5 }, { equilibrium: 'both' }, 200, 1e5],
  ['Figure 3f', { theta: 0.1, delta: 0.01 }, { x0: 0.5, v0: 0.1, r: 0.001 }, 200, 1e6],
  ['Figure 9', { theta: 0.37, delta: 0.01 }, { x0: 2 }, 700, 1e6],
  ['Figure 6', { theta: 0.37, delta: 0.1 }, { x0: 0.25, r: 0.2 }, 200, 200],
  ['Figure 6', { theta: 0.37, delta: 0.1 }, { x0: 0.25, r: 0.2 }, 200, 1000],
  ['Figure 4a, from below', { theta: 0.995, delta: 0.1 }, { x0: 0.1, r: 0.1 }, 1500, 2e5],
  ['In a well at θ = 0.8', { theta: 0.8, delta: 1 }, { equilibrium: 'positive' }, 100, 200],
  ['Tilting a well away', { theta: 0.7, delta: 0.5, force: TILTING }, { equilibrium: 'positive' }, 200, 2000],
]

export async function benchNoiseLimit() {
  const engine = await loadEngine()
  return CASES.map(([name, model, initial, end, spins]) => {
    const input = { model, initial, time: { end }, stochastic: { spins, trajectories: 4000, seed: 1 } }
    const [point] = engine.expandPoints(engine.parseExperiment(input))
    const [theory, simulation] = [engine.solveTheory('linear-noise', point), engine.simulate(point)]
    const spread = ({ columns }, i) => Math.hypot(columns.x_sd[i], columns.v_sd[i])
    const fails = theory.columns.x.findIndex(
      (_, i) => Math.abs(spread(theory, i) / spread(simulation, i) - 1) > 0.1,
    )
    const { holds_until } = theory.provenance
    return {
      Case: name,
      N: spins < 1e4 ? spins : spins.toExponential().replace('+', ''),
      '`holds_until`': holds_until === undefined ? 'absent' : short(holds_until),
      '10% from the simulation at': fails < 0 ? 'never' : short((end * fails) / (point.samples - 1)),
    }
  })
}
