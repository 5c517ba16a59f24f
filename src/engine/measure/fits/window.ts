// Where a law can be fitted to a curve, and how well it then does.
import type { Chart } from '../../experiment/charts'
import { firstReaching } from '../series'
import { leastSquares, type StraightLine } from '../statistics/least-squares'
import type { Noise } from './noise'

export type Law = NonNullable<Chart['fit']>

export const DEFAULT_LAW = 'exponential'

/** Samples from `start` up to but not including `end`. */
export type Range = [start: number, end: number]

/** A curve that a law is to describe. */
export interface Signal {
  law: Law
  t: Float64Array
  values: Float64Array
  /** What the curve decays to or grows from. */
  baseline: number
  noise: Noise
  /** Whether the samples are in equal ratios, and so crowd towards the start. */
  isLogSampled?: boolean
}

export const FEWEST_SAMPLES = 3
/** A sample is clear of the noise if it is this many times as far from the baseline. */
const CLEARANCE = 5
/** By what share the rates in the two halves of a window may differ, beyond what noise explains. */
const MOST_DRIFT = 0.1
/** The same, for a part that is as straight as can be asked. */
const STRAIGHT = 0.001
/** The scatter about a law, as a share of the change that it describes, above which it is a poor description. */
const MOST_SCATTER = 0.08
/** Enough samples to judge a window by. */
const JUDGED_SAMPLES = 500

/** +1 or −1 for a sample that is clear of the noise, above or below the baseline, and otherwise 0. */
function sideOf({ values, baseline, noise }: Signal, sample: number): number {
  const away = values[sample] - baseline
  return Math.abs(away) > CLEARANCE * noise(sample) ? Math.sign(away) : 0
}

/** The unbroken runs of samples that are clear of the noise on one side. A sample without a value breaks none. */
export function clearRuns(signal: Signal, [start, end]: Range): { range: Range; side: number }[] {
  const runs: ReturnType<typeof clearRuns> = []
  for (let i = start, before = 0; i < end; i++) {
    if (Number.isNaN(signal.values[i])) continue
    const side = sideOf(signal, i)
    if (side !== 0 && side === before) runs[runs.length - 1].range[1] = i + 1
    else if (side !== 0) runs.push({ range: [i, i + 1], side })
    before = side
  }
  return runs
}

/** The horizontal coordinate in which the law is a straight line. */
export const abscissa = (law: Law, t: number): number => (law === 'power-law' ? Math.log(t) : t)

/** The line that the law is in its own coordinates. Samples on the other side of the baseline have none. */
export function lineThrough(
  { law, baseline, isLogSampled }: Signal,
  side: number,
  t: Float64Array,
  y: Float64Array,
): StraightLine {
  return leastSquares(
    law === 'power-law' ? t.map(Math.log) : t,
    law === 'linear' ? y : y.map((value) => Math.log(side * (value - baseline))),
    // Each sample counts for the time that it stands for, unless the law's own axis is ln t.
    isLogSampled && law !== 'power-law' ? t.map((time) => time || NaN) : undefined,
  )
}

/** The sample that lies this share of the way through a range, along the law's own axis. */
function partWay({ law, t }: Signal, [start, end]: Range, share: number): number {
  const [from, to] = [t[start], t[end - 1]]
  const time = law === 'power-law' ? from * (to / from) ** share : from + share * (to - from)
  return Math.min(end - 1, firstReaching(t, time))
}

/** The line through some of a range's samples, with its span and the root-mean-square noise in the line's units. */
function sketch(
  signal: Signal,
  side: number,
  [start, end]: Range,
): StraightLine & { span: number; noise: number } {
  const { law, t, values, baseline } = signal
  const count = Math.min(JUDGED_SAMPLES, end - start)
  const samples = new Float64Array(count).map(
    (_, i) => start + Math.round((i * (end - 1 - start)) / (count - 1)),
  )
  const [times, curve] = [t, values].map((all) => samples.map((sample) => all[sample]))
  const noises = samples
    .map((sample, i) =>
      law === 'linear'
        ? signal.noise(sample)
        : Math.min(1, signal.noise(sample) / Math.abs(curve[i] - baseline)),
    )
    .filter(Number.isFinite)
  return {
    ...lineThrough(signal, side, times, curve),
    span: abscissa(law, t[end - 1]) - abscissa(law, t[start]),
    noise: Math.hypot(...noises) / Math.sqrt(noises.length),
  }
}

