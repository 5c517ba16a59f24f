// When a point is sampled. Only this file knows how the times are spaced: the rest read them as data, or ask here.
import type { ParameterValues } from '../model/parameters'

export type Sampled = Pick<ParameterValues, 'end' | 'samples'>

export function sampleTime({ end, samples }: Sampled, sample: number): number {
  return sample === samples - 1 ? end : (end * sample) / (samples - 1)
}

export function sampleTimes(point: Sampled): Float64Array {
  return new Float64Array(point.samples).map((_, sample) => sampleTime(point, sample))
}

export function nearestSample({ end, samples }: Sampled, t: number): number {
  return Math.min(samples - 1, Math.round((t / end) * (samples - 1)))
}

/** The longest time between two samples, which says what they can resolve and bounds a kernel's step. */
export function longestGap({ end, samples }: Sampled): number {
  return end / (samples - 1)
}

/** A time in units of the gap between samples, for a clock that must fall on them. */
export function timeInGaps({ end, samples }: Sampled, gaps: number, parts: number): number {
  return (end * gaps) / ((samples - 1) * parts)
}

/** For the methods paragraph. */
export const SPACING = 'evenly spaced'
