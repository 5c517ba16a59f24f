// Averages over time from the samples, and whether the samples can give them.
import { forceAt } from '../../experiment/force'
import { LIMITS } from '../../experiment/limits'
import type { Point } from '../../experiment/point'
import { longestGap, samplesWithGap } from '../../experiment/samples'
import type { Columns } from '../../result'
import { firstReaching, meanOf, samplesWithin, type Window } from '../series'
import type { Remedy, Warning } from '../warning'

/** By the trapezoid rule on every so many samples, over the part of the window that has been reached. */
export function timeAverage(t: Float64Array, values: Float64Array, { from, to }: Window, stride = 1): number {
  let [integral, length] = [0, 0]
  for (let i = Math.max(0, firstReaching(t, from) - 1); i < t.length - 1 && t[i] < to; i += stride) {
    const next = Math.min(t.length - 1, i + stride)
    const [start, end] = [Math.max(from, t[i]), Math.min(to, t[next])]
    const middle = values[i] + ((values[next] - values[i]) * ((start + end) / 2 - t[i])) / (t[next] - t[i])
    if (Number.isNaN(middle) || end <= start) continue
    integral += middle * (end - start)
    length += end - start
  }
  return length > 0 ? integral / length : meanOf(values.subarray(...samplesWithin(t, { from, to })))
}

/** In radians of an oscillation. With about five samples in a period or fewer, they may take it for a slow wave. */
export const LONGEST_RESOLVING_GAP = 1.3

/** Two samples for each radian of the oscillator and of the drive. */
export function resolvingSamples(point: Point): number {
  return samplesWithGap(point, 0.5 / Math.max(1, point.drive_amplitude === 0 ? 0 : point.drive_frequency))
}

export const moreSamples = (point: Point, least = 0): Remedy => ({
  set: { samples: Math.min(LIMITS.samples, Math.max(resolvingSamples(point), least)) },
})

export function tooFewSamples(point: Point, what: string): Warning {
  return {
    kind: 'sampled-mean',
    cause: `The samples are too far apart to average over ${what}.`,
    remedy: moreSamples(point, 4 * point.samples),
  }
}

/** If the samples favour some phases of the drive, whatever swings with it or twice as fast is not averaged out. */
export function unevenPhases(point: Point, t: Float64Array, window: Window): Warning | undefined {
  const { drive_amplitude, drive_frequency } = point
  if (drive_amplitude === 0 || longestGap(point) * drive_frequency < LONGEST_RESOLVING_GAP) return undefined
  const times = t.subarray(...samplesWithin(t, window))
  const left = (harmonic: number) =>
    Math.hypot(
      ...[Math.sin, Math.cos].map((wave) =>
        meanOf(times.map((time) => wave(harmonic * drive_frequency * time))),
      ),
    )
  return Math.max(left(1), left(2)) > 0.01 ? tooFewSamples(point, 'the drive') : undefined
}

/** How much of the oscillator's own swing is left in a mean of x. The law of motion gives the true means of v and x − C₁ − f. */
export function aliasedSwing(point: Point, t: Float64Array, { x, v, c1 }: Columns, window: Window): number {
  const [start, end] = samplesWithin(t, window)
  if (!x || !v || !c1 || point.clamped || longestGap(point) < LONGEST_RESOLVING_GAP || end - start < 2)
    return 0
  const span = { from: t[start], to: t[end - 1] }
  const rate = (values: Float64Array) => (values[end - 1] - values[start]) / (span.to - span.from)
  const offset = x.map((value, i) => value - c1[i] - forceAt(point, t[i]))
  return Math.hypot(timeAverage(t, v, span) - rate(x), timeAverage(t, offset, span) + rate(v)) || 0
}
