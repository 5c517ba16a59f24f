// Forecasts of time and memory. The costs are those of the machine of docs/performance.md; the
// time left that a run shows comes from its own rate.
import { resultBytes } from './experiment/consistency'
import { expandPoints, type Point } from './experiment/point'
import type { Experiment } from './experiment/schema'
import { isTheory, simulates, type TheoryName } from './model/methods'
import type { Estimate } from './progress'
import { isShareable, unitSeconds, workerBytes } from './stochastic/cost'
import { KERNELS } from './stochastic/kernels'
import { countUnits, planOf } from './stochastic/plan'
import { theorySeconds } from './theory/cost'

const PROGRAM_BYTES = 60e6

/** A theory at one point cannot be shared between threads. */
function theoryCost(points: Point[], methods: TheoryName[], workers: number): number {
  const seconds = points.flatMap((point) => methods.map((method) => theorySeconds(method, point)))
  const total = seconds.reduce((sum, one) => sum + one, 0)
  return seconds.reduce((longest, one) => Math.max(longest, one), total / workers)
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
  const simulated = simulates(experiment) ? points : []
  const besides = 0.1 + theoryCost(points, experiment.methods.filter(isTheory), workers)
  const simulation = simulationCost(simulated, workers)
  const estimate: Estimate = {
    seconds: besides + simulation.seconds,
    bytes: PROGRAM_BYTES + simulation.bytes + sum(points, (point) => resultBytes(experiment, point)),
    updates: sum(simulated, (point) => point.spins * point.delta * point.end * point.trajectories),
  }
  const fits = simulated.every((point) => point.spins <= KERNELS.multispin.mostSpins)
  if (experiment.stochastic.algorithm === 'multispin' || !fits || simulation.seconds < 10) return estimate
  const batched = simulationCost(
    simulated.map((point) => ({ ...point, algorithm: 'multispin' })),
    workers,
  )
  const worthIt = batched.seconds < simulation.seconds / 3
  return worthIt ? { ...estimate, multispinSeconds: besides + batched.seconds } : estimate
}
