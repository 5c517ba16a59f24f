// The last cycle of the force.
import { forceAt } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { constantValue, valueAt, valueRange } from '../../experiment/schedule'
import type { Window } from '../series'

/** A span of time that begins and ends at the same force. */
export interface Cycle extends Window {
  force: number
}

/** Forces this close, as a share of their range, are the same. */
const SAME_FORCE = 1e-6

/** Going back from a schedule's last change, the first time that it had the same value and a whole swing lay between. */
function scheduledCycle(knots: [number, number][], end: number): Cycle | undefined {
  const force = valueAt(knots, end)
  const corners = [...knots.filter(([t]) => t <= end), [end, force]]
  // A schedule that was computed, such as a sine's, comes back to its value only to within rounding.
  const { lowest, highest } = valueRange(knots)
  const offset = (i: number) => (corners[i]?.[1] ?? force) - force
  const side = (i: number) =>
    Math.abs(offset(i)) > SAME_FORCE * (highest - lowest) ? Math.sign(offset(i)) : 0
  let last = corners.length - 1
  while (last > 0 && side(last - 1) === 0) last--
  let halfSwing: Cycle | undefined
  for (let i = last - 1; i > 0; i--) {
    if (side(i) === 0 || side(i - 1) === side(i)) continue
    const [[t0, f0], [t1, f1]] = [corners[i - 1], corners[i]]
    const cycle = {
      from: side(i - 1) === 0 ? t0 : t0 + ((t1 - t0) * (force - f0)) / (f1 - f0),
      to: end,
      force,
    }
    let before = i - 1
    while (before >= 0 && side(before) === 0) before--
    // A force that passes through its last value in the other direction is only halfway round.
    if (side(i) !== side(last - 1) || side(before) !== -side(i)) return cycle
    halfSwing ??= cycle
  }
  return halfSwing
}

/** The last period of a drive, or the last cycle of a schedule. Undefined if there is none, or there are both. */
export function lastCycle(point: Point): Cycle | undefined {
  const { force, drive_amplitude, drive_frequency, end } = point
  if (drive_amplitude === 0) return typeof force === 'number' ? undefined : scheduledCycle(force, end)
  const from = end - (2 * Math.PI) / drive_frequency
  const whole = from > -1e-9 * end && constantValue(force) !== undefined
  return whole ? { from: Math.max(0, from), to: end, force: forceAt(point, end) } : undefined
}
