// Forecasts of time and memory. The costs are nanoseconds on the machine of docs/performance.md; the
// time left that a run shows comes from its own rate.
import { resultBytes } from '../experiment/consistency'
import { LIMITS } from '../experiment/limits'
import { expandPoints, type Point } from '../experiment/point'
import { thetaRange } from '../experiment/schedule'
import type { Experiment } from '../experiment/schema'
import type { MethodName } from '../methods'
import type { Estimate } from '../progress'
import { KERNELS } from './kernels'
import { ensembleBytes } from './layout'
import { countUnits, planOf, type Plan } from './plan'

const THREAD_BYTES = 20e6
const PROGRAM_BYTES = 60e6
/** From this size, threads that share a chain gain more than their meetings cost. */
const SHARED_SPINS = 8e6

/** The mean cost of an update under `split`, over a run in which a cold chain coarsens. */
function splitUpdate({ theta, delta, end, spins, r, x0 }: Point): number {
  const dense = spins > 2e7 ? 2 : 1.1
  const { highest } = thetaRange(theta)
  if (highest > 0.7 || spins > 2 ** 31 || (r === 0 && Math.abs(x0) > 1)) return dense
  const defects =
    Math.exp(-2 / highest) + Math.min((1 - Math.abs(r)) / 2, 1 / Math.sqrt(Math.PI * delta * end))
  return Math.min(dense, defects * (2.5 + 60 * defects))
}

/** The time that one unit of work takes on one thread. */
export function unitSeconds(point: Point, plan: Plan): number {
  const { spins, samples, end } = point
  const updates = spins * point.delta * end
  const steps = plan.step > 0 ? Math.max(samples, end / plan.step) : 0
  const lanes = point.trajectories / countUnits(plan)
  const nanoseconds = {
    exact: () => updates * (spins * point.delta > 2000 ? 9 : 55),
    split: () => updates * splitUpdate(point) + steps * 60,
    multispin: () => updates * 7 + steps * 30 * lanes + spins * (samples + 15),
  }[plan.algorithm]()
  return 1e-9 * (nanoseconds + 2000 + samples * (120 + spins / 110) + spins / 8)
}

export function theorySeconds(method: MethodName, point: Point): number {
  const integrating = method === 'macroscopic' ? 2e-5 * Math.min(point.end, 1e6) : 0
  return 0.005 + integrating + 2e-7 * point.samples
}

/** What a thread holds while it works on a unit. */
export function workerBytes(point: Point, plan: Plan): number {
  const { spins } = point
  const ring = (spins * KERNELS[plan.algorithm].lanes) / 8
  const sparse = plan.algorithm === 'split' && spins <= 2 ** 31 ? ring + Math.min(2 ** 24, 2 * spins) : 0
  return THREAD_BYTES + ring + sparse + ensembleBytes({ ...point, trajectories: 1 })
}

/** Whether idle threads should join in on one of this point's chains. */
export function isShareable(point: Point, plan: Plan): boolean {
  return plan.algorithm === 'split' && point.spins >= SHARED_SPINS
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
