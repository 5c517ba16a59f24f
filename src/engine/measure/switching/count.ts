// The rates from the switches that were counted.
import { barrierOf, byWell, depthAt, WELLS } from '../../equilibrium/barrier'
import { growthRate } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { constantValue, valueAt } from '../../experiment/schedule'
import { steadyFrom } from '../../laws/conditions'
import { printNumber } from '../../print'
import { NOTHING, type Reading } from '../measurement'
import { earlyExcess, estimate, partsOf, type Parts } from '../statistics/scatter'
import { runLonger, warningsAmong, type Remedy, type Warning } from '../warning'
import { committor } from './committor'
import { isStationary, SWITCH_ROW, WELL_ROWS, type Row, type SwitchTotals } from './gatherer'
import { FEW_SWITCHES, type Counts, type Rates } from './rates'

/** A threshold that is given should lie well down each of the barrier's sides, and no further out than the well. */
function badThreshold(point: Point): Warning | undefined {
  const { spins, switchThreshold: threshold } = point
  const [theta, force] = [constantValue(point.theta), constantValue(point.force)]
  if (threshold === undefined || theta === undefined || force === undefined || point.clamped) return undefined
  const barrier = barrierOf(theta, force)
  if (!barrier)
    return {
      kind: 'one-well',
      cause: 'There is only one well here, so a switch is merely a large swing of C₁.',
    }
  const sides = WELLS.map((well) => {
    const [x, bottom] = [force + (well === 'positive' ? threshold : -threshold), barrier.bottoms[well]]
    const [depth, deepest] = [depthAt(barrier, spins, x), depthAt(barrier, spins, bottom)]
    return { way: (x - barrier.top) / (bottom - barrier.top), depth, deepest }
  })
  const remedy: Remedy = { set: { switchMethod: 'count' }, clear: 'switchThreshold' }
  if (sides.some(({ way, depth, deepest }) => way > 1 && deepest - depth > 1)) {
    const cause = 'The switching threshold lies beyond a well, so a trajectory can visit that unseen.'
    return { kind: 'threshold-too-far', cause, remedy }
  }
  const cause =
    'The switching threshold lies near the top of the barrier, so attempts that fall back count as switches.'
  return sides.some(({ way, depth }) => way < 0 || (way < 0.6 && depth < 3))
    ? { kind: 'threshold-too-near', cause, remedy }
    : undefined
}

function unsteady(point: Point, totals: SwitchTotals): Warning | undefined {
  // In equilibrium the rate is steady, although the first switches need time to be completed.
  if (point.equilibrium === 'both' && isStationary(point) && committor(point)) return undefined
  const ratio = earlyExcess(totals, SWITCH_ROW.time, (row) => row[SWITCH_ROW.switches], 1)
  if (ratio === undefined) return undefined
  const cause = `Switches are ${ratio > 1 ? 'more' : 'less'} frequent early in the run than late, so the rate is only an average.`
  return { kind: 'unsteady-switching', cause, remedy: steadyFrom(point) === 0 ? runLonger(point) : undefined }
}

/** The chances of the switches under way come from a closed form, which may be off by this share. */
const PENDING_ERROR = 0.25

/** What the number of switches, and the length of the run, leave in doubt. */
function tooShort(point: Point, { switches, pending, time }: Counts, error = Infinity): Warning | undefined {
  const longer = runLonger(point, 10)
  if (time === 0)
    return {
      kind: 'no-well-reached',
      cause: 'No trajectory reached the switching threshold, so there is no rate.',
      remedy: longer,
    }
  // A crossing takes a few times as long as x takes to leave the barrier's top.
  const growth = growthRate(valueAt(point.theta, point.end), point.delta)
  if (
    growth > 0 &&
    point.end * growth < 50 &&
    !point.clamped &&
    (pending === undefined || !committor(point))
  ) {
    const cause =
      'The time of a crossing between the wells counted as waiting, which makes the rate of so short a run too low.'
    return { kind: 'transit-as-waiting', cause, remedy: longer }
  }
  if (pending && PENDING_ERROR * pending > error * time) {
    const cause =
      'The run is not much longer than a crossing between the wells, so the rate leans on switches that are still under way, and may be off by more than its error.'
    return { kind: 'many-under-way', cause, remedy: longer }
  }
  const cause = `The rate comes from fewer than ${FEW_SWITCHES} switches, so its error bar is rough.`
  return switches > 0 && switches < FEW_SWITCHES
    ? { kind: 'few-switches', cause, ofError: true, remedy: longer }
    : undefined
}

/** The switches that this part of a row holds, over its time. */
function rateIn(parts: Parts, { switches, pending, time }: Row): Reading {
  // A switch that is under way at the end counts by its chance of being completed, since time in transit is not waiting.
  const count = (sum: Float64Array) => sum[switches] + (sum.at(pending) ?? 0)
  if (!(parts.total[time] > 0)) return NOTHING
  const { values, errors } = estimate(parts, (sum) => [count(sum) / sum[time]])
  if (count(parts.total) >= 1) return { value: values[0], error: errors[0] }
  // With none seen, a higher rate than this would have shown one 19 times in 20.
  const upperBound = (Math.log(20) + count(parts.total)) / parts.total[time]
  return { ...NOTHING, upperBound, instead: `below ${printNumber(upperBound, 2)} at 95%` }
}

function logarithmOf({ value, error = NaN, upperBound }: Reading): Reading {
  if (upperBound === undefined) return value > 0 ? { value: Math.log(value), error: error / value } : NOTHING
  const bound = Math.log(upperBound)
  return { ...NOTHING, upperBound: bound, instead: `below ${printNumber(bound, 3)} at 95%` }
}

export function countedRates(point: Point, totals: SwitchTotals): Rates & Counts {
  const parts = partsOf(totals, SWITCH_ROW.time)
  const [switches, time] = [parts.total[SWITCH_ROW.switches], parts.total[SWITCH_ROW.time]]
  const pending = parts.total.at(SWITCH_ROW.pending)
  const rate = rateIn(parts, SWITCH_ROW)
  const isByWell = parts.total.length > WELL_ROWS.negative.pending
  return {
    rate,
    logRates: byWell((well) =>
      isByWell
        ? logarithmOf(rateIn(parts, WELL_ROWS[well]))
        : { ...NOTHING, instead: 'not recorded by an earlier version' },
    ),
    warnings: warningsAmong(
      badThreshold(point),
      unsteady(point, totals),
      tooShort(point, { switches, pending, time }, rate.error),
    ),
    details: {
      Switches: String(switches),
      'Under way': printNumber(pending || NaN, 2),
      'In the time': printNumber(time),
    },
    parts: parts.rows.length,
    switches,
    pending,
    time,
  }
}
