// The costs are nanoseconds on the machine of docs/performance.md.
import type { Point } from '../experiment/point'
import { valueRange } from '../experiment/schedule'
import { KERNELS } from './kernels'
import { ensembleBytes } from './layout'
import { countUnits, type Plan } from './plan'

const THREAD_BYTES = 20e6
/** From this size, threads that share a chain gain more than their meetings cost. */
const SHARED_SPINS = 8e6

/** The mean cost of an update under `split`, over a run in which a cold chain coarsens. */
function splitUpdate({ theta, delta, end, spins, r, x0 }: Point): number {
  const dense = spins > 2e7 ? 2 : 1.1
  const { highest } = valueRange(theta)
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
