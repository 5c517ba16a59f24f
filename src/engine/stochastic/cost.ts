import { ensembleBytes } from '../ensemble/bytes'
import { forceVaries } from '../experiment/force'
import type { Point } from '../experiment/point'
import { periodTicks } from '../measure/periods/gatherer'
import { clockOf } from '../measure/spectrum/clock'
import { asSimulated } from '../measure/switching/shots'
import { KERNELS } from './kernels'
import { countUnits, type KnownPlan } from './plan'

export const THREAD_BYTES = 20e6

/** A forecast of the time that one unit of work takes on one thread. */
export function unitSeconds(point: Point, plan: KnownPlan): number {
  const followed = asSimulated(point)
  const lanes = point.trajectories / countUnits(plan)
  const computing = KERNELS[plan.algorithm].nanoseconds(followed, plan, lanes)
  const ticks = (plan.spectrum ? clockOf(point, plan.spectrum).ticks : 0) + periodTicks(point)
  const sample = forceVaries(point) ? 250 : 110
  return 1e-9 * (computing + 2000 + sample * followed.samples + ticks * (600 + 100 * lanes))
}

/** What a thread holds while it works on a unit. */
export function workerBytes(point: Point, plan: KnownPlan): number {
  const { bytes, lanes } = KERNELS[plan.algorithm]
  const segments = 8 * lanes * (plan.spectrum?.length ?? 0)
  return (
    THREAD_BYTES +
    bytes(point.spins) +
    (plan.settings?.workspace ?? 0) +
    segments +
    ensembleBytes({ ...point, trajectories: 1 })
  )
}

/** Whether idle threads should join in on one of this point's chains. */
export function isShareable(point: Point, plan: KnownPlan): boolean {
  return point.spins >= (KERNELS[plan.algorithm].sharedFrom ?? Infinity)
}
