// Makes a schedule of a formula: straight between its points, which crowd where the formula bends.
import { groupedBy } from '../collections'
import { InputError } from '../input-error'
import { PARAMETERS, symbolOf, type ScheduleKey } from '../model/parameters'
import { bisect } from '../numerics/bisect'
import { reproducible, rounded } from '../rounding'
import { allowedValues, formatNumber, rangeInWords, type Range } from './field'
import type { Formula } from './formula'
import { LIMITS } from './limits'
import type { Knot } from './schedule'

/** A formula that needs too many points even for this error is refused. */
const WORST_ERROR = 1e-3
/** Breaks are looked for between so many times. */
const CELLS = 4096
/** Where a stretch is checked besides its middle. No period fits both of these. */
const PROBES = [0.2360679775, 0.8284271247]
/** A stretch that is shorter than this share of t has little time to act, and may err by as much more. */
const BRIEF = 1e-7

/** Adding 0 turns −0 into 0. */
const short = (value: number) => reproducible(value) + 0

export const rangeOf = (name: ScheduleKey): Range =>
  allowedValues.get(PARAMETERS[name].values)?.range as Range

const within = ({ min, max }: Range, value: number) => Math.min(max, Math.max(min, value))

/** The formula's value, within the parameter's range. A temperature of 0 or ∞ is the end of that range. */
export function boundedValues({ at }: Formula, name: ScheduleKey, end: number): (t: number) => number {
  const range = rangeOf(name)
  const isPositive = range.min > 0
  const isAllowed = (value: number) =>
    isPositive ? value > -1e-12 : value >= range.min && value <= range.max
  function valueNear(t: number): number {
    const value = at(t)
    if (isAllowed(value) || (!isPositive && !Number.isNaN(value))) return value
    // A limit such as 0/0, or the edge of a function's domain that rounding has stepped over.
    const near = at(t === 0 ? 1e-30 * end : t * (1 - 1e-15))
    return isAllowed(near) ? near : value
  }
  return (t) => {
    const value = valueNear(t)
    if (isAllowed(value)) return within(range, value)
    const from = t > 0 ? bisect((time) => (isAllowed(valueNear(time)) ? -1 : 1), 0, t) : 0
    const where =
      end > 0 ? ` ${t > 0 ? 'from' : 'at'} t = ${formatNumber(from < 1e-11 * t ? 0 : rounded(from, 6))}` : ''
    const symbol = symbolOf(name)
    throw new InputError(
      Number.isNaN(value)
        ? `has no value${where}. It takes a root, a logarithm or an inverse function outside its domain, or 0/0.`
        : isPositive
          ? `is negative${where}, but ${symbol} cannot be. To stop at 0, write max(0, …).`
          : `is out of range${where}: ${symbol} must be ${rangeInWords(range)}.`,
    )
  }
}

/** Times that close in on both ends of a span, where a narrow feature is most likely to hide. */
function towardsEnds(from: number, to: number): number[] {
  const times = []
  for (let gap = (to - from) / 4, count = 0; gap > 1e-9 * from && count < 30; gap /= 4, count++)
    times.push(from + gap, to - gap)
  return times.filter((t) => t > from && t < to)
}

class TooWild extends InputError {
  constructor(t: number) {
    super(
      `changes too often to be followed: by t = ${formatNumber(rounded(t, 3))} it needs more than the ` +
        `${LIMITS.formulaPoints} points that its schedule may have. Smooth it, or end sooner. A force that is a sine can be given as the drive.`,
    )
  }
}

/** The spans over which the formula is smooth. One ends, and the next begins, at neighbouring doubles. */
function smoothSpans(branchAt: (t: number) => number, times: number[]): [from: number, to: number][] {
  const spans: [number, number][] = []
  let [from, last, branch] = [0, 0, branchAt(0)]
  for (const t of times) {
    while (branchAt(t) !== branch) {
      const next = bisect((time) => (branchAt(time) === branch ? ((last = time), -1) : 1), last, t)
      if (spans.push([from, last]) > LIMITS.formulaPoints / 2) throw new TooWild(next)
      from = last = next
      branch = branchAt(next)
    }
    last = t
  }
  return [...spans, [from, last]]
}

interface Curve {
  at(t: number): number
  /** The error that is allowed at a value. */
  allowed(value: number): number
}

