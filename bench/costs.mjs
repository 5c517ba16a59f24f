// The kernels' forecasts beside the processor time of runs at random parameters.
import { short } from './measure.mjs'
import { loadEngine } from './solvers.mjs'

const RUNS = 300
/** Each run is about this long by the forecast. */
const SECONDS = 0.1

let state = 12_345
const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
const between = (low, high) => short(low * (high / low) ** uniform())
const oneOf = (...choices) => choices[Math.floor(uniform() * choices.length)]

function anyExperiment() {
  const spins = Math.round(oneOf(between(8, 3e3), between(3e3, 3e5), between(3e5, 1e13)))
  const drive = { drive_amplitude: between(0.001, 0.1), drive_frequency: between(0.1, 2) }
  return {
    model: {
      theta: oneOf(between(0.2, 0.7), between(0.7, 1.2), between(1, 4)),
      delta: oneOf(between(0.01, 2), between(0.01, 2), between(2, 300)),
      ...oneOf({}, {}, drive),
    },
    initial: oneOf({ equilibrium: 'positive' }, { x0: between(0.05, 2), r: oneOf(0, between(0.05, 0.9)) }),
    time: { end: between(20, 3000), samples: oneOf(11, 101, 201, 1001) },
    stochastic: { spins, seed: 1, algorithm: spins > 3e5 ? 'auto' : oneOf('auto', 'modes', 'split') },
  }
}

export async function benchCosts() {
  const engine = await loadEngine()
  const ratios = {}
  for (let runs = 0; runs < RUNS;) {
    const [drawn] = engine.expandPoints(engine.parseExperiment(anyExperiment()))
    const plan = engine.planOf(drawn)
    const seconds = engine.unitSeconds(drawn, plan)
    if (seconds > SECONDS / 10) continue
    const trajectories = Math.min(1024, Math.round(SECONDS / seconds))
    const before = process.cpuUsage()
    engine.simulate({ ...drawn, trajectories })
    const kind = `\`${plan.algorithm}\`${drawn.drive_amplitude ? ', driven' : ''}`
    ;(ratios[kind] ??= []).push(process.cpuUsage(before).user / 1e6 / (seconds * trajectories))
    runs++
  }
  return Object.keys(ratios)
    .sort()
    .map((kind) => {
      const sorted = ratios[kind].sort((a, b) => a - b)
      const near = sorted.filter((ratio) => ratio > 0.5 && ratio < 2)
      return {
        Algorithm: kind,
        Runs: sorted.length,
        'Median of time over forecast': short(sorted[sorted.length >> 1]),
        'Within 2×': `${Math.round((100 * near.length) / sorted.length)}%`,
        Largest: short(sorted.at(-1)),
      }
    })
}
