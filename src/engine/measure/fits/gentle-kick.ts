// A small swing about a rest position, whose rate is known exactly at any δ.
import { swingOf, type Swing } from '../../equilibrium/swing'
import type { Point } from '../../experiment/point'
import { lawAllows } from '../../laws/laws'
import type { Curves } from '../../model/observables'
import { LINEAR_SWING } from '../linear-limits'

/** Undefined unless the run starts in equilibrium with a small kick, and is then left alone. */
export function gentleSwingOf(point: Point): Swing | undefined {
  const { theta, delta, force, kick, x0, v0, drive_amplitude, equilibrium } = point
  if (typeof theta !== 'number' || typeof force !== 'number' || kick === undefined) return undefined
  if (drive_amplitude !== 0 || !lawAllows('susceptibility', point) || (force !== 0 && equilibrium === 'both'))
    return undefined
  const size = Math.hypot(kick, v0)
  return size > 0 && size <= LINEAR_SWING * theta ? swingOf(theta, delta, x0 - kick) : undefined
}

/**
 * R without the ripple that it has when the orbit is an ellipse, which would bias a fitted rate. It has the same
 * geometric mean. The expected swing sets only the ellipse's shape, and not the rate that is found.
 */
export function withoutRipple(
  { frequency, rate }: Swing,
  force: number,
  { x, v, c1 }: Curves,
): Float64Array | undefined {
  const scale = Math.hypot(1 + frequency, rate) / (2 * frequency)
  return (
    x &&
    c1 &&
    v?.map((speed, i) => scale * Math.hypot(c1[i] + force - x[i] + rate * speed, frequency * speed))
  )
}