/** Adds the points of a smooth span, halving it until each stretch is straight enough. */
function follow({ at, allowed }: Curve, [from, to]: [number, number], knots: Knot[]): void {
  const first = knots.push([from, at(from)]) - 1
  /** How far the formula lies above the middle of each stretch. */
  const bulges: number[] = []
  function refine([t0, v0]: Knot, [t1, v1]: Knot, probes: Knot[]): void {
    const span = t1 - t0
    const leeway = 1 + (BRIEF * t1 + 1e-15 * Math.min(1, to)) / span
    const above = ([t, value]: Knot) => value - v0 - ((v1 - v0) * (t - t0)) / span
    const strays = (knot: Knot) => Math.abs(above(knot)) > leeway * allowed(knot[1])
    const along = (share: number): Knot => [t0 + share * span, at(t0 + share * span)]
    const middle = along(0.5)
    const isShortest = span <= 1e-11 * t1
    if (!isShortest && (strays(middle) || probes.some(strays) || PROBES.map(along).some(strays))) {
      refine(
        [t0, v0],
        middle,
        probes.filter(([t]) => t < middle[0]),
      )
      return refine(
        middle,
        [t1, v1],
        probes.filter(([t]) => t > middle[0]),
      )
    }
    bulges.push(isShortest || leeway > 2 ? 0 : above(middle))
    if (knots.push([t1, v1]) > LIMITS.formulaPoints) throw new TooWild(t1)
  }
  if (to > from)
    refine(
      knots[first],
      [to, at(to)],
      towardsEnds(from, to).map((t) => [t, at(t)]),
    )
  // Chords all lie to one side of a bend. Moving the inner points across it makes the errors cancel over each stretch.
  for (let i = 1; i < bulges.length; i++) {
    const [[before], knot, [after]] = knots.slice(first + i - 1, first + i + 2)
    const area = bulges[i - 1] * (knot[0] - before) + bulges[i] * (after - knot[0])
    const shift = ((2 / 3) * area) / (after - before)
    if (Math.abs(shift) <= 2 * allowed(knot[1]) && Math.abs(shift) > 1e-14 * Math.abs(knot[1]))
      knot[1] += shift
  }
}

/** With short numbers, and with one point at each time, or two for a jump. */
function tidied(knots: Knot[], end: number, { allowed }: Curve): Knot[] {
  const timeOf = ([t]: Knot) => (t < 1e-300 ? 0 : t > end * (1 - 1e-12) ? end : short(t))
  return groupedBy(knots, timeOf).flatMap((alike): Knot[] => {
    const [t, before, after] = [timeOf(alike[0]), short(alike[0][1]), short(alike[alike.length - 1][1])]
    const values =
      Math.abs(after - before) > allowed(Math.min(before, after)) ? [before, after] : [t > 0 ? after : before]
    return values.map((value) => [t, value])
  })
}

/**
 * The schedule from 0 to `end`, and the error that it keeps to: the wanted one, or more if that takes too many points.
 * Throws an `InputError` whose message completes "The formula …".
 */
export function tabulate(
  formula: Formula,
  name: ScheduleKey,
  end: number,
  wanted: number,
): { points: Knot[]; error: number } {
  const at = boundedValues(formula, name, end)
  const even = Array.from({ length: CELLS }, (_, i) => ((i + PROBES[i % 2]) * end) / CELLS)
  const times = [0, ...even, ...towardsEnds(0, end), end].sort((a, b) => a - b)
  const values = Float64Array.from(times, (t) => at(t)).sort()
  const isCut = (t: number) => Number(at(t) !== formula.at(t))
  const spans = smoothSpans((t) => 2 * formula.branchAt(t) + isCut(t), times)
  const nearBreaks = spans.slice(0, 100).flatMap((span) => [...span, ...towardsEnds(...span)])
  const seen = [...values, ...nearBreaks.map(at)]
  const [swing, usual] = [Math.max(...seen) - Math.min(...seen), values[values.length >> 1]]
  // The spins feel θ through x/θ, so when it is far above its usual value only 1/θ matters.
  const sizeAt = (value: number) =>
    name === 'theta' ? value * Math.max(1, value / Math.max(1, usual)) : Math.abs(value) + swing / 10
  for (let error = wanted; ; error = rounded(10 * error, 1)) {
    const allowed = (value: number) =>
      error * Math.min(swing, sizeAt(value)) + 1e-13 * Math.abs(value) + 1e-15
    try {
      const knots: Knot[] = []
      for (const span of spans) follow({ at, allowed }, span, knots)
      for (const knot of knots) knot[1] = within(rangeOf(name), knot[1])
      return { points: tidied(knots, end, { at, allowed }), error }
    } catch (problem) {
      if (!(problem instanceof TooWild) || error >= WORST_ERROR) throw problem
    }
  }
}
