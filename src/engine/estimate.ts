// Forecasts of time and memory. The costs are nanoseconds on the machine of docs/performance.md; the
// time left that a run shows comes from its own rate.
import { resultBytes } from './experiment/consistency'
import { LIMITS } from './experiment/limits'
import { expandPoints, type Point } from './experiment/point'
import type { Experiment } from './experiment/schema'
import type { MethodName } from './model/methods'
import type { Estimate } from './progress'
import { isShareable, unitSeconds, workerBytes } from './stochastic/cost'
import { countUnits, planOf } from './stochastic/plan'

const PROGRAM_BYTES = 60e6

export function theorySeconds(method: MethodName, point: Point): number {
  const integrating = method === 'macroscopic' ? 2e-5 * Math.min(point.end, 1e6) : 0
  return 0.005 + integrating + 2e-7 * point.samples
}

function simulationCost(points: Point[], workers: number): { seconds: number; bytes: number } {
  let [total, longest, units, bytes] = [0, 0, 0, 0]
  for (const point of points) {
    const plan = planOf(point)
    const seconds = unitSeconds(point, plan)
    units += countUnits(plan)
    total += seconds * countUnits(plan)
    longest = Math.max(longest, isShareable(point, plan) ? 0 : seconds)
    bytes = Math.max(bytes, workerBytes(point, plan))
  }
  return { seconds: Math.max(longest, total / workers), bytes: bytes * Math.min(workers, units) }
}

export function estimateRun(experiment: Experiment, workers: number): Estimate {
  const points = expandPoints(experiment)
  const sum = (list: Point[], term: (point: Point) => number) =>
    list.reduce((total, point) => total + term(point), 0)
  const simulated = experiment.methods.includes('stochastic') ? points : []
  const theories = experiment.methods.filter((method) => method !== 'stochastic')
  const theory = sum(points, (point) =>
    theories.reduce((total, method) => total + theorySeconds(method, point), 0),
  )
  const besides = 0.1 + theory / Math.min(workers, Math.max(1, points.length * theories.length))
  const simulation = simulationCost(simulated, workers)
  const estimate: Estimate = {
    seconds: besides + simulation.seconds,
    bytes: PROGRAM_BYTES + simulation.bytes + sum(points, (point) => resultBytes(experiment, point)),
    updates: sum(simulated, (point) => point.spins * point.delta * point.end * point.trajectories),
  }
  const fits = simulated.every((point) => point.spins <= LIMITS.multispinSpins)
  if (experiment.stochastic.algorithm === 'multispin' || !fits || simulation.seconds < 10) return estimate
  const batched = simulationCost(
    simulated.map((point) => ({ ...point, algorithm: 'multispin' })),
    workers,
  )
  const worthIt = batched.seconds < simulation.seconds / 3
  return worthIt ? { ...estimate, multispinSeconds: besides + batched.seconds } : estimate
}
