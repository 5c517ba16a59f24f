// The rate of switches between the wells.
import { sumOfRows } from '../../ensemble/totals'
import { barrierHeight, switchingRate } from '../../equilibrium/fluctuations'
import { growthRate, hasTwoWells, potentialAbove, restPosition } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { constantValue, firstValue, valueAt } from '../../experiment/schedule'
import { listValues } from '../../format'
import { steadyFrom } from '../../laws/conditions'
import { lawAllows } from '../../laws/laws'
import { printNumber } from '../../print'
import {
  NOTHING,
  predictedAt,
  rowsOf,
  setting,
  type Findings,
  type Measurement,
  type Prediction,
  type Reading,
} from '../measurement'
import { earlyExcess, estimate, partsOf } from '../statistics/scatter'
import { runLonger, warningsAmong, type Warning } from '../warning'
import { committor } from './committor'
import { isStationary, SWITCH_ROW, type SwitchTotals } from './gatherer'
import { residenceOf } from './residence'

interface Counts {
  switches: number
  pending?: number
  /** Summed over the trajectories, each from when it first reached a well, or from a start in equilibrium. */
  time: number
}

export interface Switching extends Findings, Counts {
  numbers: { switching_rate: Reading }
  totals: SwitchTotals
}

/** The Eyring–Kramers rate. NaN unless θ is constant and below 1. */
export function predictedSwitchingRate(point: Point): number {
  const theta = constantValue(point.theta) ?? Infinity
  return theta < 1 && lawAllows('eyring-kramers', point)
    ? switchingRate(theta, point.delta, point.spins)
    : NaN
}

function lowBarrier(point: Point): Warning | undefined {
  if (!(predictedSwitchingRate(point) >= 0 && barrierHeight(firstValue(point.theta), point.spins) < 4))
    return undefined
  const cause =
    'The Eyring–Kramers law is for a barrier many times the temperature, and here it is less than four times.'
  return { kind: 'low-barrier', cause, ofLaw: true }
}

/** A threshold should lie well down the barrier's side, and no further out than the well. */
function badThreshold(point: Point): Warning | undefined {
  const { spins, switchThreshold: threshold = 0 } = point
  const [theta, force] = [constantValue(point.theta), constantValue(point.force)]
  if (theta === undefined || force === undefined || point.clamped) return undefined
  if (!hasTwoWells(theta, force))
    return {
      kind: 'one-well',
      cause: 'There is only one well here, so a switch is merely a large swing of C₁.',
    }
  if (force !== 0) return undefined
  const rest = restPosition(theta)
  const remedy = { set: { switchThreshold: Number((0.85 * rest).toPrecision(2)) } }
  const height = (x: number) => (spins * potentialAbove(x, rest, theta)) / theta
  if (threshold > rest && height(threshold) > 1) {
    const cause = 'The switching threshold lies beyond the wells, so a trajectory can visit one unseen.'
    return { kind: 'threshold-too-far', cause, remedy }
  }
  const cause =
    'The switching threshold lies near the top of the barrier, so attempts that fall back count as switches.'
  return threshold < 0.6 * rest && height(0) - height(threshold) < 3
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

/** With fewer switches than this, the error bar is itself uncertain, and lopsided. */
const FEW_SWITCHES = 20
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

export function switchingOf(point: Point, totals: SwitchTotals): Switching {
  const parts = partsOf(totals, SWITCH_ROW.time)
  const [switches, time] = [parts.total[SWITCH_ROW.switches], parts.total[SWITCH_ROW.time]]
  const pending = parts.total.at(SWITCH_ROW.pending)
  // A switch that is under way at the end counts by its chance of being completed, since time in transit is not waiting.
  const count = (sum: Float64Array) => sum[SWITCH_ROW.switches] + (sum.at(SWITCH_ROW.pending) ?? 0)
  const { values, errors } = estimate(parts, (sum) => [count(sum) / sum[SWITCH_ROW.time]])
  // With none seen, a higher rate than this would have shown one 19 times in 20.
  const upperBound = (Math.log(20) + (pending ?? 0)) / time
  const unseen =
    time > 0 ? { ...NOTHING, upperBound, instead: `below ${printNumber(upperBound, 2)} at 95%` } : NOTHING
  const measured: Reading = count(parts.total) >= 1 ? { value: values[0], error: errors[0] } : unseen
  const predictions: Prediction[] = [{ law: 'eyring-kramers', at: predictedSwitchingRate }]
  return {
    numbers: { switching_rate: { ...measured, predictions } },
    warnings: warningsAmong(
      badThreshold(point),
      unsteady(point, totals),
      tooShort(point, { switches, pending, time }, measured.error),
      lowBarrier(point),
    ),
    details: {
      Switches: String(switches),
      'Under way': printNumber(pending || NaN, 2),
      'In the time': printNumber(time),
    },
    notes: Number.isNaN(predictedSwitchingRate(point))
      ? ['The Eyring–Kramers law is given only at a constant θ below 1, with no force.']
      : [],
    parts: parts.rows.length,
    totals,
    switches,
    pending,
    time,
  }
}

export const switching: Measurement<Switching> = {
  numbers: { switching_rate: { label: 'Switching rate', views: ['switching', 'residence'] } },
  settings: [],
  askedBy: 'switchThreshold',
  simulated: true,
  needs: `a simulation with ${setting('switchThreshold')}`,
  find: ({ point, series: { ensemble } }) => ensemble?.switching && switchingOf(point, ensemble.switching),
  tables: {
    switching: {
      help: 'the switches between the wells and their rate, beside the Eyring–Kramers law; with none, a 95% upper bound',
      header: ['switches', 'time', 'rate', 'rate_sem', 'predicted_rate', 'rate_upper_bound', 'under_way'],
      brief: true,
      rows: ({ switches, pending, time, numbers: { switching_rate: rate } }, { point }) => [
        [
          switches,
          time,
          rate.upperBound ? 0 : rate.value,
          rate.error,
          predictedAt(point, rate),
          rate.upperBound,
          pending,
        ],
      ],
    },
    residence: {
      help: 'the distribution of the time from one switch to the next, and the share of stays that outlast each bin',
      header: ['t_from', 't_to', 'count', 'density', 'density_sem', 'survival', 'survival_sem'],
      needs: 'a simulation with switching.threshold, in which a trajectory has switched twice',
      rows({ totals }) {
        const found = residenceOf(totals)
        if (!found) return []
        const { from, to, count, density, densitySem, survival, survivalSem } = found
        return rowsOf(from, to, count, density, densitySem, survival, survivalSem)
      },
    },
  },
  sentence(computed) {
    const thresholds = computed.flatMap(
      ({ point, series }) => (series.ensemble?.switching && point.switchThreshold) ?? [],
    )
    if (thresholds.length === 0) return undefined
    const isCredited = computed.some(
      ({ series: { ensemble } }) =>
        ensemble?.switching && sumOfRows(ensemble.switching.groups).at(SWITCH_ROW.pending),
    )
    return `A switch between the wells was counted whenever C₁, checked at every step or event, went from beyond one of ±c to beyond the other, with c = ${listValues(thresholds)}.${isCredited ? ' One that was under way at the end counted by its chance of completion, taken as that of a diffusion of C₁.' : ''}`
  },
}
