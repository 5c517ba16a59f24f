// A small swing about a rest position, whose rate is known exactly at any δ.
import { creepRate, swingOf, type Swing } from '../../equilibrium/swing'
import type { Point } from '../../experiment/point'
import { firstValue } from '../../experiment/schedule'
import { lawAllows } from '../../laws/laws'
import type { Curves } from '../../model/observables'
import { LINEAR_SWING } from '../linear-limits'
import type { Warning } from '../warning'

/** Undefined unless the run starts in equilibrium with a small kick, and is then left alone. */
export function gentleSwingOf(point: Point): Swing | undefined {
  const { theta, delta, force, kick, x0, v0, drive_amplitude, equilibrium } = point
  if (typeof theta !== 'number' || typeof force !== 'number' || kick === undefined) return undefined
  if (drive_amplitude !== 0 || !lawAllows('susceptibility', point) || (force !== 0 && equilibrium === 'both'))
    return undefined
  const size = Math.hypot(kick, v0)
  return size > 0 && size <= LINEAR_SWING * theta ? swingOf(theta, delta, x0 - kick) : undefined
}

/** In a well the spins relax at a range of rates, which no kick can leave alone. Near the swing's own they mix with it. */
export function mixedSwing(
  { theta, delta, x0, kick = 0 }: Point,
  { frequency, rate }: Swing,
): Warning | undefined {
  const rest = x0 - kick
  const creep = creepRate(firstValue(theta), delta, rest) / rate
  const mixes = frequency < 2 * rate || (frequency < 7 * rate && delta > 0.5 && creep > 0.3 && creep < 30)
  const cause =
    'The swing is so brief that the spins’ own relaxation adds to R. The closed form is for the swing alone, and may differ by several percent.'
  return rest !== 0 && mixes ? { kind: 'mixed-swing', cause, ofLaw: true } : undefined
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
