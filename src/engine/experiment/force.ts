import { remembered } from '../remembered'
import { rounded } from '../rounding'
import type { Point } from './point'
import { firstValue, legFrom, valueAt, valueRange, type Knot } from './schedule'

type Forced = Pick<Point, 'force' | 'drive_amplitude' | 'drive_frequency'>

/** The whole force, after any jump at t. Stored numbers pass a `sine` whose bits are the same everywhere. */
export function forceAt(point: Forced, t: number, sine = Math.sin): number {
  return valueAt(point.force, t) + driveAt(point, t, sine)
}

export function driveAt({ drive_amplitude, drive_frequency }: Forced, t: number, sine = Math.sin): number {
  return drive_amplitude === 0 ? 0 : drive_amplitude * sine(drive_frequency * t)
}

/** If not, no work is done. */
export function forceVaries({ force, drive_amplitude }: Forced): boolean {
  const { lowest, highest } = valueRange(force)
  return drive_amplitude !== 0 || lowest < highest
}

/** The mean of |df/dt| over the ramps of the schedule, up to the end. NaN if it has none. */
export function loadingRate({ force, end }: Point): number {
  let [change, time] = [0, 0]
  for (let from = 0; from < end;) {
    const { to, valueFrom, valueTo } = legFrom(force, from, end)
    change += Math.abs(valueTo - valueFrom)
    if (valueTo !== valueFrom) time += to - from
    from = to
  }
  return change / time
}

export interface ForceSizes {
  /** The largest size of the scheduled force, and the fastest that it changes between its jumps. */
  size: number
  slope: number
  /** An estimate, from above, of the swing that the force's changes and the drive give the oscillator. */
  swing: number
  /** The part of that which the drive gives. */
  response: number
}

/** The largest swing that the many small changes of a formula's schedule add up to, as they do at resonance. */
function builtUp(knots: Knot[], damping: number): number {
  let [offset, v, largest] = [0, 0, 0]
  for (let i = 1; i < knots.length; i++) {
    const [span, change] = [knots[i][0] - knots[i - 1][0], knots[i][1] - knots[i - 1][1]]
    const [cosine, sine, kept] = [Math.cos(span), Math.sin(span), Math.exp(-damping * span)]
    // A ramp acts as a smaller jump at its middle.
    const jump = span > 0 ? (2 * change * Math.sin(span / 2)) / span : change
    ;[offset, v] = [
      kept * (offset * cosine + v * sine) - jump * Math.cos(span / 2),
      kept * (v * cosine - offset * sine) + jump * Math.sin(span / 2),
    ]
    largest = Math.max(largest, Math.hypot(offset, v))
  }
  // Two digits hide the last bits of these functions, which differ between runtimes.
  return rounded(largest, 2)
}

/** What the choice of steps and groups needs to know of the force. */
export function forceSizes(point: Point): ForceSizes {
  const { force, drive_amplitude, drive_frequency, delta, end } = point
  const { lowest, highest } = valueRange(force)
  const knots = typeof force === 'number' ? [] : force
  let [slope, kick] = [0, 0]
  knots.slice(1).forEach(([t, value], i) => {
    const [span, change] = [t - knots[i][0], Math.abs(value - knots[i][1])]
    if (span > 0) slope = Math.max(slope, change / span)
    kick = Math.max(kick, change / Math.max(1, span / 4))
  })
  // A warm chain damps best at δ ≈ 1, and a cold one hardly at all.
  const damping =
    Math.min(delta, 1 / delta) / (4 * Math.cosh(2 / Math.min(1, valueRange(point.theta).lowest) - 2) ** 2)
  if (point.formulas?.force)
    kick = Math.max(
      kick,
      remembered(knots, 'swing', [damping], () => builtUp(knots, damping)),
    )
  const detuning = drive_frequency > 1 || delta < 0.1 ? Math.abs(1 - drive_frequency) : 0
  const response = Math.abs(drive_amplitude) * Math.min(end, 1 / Math.max(damping, detuning))
  return { size: Math.max(-lowest, highest), slope, swing: kick + response, response }
}

/** R at the start, before any jump of the force. */
export function startingSwing({ x0, v0, r, force, clamped }: Point): number {
  return clamped ? 0 : Math.hypot(x0 - r - firstValue(force), v0)
}
