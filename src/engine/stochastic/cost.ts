import { ensembleBytes } from '../ensemble/bytes'
import type { Point } from '../experiment/point'
import { KERNELS } from './kernels'
import { countUnits, type KnownPlan } from './plan'

export const THREAD_BYTES = 20e6

/** A forecast of the time that one unit of work takes on one thread. */
export function unitSeconds(point: Point, plan: KnownPlan): number {
  const { samples, trajectories } = point
  const computing = KERNELS[plan.algorithm].nanoseconds(point, plan, trajectories / countUnits(plan))
  return 1e-9 * (computing + 2000 + 45 * samples)
}

/** What a thread holds while it works on a unit. */
export function workerBytes(point: Point, plan: KnownPlan): number {
  return (
    THREAD_BYTES + KERNELS[plan.algorithm].bytes(point.spins) + ensembleBytes({ ...point, trajectories: 1 })
  )
}

/** Whether idle threads should join in on one of this point's chains. */
export function isShareable(point: Point, plan: KnownPlan): boolean {
  return point.spins >= (KERNELS[plan.algorithm].sharedFrom ?? Infinity)
}
