import { deepestRest, potentialAbove } from '../../engine/equilibrium/rest'
import { forceAt, forceSizes } from '../../engine/experiment/force'
import type { Point } from '../../engine/experiment/point'
import { valueAt } from '../../engine/experiment/schedule'
import type { Strip } from '../../engine/result'
import { evenly } from '../../figure/quantities'
import { wellReach } from '../../figure/views/potential'

/** The furthest that the oscillator has swung. */
export function reachOf({ x }: Strip): number {
  return x.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0)
}

/** The potential at time t, wide enough for its wells and for the swing, in percent of a box from its top left. */
export function wellPicture(
  point: Point,
  t: number,
  swing: number,
): { outline: string; place(x: number): { x: number; y: number } } {
  const [theta, force] = [valueAt(point.theta, t), forceAt(point, t)]
  // The width allows for the run's strongest force. One that followed f would move the ball while x stood still.
  const furthest = deepestRest(theta, forceSizes(point).size + Math.abs(point.drive_amplitude))
  const reach = Math.max(wellReach(theta), 1.3 * furthest, 1.1 * swing)
  const positions = [...evenly(-reach, reach, 121)]
  const heights = positions.map((x) => potentialAbove(x, 0, theta, force))
  const [lowest, highest] = [Math.min(...heights), Math.max(...heights)]
  const place = (x: number) => ({
    x: 50 + (46 * x) / reach,
    y: 88 - (62 * (potentialAbove(x, 0, theta, force) - lowest)) / (highest - lowest),
  })
  const outline = positions.map(place).map(({ x, y }) => `${x.toFixed(2)},${y.toFixed(2)}`)
  return { outline: outline.join(' '), place }
}
