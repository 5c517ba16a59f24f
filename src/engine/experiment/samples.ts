// When a point is sampled. Only this file knows how the times are spaced: the rest read them as data, or ask here.
import type { ParameterValues } from '../model/parameters'
import { remembered } from '../remembered'
import { reproducible } from '../rounding'
import { formatNumber } from './field'
import type { Words } from './words'

/** With `first`, the samples after t = 0 go from there to the end in equal ratios. Without, they are evenly spaced. */
export type Sampled = Pick<ParameterValues, 'end' | 'samples' | 'first'>

export const isLogSampled = ({ first }: Pick<Sampled, 'first'>): boolean => first !== undefined

/** A power by square roots, which unlike `Math.pow` have the same bits on every runtime. The share is from 0 to 1. */
function powersOf(ratio: number): (share: number) => number {
  const roots = Array.from({ length: 56 }, () => (ratio = Math.sqrt(ratio)))
  return (share) =>
    roots.reduce((power, root) => {
      const bit = Math.floor(2 * share)
      share = 2 * share - bit
      return bit > 0 ? power * root : power
    }, 1)
}

export function sampleTime(point: Sampled, sample: number): number {
  const { end, samples, first } = point
  if (sample === samples - 1) return end
  if (first === undefined || sample === 0) return (end * sample) / (samples - 1)
  if (sample === 1) return first
  const power = remembered(point, 'powers', [end, first], () => powersOf(end / first))
  // Rounding gives 10 for 10.000000000000002.
  return reproducible(first * power((sample - 1) / (samples - 2)))
}

export function sampleTimes(point: Sampled): Float64Array {
  return new Float64Array(point.samples).map((_, sample) => sampleTime(point, sample))
}

export function nearestSample({ end, samples, first }: Sampled, t: number): number {
  if (first === undefined) return Math.min(samples - 1, Math.round((t / end) * (samples - 1)))
  if (t < first) return Math.round(t / first)
  return Math.min(samples - 1, 1 + Math.round((Math.log(t / first) / Math.log(end / first)) * (samples - 2)))
}

/** The longest time between two samples, which says what they can resolve and bounds a kernel's step. */
export function longestGap(point: Sampled): number {
  const { end, samples, first } = point
  return first === undefined ? end / (samples - 1) : Math.max(first, end - sampleTime(point, samples - 2))
}

/** How many samples it takes for their gaps to be no longer than this one. */
export function samplesWithGap({ end, first }: Sampled, gap: number): number {
  return Math.ceil((end / gap) * (first === undefined ? 1 : Math.log(end / first))) + (first ? 2 : 1)
}

/** Those samples that lie on an even grid, for a clock that must fall on them. */
export function evenPart(point: Sampled): Sampled {
  return isLogSampled(point) ? { end: point.end, samples: 2 } : point
}

/** A time in units of the gap between evenly spaced samples. */
export function timeInGaps({ end, samples }: Sampled, gaps: number, parts: number): number {
  return (end * gaps) / ((samples - 1) * parts)
}

/** How much time the samples at these times stand for, against each other. */
export function weightsAt(point: Sampled, t: Float64Array): Float64Array {
  return t.map(isLogSampled(point) ? (time) => time || Number(point.first) / 2 : () => 1)
}

/** Why these samples cannot be taken, if they cannot. */
export function samplingFault({ end, samples, first }: Sampled, { parameter }: Words): string | undefined {
  if (first === undefined) return undefined
  const start = `${parameter('first')} is ${formatNumber(first)}`
  if (first >= end) return `${start}, but it must lie before the end, ${formatNumber(end)}.`
  if (samples < 3)
    return `${start}, so ${parameter('samples')} must be at least 3: t = 0, that time and the end.`
  const isCrowded = Math.log(end / first) < 1e-10 * samples
  return isCrowded
    ? `${start}, which is too near the end to tell ${samples} samples apart. Lower it.`
    : undefined
}

/** For the methods paragraph. */
export function describeSamples(count: string, first?: number): string {
  return first === undefined
    ? `${count} evenly spaced samples were taken`
    : `${count} samples were taken, at t = 0 and then in equal ratios from t = ${formatNumber(first)}`
}