export interface Quality {
  /** Whether the fitted law changes by no more than the noise could make it. */
  flat: boolean
  /** The scatter about the law that noise does not explain, as a share of the law's own change. */
  scatter: number
  /** The rates in the first and second half of the window, if they differ by more than they may. */
  drift?: [early: number, late: number]
  good: boolean
}

/** `mostByChance` limits the share of the rate by which noise may excuse a drift. */
export function qualityOf(
  signal: Signal,
  side: number,
  range: Range,
  mostByChance = Infinity,
  mostDrift = MOST_DRIFT,
): Quality {
  const whole = sketch(signal, side, range)
  const change = Math.abs(whole.slope) * whole.span
  const flat = !(change > 3 * whole.noise)
  const scatter = Math.max(0, whole.scatter - 2 * whole.noise) / change
  const middle = partWay(signal, range, 0.5)
  const [early, late] = [
    sketch(signal, side, [range[0], middle + 1]),
    sketch(signal, side, [middle, range[1]]),
  ]
  // Noise is correlated over the time of the decay, so more samples do not average it away.
  const byChance = 4 * Math.hypot(early.noise / early.span, late.noise / late.span)
  const rate = Math.abs(whole.slope)
  const drifts =
    Math.abs(early.slope - late.slope) > mostDrift * rate + Math.min(byChance, mostByChance * rate)
  const good = !flat && !drifts && scatter <= MOST_SCATTER
  return { flat, scatter, good, ...(drifts && { drift: [-early.slope, -late.slope] }) }
}

/**
 * A range that ends where noise first pulls the curve under ends on a fluctuation, which biases the rate by a third
 * of its error. Leaving out the last third removes most of that, and narrows the error too.
 */
export function beforeLastFluctuation(signal: Signal, range: Range): Range {
  return [range[0], partWay(signal, range, 2 / 3) + 1]
}

/** Two periods of the oscillator. Less may be one slope of a ripple. */
const SHORTEST_PART = 4 * Math.PI

/** The range up to where the curve is nearest its baseline, after which something else has taken over. */
function untilLeast({ values, baseline }: Signal, [start, end]: Range): Range {
  let least = start
  for (let i = start; i < end; i++) {
    if (Math.abs(values[i] - baseline) < Math.abs(values[least] - baseline)) least = i
  }
  return [start, least + 1]
}

/**
 * The first part of a range that the law describes well, or else all of it. Exponentials and power laws set in
 * late, so up to half may be left out at the start. The linear law holds early, and gives up its end instead.
 */
export function bestPart(
  signal: Signal,
  side: number,
  range: Range,
  free: { start: boolean; end: boolean },
): Range {
  const { law, t } = signal
  const trimmed = ([start, end]: Range, share: number): Range =>
    law === 'linear'
      ? [start, free.end ? partWay(signal, [start, end], 1 - share) + 1 : end]
      : [free.start ? partWay(signal, [start, end], share) : start, end]
  const wholes = free.end ? [range, untilLeast(signal, range)] : [range]
  const partsAt = (shares: number[]) =>
    wholes
      .flatMap((whole) => shares.map((share) => trimmed(whole, share)))
      .filter(([start, end]) => end - start >= 2 * FEWEST_SAMPLES && t[end - 1] - t[start] >= SHORTEST_PART)
  const parts = partsAt([0, 1 / 8, 1 / 4, 1 / 2])
  // Samples in equal ratios give the bend at the start as much weight as the tail, but have decades to spare.
  const tails =
    signal.isLogSampled && law === 'power-law' ? partsAt([0, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]) : []
  const straight = tails.filter((part) => qualityOf(signal, side, part, MOST_DRIFT, STRAIGHT).good)
  // A bend that the noise only just hides still biases the exponent by several errors, so the next part is taken.
  if (straight.length > 0) return straight[1] ?? straight[0]
  if (qualityOf(signal, side, range).good) return range
  // A part must not pass merely because it is too short to show its drift.
  return parts.find((part) => qualityOf(signal, side, part, MOST_DRIFT).good) ?? range
}
