import type { Point } from '../experiment/point'
import { firstValue, type Leg } from '../experiment/schedule'
import { cos } from '../numerics/elementary'
import { GAUSS_LEGENDRE } from '../numerics/gauss-legendre'

/** The work −∫ x df up to some time, and the force at that time. */
export interface Work {
  done: number
  force: number
}

export const noWork = (point: Point): Work => ({ done: 0, force: firstValue(point.force) })

/**
 * The work after a stretch of a leg, at whose end the force is `force`. Times count from the leg's start.
 * The first term is the work if x stood still, and includes any jump at the stretch's start.
 */
export function workAfter(
  point: Point,
  leg: Leg,
  before: Work,
  [from, to]: [number, number],
  force: number,
  xAt: (elapsed: number) => number,
): Work {
  const { drive_amplitude, drive_frequency } = point
  const slope = (leg.valueTo - leg.valueFrom) / (leg.to - leg.from)
  const start = xAt(from)
  let done = before.done - start * (force - before.force)
  for (const { node, weight } of slope !== 0 || drive_amplitude !== 0 ? GAUSS_LEGENDRE : []) {
    const elapsed = from + node * (to - from)
    const rate = slope + drive_amplitude * drive_frequency * cos(drive_frequency * (leg.from + elapsed))
    done -= weight * (to - from) * (xAt(elapsed) - start) * rate
  }
  return { done, force }
}
