// The rate of switches between the wells, and how long a trajectory stays in one.
import { barrierHeight, switchingRate } from '../../equilibrium/fluctuations'
import { hasTwoWells, potentialAbove, restPosition } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { constantValue } from '../../experiment/schedule'
import { lawAllows } from '../../laws/laws'
import type { SwitchTotals } from '../../result'
import { describeScatter, earlyExcess, estimate, partsOf } from '../statistics/scatter'
import { STAY_BINS, SWITCH_ROW } from './gatherer'

export interface Switching {
  switches: number
  /** Summed over the trajectories, each from when it first reached a well. */
  time: number
  /** Switches over time. NaN if no trajectory has reached a well. */
  rate: number
  /** NaN with no switch. */
  sem: number
  /** Only with no switch: a higher rate would have shown one 19 times in 20. */
  upperBound?: number
  errorNote: string
}

export function switchingOf(totals: SwitchTotals): Switching {
  const parts = partsOf(totals, SWITCH_ROW.time)
  const [switches, time] = [parts.total[SWITCH_ROW.switches], parts.total[SWITCH_ROW.time]]
  const { values, errors } = estimate(parts, (sum) => [sum[SWITCH_ROW.switches] / sum[SWITCH_ROW.time]])
  const counted = { switches, time, rate: values[0] }
  if (switches > 0) return { ...counted, sem: errors[0], errorNote: describeScatter(parts) }
  if (time === 0) return { ...counted, sem: NaN, errorNote: 'No trajectory has reached a well.' }
  const errorNote = 'With no switch, the rate has only an upper bound, at 95% confidence.'
  return { ...counted, sem: NaN, upperBound: Math.log(20) / time, errorNote }
}

/** The Eyring–Kramers rate. Undefined unless θ is constant and below 1, and the oscillator is free. */
export function predictedSwitchingRate(point: Point): number | undefined {
  const theta = constantValue(point.theta) ?? Infinity
  return theta < 1 && lawAllows('eyring-kramers', point)
    ? switchingRate(theta, point.delta, point.spins)
    : undefined
}

/** Why that law may miss. */
export function lawCaveat(point: Point): string | undefined {
  if (predictedSwitchingRate(point) === undefined) return undefined
  return barrierHeight(constantValue(point.theta) as number, point.spins) < 4
    ? 'The Eyring–Kramers law is for a barrier many times the temperature, and here it is less than four times.'
    : undefined
}

/** The distribution of the time from one switch to the next, with an entry for each bin of that time. */
export interface Residence {
  from: Float64Array
  to: Float64Array
  /** The stays that ended within the bin. */
  count: Float64Array
  density: Float64Array
  densitySem: Float64Array
  /** The share of stays that last beyond the bin. */
  survival: Float64Array
  survivalSem: Float64Array
}

/** The last bin in which a stay ended, and before it bins joined until each holds enough stays to be read. */
function joinedBins(ended: Float64Array): number[] {
  const least = Math.sqrt(ended.reduce((a, b) => a + b)) / 2
  const last = ended.findLastIndex((count) => count > 0)
  const borders = [0]
  for (let bin = 0, held = 0; bin <= last; bin++) {
    held += ended[bin]
    if (held < least && bin < last) continue
    // A few stays at the end would make a bin that is mostly noise.
    if (held < least / 2 && borders.length > 1) borders.pop()
    borders.push(bin + 1)
    held = 0
  }
  return borders
}

/**
 * The share of stays that outlast each edge. A histogram of the finished stays alone would favour short ones,
 * which fit into the run more often. So each bin's rate of leaving is taken over all the time spent in it, by
 * stays that the end of the run cut short too.
 */
function survivalIn(row: Float64Array, edges: Float64Array): Float64Array {
  const { ended, cut, beyond } = SWITCH_ROW
  const survival = new Float64Array(STAY_BINS + 1).fill(1)
  let staying = row.subarray(ended, beyond).reduce((a, b) => a + b)
  for (let bin = 0; bin < STAY_BINS; bin++) {
    const width = edges[bin + 1] - edges[bin]
    staying -= row[ended + bin] + row[cut + bin]
    const rate = row[ended + bin] === 0 ? 0 : row[ended + bin] / (row[beyond + bin] + staying * width)
    survival[bin + 1] = survival[bin] * Math.exp(-rate * width)
  }
  return survival
}

/** Undefined until some trajectory has switched twice. */
export function residenceOf(totals: SwitchTotals): Residence | undefined {
  const parts = partsOf(totals, SWITCH_ROW.time)
  const ended = parts.total.subarray(SWITCH_ROW.ended, SWITCH_ROW.cut)
  const borders = joinedBins(ended)
  if (borders.length < 2) return undefined
  const byBin = (value: (start: number, end: number) => number) =>
    Float64Array.from(borders.slice(1), (end, bin) => value(borders[bin], end))
  const { edges } = totals
  const ofSurvival = (value: (survival: Float64Array, start: number, end: number) => number) =>
    estimate(parts, (sum) => {
      const survival = survivalIn(sum, edges)
      return byBin((start, end) => value(survival, start, end))
    })
  const density = ofSurvival((left, start, end) => (left[start] - left[end]) / (edges[end] - edges[start]))
  const survival = ofSurvival((left, _, end) => left[end])
  return {
    from: byBin((start) => edges[start]),
    to: byBin((_, end) => edges[end]),
    count: byBin((start, end) => ended.subarray(start, end).reduce((a, b) => a + b)),
    density: density.values,
    densitySem: density.errors,
    survival: survival.values,
    survivalSem: survival.errors,
  }
}

/** A threshold should lie well down the barrier's side, and no further out than the well. */
function thresholdWarning(point: Point): string | undefined {
  const { spins, switchThreshold: threshold = 0 } = point
  const [theta, force] = [constantValue(point.theta), constantValue(point.force)]
  if (theta === undefined || force === undefined || point.clamped) return undefined
  if (!hasTwoWells(theta, force)) {
    return 'There is only one well here, so a switch is merely a large swing of C₁.'
  }
  if (force !== 0) return undefined
  const rest = restPosition(theta)
  const advice = `Set switching.threshold near ${Number((0.85 * rest).toPrecision(2))}.`
  const height = (x: number) => (spins * potentialAbove(x, rest, theta)) / theta
  if (threshold > rest && height(threshold) > 1) {
    return `switching.threshold lies beyond the wells, so a trajectory can visit one unseen. ${advice}`
  }
  return threshold < 0.6 * rest && height(0) - height(threshold) < 3
    ? `switching.threshold lies near the top of the barrier, so attempts that fall back count as switches. ${advice}`
    : undefined
}

export function switchingWarnings(point: Point, totals: SwitchTotals): string[] {
  const isSteady = constantValue(point.theta) !== undefined && constantValue(point.force) !== undefined
  const ratio = earlyExcess(totals, SWITCH_ROW.time, (row) => row[SWITCH_ROW.switches], 1)
  const remedy = isSteady ? ' Start in equilibrium with initial.equilibrium, or run for longer.' : ''
  const changing =
    ratio !== undefined &&
    `Switches are ${ratio > 1 ? 'more' : 'less'} frequent early in the run than late, so the rate is only an average.${remedy}`
  const never =
    switchingOf(totals).time === 0 &&
    'No trajectory reached switching.threshold, so there is no rate. Lower it, or run for longer.'
  return [thresholdWarning(point), changing, never].filter((one) => typeof one === 'string')
}
