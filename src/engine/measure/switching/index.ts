// The rate of switches between the wells.
import { barrierHeight, switchingRate } from '../../equilibrium/fluctuations'
import { hasTwoWells, potentialAbove, restPosition } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { constantValue, firstValue } from '../../experiment/schedule'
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
import { SWITCH_ROW, type SwitchTotals } from './gatherer'
import { residenceOf } from './residence'

export interface Switching extends Findings {
  numbers: { switching_rate: Reading }
  totals: SwitchTotals
  switches: number
  /** Summed over the trajectories, each from when it first reached a well. */
  time: number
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
  const ratio = earlyExcess(totals, SWITCH_ROW.time, (row) => row[SWITCH_ROW.switches], 1)
  if (ratio === undefined) return undefined
  const cause = `Switches are ${ratio > 1 ? 'more' : 'less'} frequent early in the run than late, so the rate is only an average.`
  return { kind: 'unsteady-switching', cause, remedy: steadyFrom(point) === 0 ? runLonger(point) : undefined }
}

export function switchingOf(point: Point, totals: SwitchTotals): Switching {
  const parts = partsOf(totals, SWITCH_ROW.time)
  const [switches, time] = [parts.total[SWITCH_ROW.switches], parts.total[SWITCH_ROW.time]]
  const { values, errors } = estimate(parts, (sum) => [sum[SWITCH_ROW.switches] / sum[SWITCH_ROW.time]])
  // With no switch, a higher rate than this would have shown one 19 times in 20.
  const upperBound = Math.log(20) / time
  const unseen =
    time > 0 ? { ...NOTHING, upperBound, instead: `below ${printNumber(upperBound, 2)} at 95%` } : NOTHING
  const predictions: Prediction[] = [{ law: 'eyring-kramers', at: predictedSwitchingRate }]
  const cause = 'No trajectory reached the switching threshold, so there is no rate.'
  const never = time === 0 && { kind: 'no-well-reached', cause, remedy: runLonger(point) }
  return {
    numbers: {
      switching_rate: { ...(switches > 0 ? { value: values[0], error: errors[0] } : unseen), predictions },
    },
    warnings: warningsAmong(badThreshold(point), unsteady(point, totals), never, lowBarrier(point)),
    details: { Switches: String(switches), 'In the time': printNumber(time) },
    notes: Number.isNaN(predictedSwitchingRate(point))
      ? ['The Eyring–Kramers law is given only at a constant θ below 1, with no force.']
      : [],
    totals,
    switches,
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
      header: ['switches', 'time', 'rate', 'rate_sem', 'predicted_rate', 'rate_upper_bound'],
      brief: true,
      rows: ({ switches, time, numbers: { switching_rate: rate } }, { point }) => [
        [
          switches,
          time,
          rate.upperBound ? 0 : rate.value,
          rate.error,
          predictedAt(point, rate),
          rate.upperBound,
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
    return `A switch between the wells was counted whenever C₁, checked at every step or event, went from beyond one of ±c to beyond the other, with c = ${listValues(thresholds)}.`
  },
}
