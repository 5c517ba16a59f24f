// What makes a spectrum less than it seems, each with its remedy.
import { curvatureAt, slowestRate } from '../../equilibrium/fluctuations'
import { growthRate } from '../../equilibrium/rest'
import { formatNumber } from '../../experiment/field'
import type { Point } from '../../experiment/point'
import { firstValue } from '../../experiment/schedule'
import { steadyFrom } from '../../laws/conditions'
import type { SpectrumTotals } from '../../result'
import { earlyExcess, partsOf } from '../statistics/scatter'
import { RESOLVING_DECAY_TIMES } from './clock'
import { restOf, type Rest } from './closed-form'
import { resonanceIn } from './peak'
import { densityIn, LONGEST_INTERVAL, segmentOf, SEGMENTS } from './spectrum'

/** Rounded up to one digit, so that the points of a sweep often share a warning. */
function roughly(value: number): string {
  const unit = 10 ** Math.floor(Math.log10(value))
  return formatNumber(Number((Math.ceil(value / unit) * unit).toPrecision(1)))
}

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

function unsettled(point: Point, totals: SpectrumTotals, rest?: Rest): string | undefined {
  if (!rest) {
    return 'θ or the force changes while the spectrum is gathered, so it mixes different states and has no closed form. Set spectrum.from after the last change.'
  }
  const remedy = 'or start in equilibrium with initial.equilibrium.'
  const needed = settlingTime(point, rest, totals.from)
  const ratio = earlyExcess(totals, SEGMENTS, powerIn)
  const later =
    needed !== undefined && needed < 1e12
      ? `Set spectrum.from to ${roughly(needed)} or more,`
      : 'Raise spectrum.from,'
  if (ratio !== undefined) {
    return `The run had not settled: x has ${formatNumber(Number(ratio.toPrecision(2)))} times as much power early in the spectrum’s record as late. ${later} ${remedy}`
  }
  return needed === undefined
    ? undefined
    : `The run is unlikely to have settled when the spectrum begins. ${later} ${remedy}`
}

/** A peak of fewer bins is lowered by more than about 5%. */
const FAIR_WIDTH = 5
/** With more of the variance than this at ω = 0, the central peak is lowered by as much. */
const MOST_AT_ZERO = 0.12

function* unresolved(point: Point, totals: SpectrumTotals, rest?: Rest): Generator<string> {
  const density = densityIn(partsOf(totals, SEGMENTS).total)
  const segment = segmentOf(totals)
  const longer = (wanted: number) => {
    const length = Math.min(1e12, Math.max(4 * segment, wanted))
    const run = point.end - totals.from < 3 * length ? ', and run for several times as long' : ''
    return `Set spectrum.segment to ${roughly(length)} or more${run}.`
  }
  if (totals.interval > LONGEST_INTERVAL) {
    yield `x was read too seldom to resolve the resonance, whose power is folded onto lower frequencies. Set spectrum.interval to ${LONGEST_INTERVAL} or less.`
  } else if (point.drive_amplitude !== 0) {
    yield 'The drive adds a sharp line to the spectrum. The closed form lacks it, and the peak may be that line’s.'
  } else if (resonanceIn(density).width < FAIR_WIDTH) {
    const wanted = rest ? RESOLVING_DECAY_TIMES / slowestRate(rest.theta, rest.delta, rest.x, rest.spins) : 0
    yield `The segments are too short to resolve the resonance, so its peak looks lower and wider than it is. ${longer(wanted)}`
  }
  const sum = density.reduce((a, b) => a + b) - density[0] / 2
  if (density[0] / 2 > MOST_AT_ZERO * sum) {
    yield `Much of the variance of x is in motion too slow for a segment, such as switches between the wells, and shows only in the first two frequencies. ${longer(0)}`
  }
}

/** Why the closed form may miss, if the ring is small enough to feel that its well is not a parabola. */
export function closedFormCaveat({ theta, x, spins }: Rest): string | undefined {
  const curvature = curvatureAt(theta, x)
  return (3 * (1 - curvature)) / (spins * curvature ** 2) > 0.05
    ? 'The closed form is for small fluctuations in one well. This ring is too small, or too near θ = 1, for it to hold.'
    : undefined
}

export function spectrumWarnings(point: Point, totals: SpectrumTotals, finalX?: number): string[] {
  const { rows } = partsOf(totals, SEGMENTS)
  if (rows.length === 0) return []
  const rest = restOf(point, finalX)
  const few =
    rows.length < 5 &&
    `The spectrum’s errors come from only ${rows.length} parts, and are rough. Add trajectories, or run for longer.`
  return [unsettled(point, totals, rest), ...unresolved(point, totals, rest), few].filter(
    (one) => typeof one === 'string',
  )
}
