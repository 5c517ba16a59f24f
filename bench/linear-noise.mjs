// `linear-noise` at its default tolerance beside test/reference/modes.py, in processor time. That program is timed with
// its own 64 groups, and with the fewest that keep x within 1e-6 and its spread within 1e-4 of those.
import { findPython, loadEngine, runPython, short } from './solvers.mjs'

const LOOP = [
  [0, 0],
  [50, -0.5],
  [150, 0.5],
]

const CASES = [
  ['Figure 4a', { theta: 0.995, delta: 0.1 }, [0.2, 0.2], 2000, 1e6],
  ['Figure 6', { theta: 0.37, delta: 0.1 }, [0.25, 0.2], 200, 1e5],
  ['Figure 7, to t = 2000', { theta: 0.37, delta: 0.1 }, [0.25, 0.2], 2000, 1e5],
  ['Figure 9, to t = 500', { theta: 0.37, delta: 0.01 }, [2, 0], 500, 1e8],
  ['A loop of the force', { theta: 0.7, delta: 0.5, force: LOOP }, [0.8, 0.8], 200, 1e6],
  ['Fast spins, δ = 1000', { theta: 0.9, delta: 1000 }, [0.3, 0.3], 10, 1e6],
]

function processorSeconds() {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1e6
}

/** The best of as many runs as fit in a second. */
function timed(engine, spec) {
  const [point] = engine.expandPoints(engine.parseExperiment({ ...spec, methods: ['linear-noise'] }))
  let seconds = Infinity
  for (const began = processorSeconds(); ;) {
    const start = processorSeconds()
    const series = engine.solveTheory('linear-noise', point)
    seconds = Math.min(seconds, processorSeconds() - start)
    if (processorSeconds() - began > 1) return { seconds, ...series }
  }
}

export async function benchLinearNoise() {
  const python = findPython()
  if (!python) return []
  const engine = await loadEngine()
  return CASES.map(([name, model, [x0, r], end, spins]) => {
    const spec = { model, initial: { x0, v0: 0, r }, time: { end, samples: 201 }, stochastic: { spins } }
    const { seconds, columns, provenance } = timed(engine, spec)
    const { usual, fewest } = runPython(python, 'linear-noise.py', spec)
    const largest = (gap) => Math.max(...usual.x.map((_, i) => Math.abs(gap(i)) || 0)).toExponential(0)
    return {
      Case: name,
      'Ours (s)': short(seconds),
      Groups: provenance.groups,
      '`modes.py` (s)': short(usual.seconds),
      Ratio: `${short(usual.seconds / seconds)}×`,
      'Ratio with its fewest groups': `${short(fewest.seconds / seconds)}× (${fewest.groups})`,
      'Gap in x': largest((i) => columns.x[i] - usual.x[i]),
      'Relative gap in its spread': largest((i) => columns.x_sd[i] / usual.x_sd[i] - 1),
    }
  })
}
