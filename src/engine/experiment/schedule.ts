import { remembered } from '../remembered'
import { rounded } from '../rounding'

export type Knot = [t: number, value: number]

/** A constant, or [t, value] points: linear between, held outside, with the same t twice for a jump. */
export type Scheduled = number | Knot[]

/** A stretch of time over which a scheduled value is linear. */
export interface Leg {
  from: number
  to: number
  valueFrom: number
  valueTo: number
}

/** The index of the first knot later than t. */
function knotAfter(knots: Knot[], t: number): number {
  let low = 0
  for (let high = knots.length; low < high;) {
    const middle = (low + high) >> 1
    if (knots[middle][0] <= t) low = middle + 1
    else high = middle
  }
  return low
}

function interpolate(knots: Knot[], next: number, t: number): number {
  if (next === 0) return knots[0][1]
  const [t0, value0] = knots[next - 1]
  if (next === knots.length) return value0
  const [t1, value1] = knots[next]
  return value0 + (value1 - value0) * ((t - t0) / (t1 - t0))
}

/** At a jump, this is the value after it. */
export function valueAt(schedule: Scheduled, t: number): number {
  return typeof schedule === 'number' ? schedule : interpolate(schedule, knotAfter(schedule, t), t)
}

/** The leg that starts at `from` and ends at the next knot or at `limit`, whichever is first. */
export function legFrom(schedule: Scheduled, from: number, limit: number): Leg {
  if (typeof schedule === 'number') return { from, to: limit, valueFrom: schedule, valueTo: schedule }
  const next = knotAfter(schedule, from)
  const to = next < schedule.length ? Math.min(limit, schedule[next][0]) : limit
  return { from, to, valueFrom: interpolate(schedule, next, from), valueTo: interpolate(schedule, next, to) }
}

export function valueRange(schedule: Scheduled): { lowest: number; highest: number } {
  if (typeof schedule === 'number') return { lowest: schedule, highest: schedule }
  return remembered(schedule, 'range', [], () => {
    const values = schedule.map(([, value]) => value)
    return { lowest: Math.min(...values), highest: Math.max(...values) }
  })
}

/** The range that is worth drawing up to `end`. A θ that comes down from ∞ would flatten all the rest. */
export function shownRange(schedule: Scheduled, end: number): { lowest: number; highest: number } {
  const { lowest, highest } = valueRange(schedule)
  const sampled = Array.from({ length: 101 }, (_, i) => valueAt(schedule, (i * end) / 100)).sort(
    (a, b) => a - b,
  )
  const usual = Math.max(1, sampled[80])
  return {
    lowest,
    highest: lowest > 0 && highest > 100 * usual ? rounded(2 * usual, 1) : highest,
  }
}

export const countKnots = (schedule: Scheduled): number =>
  typeof schedule === 'number' ? 0 : schedule.length

/** Undefined if the schedule changes. */
export function constantValue(schedule: Scheduled): number | undefined {
  const { lowest, highest } = valueRange(schedule)
  return lowest === highest ? lowest : undefined
}

/** The value before any jump at t = 0. */
export function firstValue(schedule: Scheduled): number {
  return typeof schedule === 'number' ? schedule : schedule[0][1]
}

/** The legs of θ and of the force that start at `from` and end together, at the next knot of either or at `limit`. */
export function legsFrom(
  { theta, force }: { theta: Scheduled; force: Scheduled },
  from: number,
  limit: number,
): { theta: Leg; force: Leg } {
  const first = legFrom(force, from, limit)
  const leg = legFrom(theta, from, first.to)
  return { theta: leg, force: leg.to === first.to ? first : legFrom(force, from, leg.to) }
}

/** The time from which the value stays as it is until `end`. It is 0 if it changes only by a jump at t = 0. */
export function lastChange(schedule: Scheduled, end: number): number {
  const knots = typeof schedule === 'number' ? [] : schedule
  const last = knots.findLast(([, value], i) => i > 0 && value !== knots[i - 1][1] && knots[i - 1][0] < end)
  return Math.min(end, last?.[0] ?? 0)
}
