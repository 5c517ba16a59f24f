// What makes a spectrum less than it seems, each with its remedy.
import { slowestRate } from '../../equilibrium/fluctuations'
import { growthRate } from '../../equilibrium/rest'
import { susceptibility } from '../../equilibrium/susceptibility'
import { LATEST_TIME } from '../../experiment/field'
import type { Point } from '../../experiment/point'
import { firstValue } from '../../experiment/schedule'
import { steadyFrom } from '../../laws/conditions'
import { printNumber } from '../../print'
import { largeSwing, smallRing } from '../linear-limits'
import { earlyExcess, partsOf } from '../statistics/scatter'
import { endingAt, roughly, warningsAmong, type Remedy, type Warning } from '../warning'
import { LONGEST_SEGMENT, RESOLVING_DECAY_TIMES } from './clock'
import type { Rest } from './closed-form'
import type { SpectrumTotals } from './gatherer'
import { densityIn, HIDDEN, LONGEST_INTERVAL, segmentOf, SEGMENTS, type Resonance } from './spectrum'

const powerIn = (row: Float64Array) => row.subarray(1).reduce((a, b) => a + b)

/** The time by which the start should be forgotten, if it is expected to add or take 2% of the power. */
function settlingTime(point: Point, { theta, delta, spins, x }: Rest, from: number): number | undefined {
  const { x0, v0, r, force, end, equilibrium } = point
  const rate = slowestRate(theta, delta, x, spins)
  const changed = firstValue(point.theta) !== theta || steadyFrom(point) > 0
  // A start near the top of the barrier must first grow away from it.
  const offTop = Math.max(Math.hypot(x0, v0, r), 1 / Math.sqrt(spins))
  const onTop = force === 0 && offTop < Math.abs(x)
  const steady =
    steadyFrom(point) +
    (onTop && (changed || !equilibrium) ? Math.log(Math.abs(x) / offTop) / growthRate(theta, delta) : 0)
  const side = firstValue(force) === 0 && x0 * x < 0 ? -1 : 1
  const distance = Math.hypot(side * x0 - x, v0, side * r - Math.tanh(x / theta))
  // In units of the settled variance: the spread that is still missing, and the start's own swing.
  const excess = (equilibrium && !changed ? 0 : 1) + spins * distance ** 2
  const share = (excess * Math.exp(-2 * rate * (from - steady))) / Math.max(1, 2 * rate * (end - from))
  return share > 0.02 ? steady + Math.log(100 * excess) / (2 * rate) : undefined
}

function unsettled(point: Point, totals: SpectrumTotals, rest?: Rest): Warning | undefined {
  /** The record keeps its length. */
  const startAt = (t: number): Remedy => ({
    set: { spectrumFrom: roughly(t), ...endingAt(point, roughly(t) + point.end - totals.from) },
  })
  const steady = steadyFrom(point)
  if (steady > (point.spectrumFrom ?? 0)) {
    const cause =
      'θ or the force changes while the spectrum is gathered, so it mixes different states and has no closed form.'
    return { kind: 'changing-spectrum', cause, remedy: startAt(steady) }
  }
  const needed = rest && settlingTime(point, rest, totals.from)
  const ratio = earlyExcess(totals, SEGMENTS, powerIn)
  if (ratio === undefined && needed === undefined) return undefined
  const cause =
    ratio === undefined
      ? 'The run is unlikely to have settled when the spectrum begins.'
      : `The run had not settled: x has ${printNumber(ratio, 2)} times as much power early in the spectrum’s record as late.`
  const later = needed ?? (totals.from + point.end) / 2
  return { kind: 'unsettled-spectrum', cause, remedy: later < LATEST_TIME / 2 ? startAt(later) : undefined }
}

/** A peak of fewer bins is lowered by more than about 5%. */
const FAIR_WIDTH = 5
/** With more of the variance than this at ω = 0, the central peak is lowered by as much. */
const MOST_AT_ZERO = 0.12

function* unresolved(
  point: Point,
  totals: SpectrumTotals,
  { width, isHidden }: Resonance,
  rest?: Rest,
): Generator<Warning> {
  const density = densityIn(partsOf(totals, SEGMENTS).total)
  const longer = (wanted: number): Remedy | undefined => {
    const length = roughly(Math.max(4 * segmentOf(totals), wanted))
    const run = point.end - totals.from < 3 * length && endingAt(point, totals.from + 3 * length)
    return length <= LONGEST_SEGMENT * totals.interval
      ? { set: { spectrumSegment: length, ...run } }
      : undefined
  }
  if (totals.interval > LONGEST_INTERVAL) {
    const cause =
      'x was read too seldom to resolve the resonance, whose power is folded onto lower frequencies.'
    yield { kind: 'folded-spectrum', cause, remedy: { set: { spectrumInterval: LONGEST_INTERVAL / 2 } } }
  } else if (isHidden) {
    yield {
      kind: 'drive-line',
      cause: HIDDEN,
      remedy: { set: { drive_amplitude: 0 } },
    }
  } else if (width < FAIR_WIDTH) {
    const wanted = rest ? RESOLVING_DECAY_TIMES / slowestRate(rest.theta, rest.delta, rest.x, rest.spins) : 0
    const cause =
      'The segments are too short to resolve the resonance, so its peak looks lower and wider than it is.'
    yield { kind: 'short-segments', cause, remedy: longer(wanted) }
  }
  const sum = density.reduce((a, b) => a + b) - density[0] / 2
  if (density[0] / 2 > MOST_AT_ZERO * sum) {
    const cause =
      'Much of the variance of x is in motion too slow for a segment, such as switches between the wells, and shows only in the first two frequencies.'
    yield { kind: 'slow-motion', cause, remedy: longer(0) }
  }
}

export function spectrumWarnings(
  point: Point,
  totals: SpectrumTotals,
  resonance: Resonance,
  rest?: Rest,
): Warning[] {
  const gain = rest
    ? Math.hypot(...susceptibility(rest.theta, rest.delta, rest.x, point.drive_frequency))
    : NaN
  return warningsAmong(
    unsettled(point, totals, rest),
    ...unresolved(point, totals, resonance, rest),
    rest && smallRing(point, rest.x),
    largeSwing(point, gain),
  )
}
