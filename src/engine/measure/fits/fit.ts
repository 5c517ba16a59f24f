import { criticalRestPosition, restPosition } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { isLogSampled } from '../../experiment/samples'
import { firstValue, valueAt } from '../../experiment/schedule'
import { nearest, restingValues } from '../../laws/conditions'
import { termsOf } from '../../laws/laws'
import type { MethodName } from '../../model/methods'
import {
  isFluctuation,
  OBSERVABLES,
  QUANTITIES,
  wallsOf,
  type Curves,
  type ObservableName,
  type QuantityName,
} from '../../model/observables'
import type { Series } from '../../result'
import { rounded } from '../../rounding'
import { spreadUncertainty, withFluctuations } from '../fluctuations/spreads'
import { holdsUntil, lastReached, meanOf, samplesWithin, valuesOf, type Window } from '../series'
import { jackknife, type Statistic, type Uncertainty } from '../statistics/jackknife'
import { warningsAmong, type Remedy, type Warning } from '../warning'
import { gentleSwingOf, withoutRipple } from './gentle-kick'
import { noiseOf } from './noise'
import { predictedRate, type PredictedRate } from './predicted-rate'
import { growthWindow, predictedGrowth } from './spread-growth'
import {
  abscissa,
  beforeLastFluctuation,
  bestPart,
  clearRuns,
  FEWEST_SAMPLES,
  lineThrough,
  qualityOf,
  type Law,
  type Quality,
  type Range,
  type Signal,
} from './window'

export interface FitRequest {
  law: Law
  quantity: QuantityName
  /** An end that is not given is chosen from the curve. */
  window: Partial<Window>
}

/** baseline + A exp(−rate·t), A − rate·t, or baseline + A t^(−rate). A negative rate is growth. */
export interface Fit extends Uncertainty {
  /** What was fitted: x − C₁ and v are fitted through their envelope, the amplitude. */
  quantity: QuantityName
  /** The first and last sample that were used. */
  window: Window
  /** Whether the window was made shorter than the request allowed. */
  narrowed: boolean
  baseline: number
  /** A. */
  prefactor: number
  /** Per unit t. `error` is its standard error. */
  rate: number
  predicted?: PredictedRate
  /** Why the rate should not be taken at face value. */
  warning?: Warning
  at(t: number): number
}

/** A curve that has no rate to give. */
export interface NoFit {
  quantity: QuantityName
  warning: Warning
}

/** A rate means nothing if the scatter is this share of the law's change, or if it changes by this factor. */
const HOPELESS_SCATTER = 0.25
const HOPELESS_DRIFT = 2

/** The wells of the methods that do not have the true ones. */
const OWN_WELLS: Partial<Record<MethodName, (theta: number) => number>> = {
  critical: criticalRestPosition,
  composite: criticalRestPosition,
  'low-temperature': () => 1,
}

/** What a curve that ends at `last` is heading for: a well if it is nearer to one than to 0. */
function baselineOf(
  method: MethodName,
  law: Law,
  quantity: ObservableName,
  theta: number,
  last: number,
): number {
  const { restPower } = OBSERVABLES[quantity]
  if (!restPower) return 0
  // The power laws of a cold chain are those of θ = 0, and lead to ±1.
  const position = law === 'power-law' && theta <= 0.4 ? 1 : (OWN_WELLS[method] ?? restPosition)(theta)
  const well = position ** restPower
  return Math.abs(last) > well / 2 ? Math.sign(last) * well : 0
}

/** The same under a force or a clamp: the value at rest that is nearest to `last`. */
function heldBaseline(point: Point, law: Law, quantity: ObservableName, t: number, last: number): number {
  if (!OBSERVABLES[quantity].restPower) return 0
  // The rest of a short, cold ring lies beyond its power law, which leads to the values of an endless one.
  const chain = law === 'power-law' ? { ...point, spins: 2 ** 52 } : point
  return nearest(restingValues(chain, quantity, t), last)
}

const lengthOf = ({ range }: { range: Range }) => range[1] - range[0]
const total = (runs: { range: Range }[]) => runs.reduce((sum, run) => sum + lengthOf(run), 0)
const rough = (value: number) => String(rounded(value, 2)).replace(/^-/, '−')

/** R is fitted where it is largest. The others may swing at first, and are fitted where they stay longest. */
function mainRun(signal: Signal, runs: ReturnType<typeof clearRuns>, quantity: QuantityName) {
  const height = ({ range }: { range: Range }) =>
    signal.values.subarray(...range).reduce((most, value) => (value > most ? value : most), 0)
  const sizes = runs.map(quantity === 'amplitude' ? height : lengthOf)
  return runs[sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)))]
}

function misfit({ drift, good }: Quality, law: Law): string | undefined {
  const rate = law === 'power-law' ? 'exponent' : 'rate'
  if (good) return undefined
  return drift
    ? `The law does not describe the curve: its ${rate} is ${rough(drift[0])} in the first half of the window and ${rough(drift[1])} in the second.`
    : 'The law does not describe the curve, which strays from it by more than noise explains.'
}

/** The root-mean-square C₁ of single rings, which unlike their mean does not vanish when they fill both wells. */
function orderOf({ columns }: Series, range: Range): number {
  const [order, spread] = [columns.c1 ?? columns.x, columns.c1_sd].map((column) => column?.subarray(...range))
  return order ? meanOf(order.map((mean, i) => Math.sqrt(mean ** 2 + (spread?.[i] || 0) ** 2))) : NaN
}

/**
 * Least squares in the coordinates that make the law a straight line, where the curve stands clear of its noise.
 * A window with both ends given is used as it is. Undefined if the series lacks the quantity, or has not begun.
 */
export function fitSeries(
  point: Point,
  t: Float64Array,
  stored: Series,
  { law, window: { from, to }, ...request }: FitRequest,
): Fit | NoFit | undefined {
  const quantity = QUANTITIES[request.quantity].oscillates ? 'amplitude' : request.quantity
  const series = isFluctuation(quantity) ? withFluctuations(point, stored) : stored
  const swing = quantity === 'amplitude' && law === 'exponential' ? gentleSwingOf(point) : undefined
  const smooth = (curves: Curves) => swing && withoutRipple(swing, firstValue(point.force), curves)
  const values = smooth(series.columns) ?? valuesOf(series, quantity)
  if (!values || lastReached(values) < 0) return undefined
  const refuse = (kind: string, reason: string, remedy?: Remedy): NoFit => ({
    quantity,
    warning: { kind: `no-rate-${kind}`, cause: `No rate. ${reason}`, remedy },
  })
  const instead = (name: QuantityName, advice: string): Remedy => ({ chart: { quantities: [name] }, advice })
  if (quantity === 'binder')
    return refuse(
      'binder',
      'Binder’s cumulant follows none of these laws.',
      instead('x_sd', 'Fit a spread instead.'),
    )
  const { symbol } = QUANTITIES[quantity]
  const free = { start: from === undefined, end: to === undefined }

  const growth =
    isFluctuation(quantity) && law === 'exponential' && free.start && free.end
      ? growthWindow(point, t, series)
      : undefined
  const limit = holdsUntil(series)
  const [first, stop] = samplesWithin(t, {
    from: from ?? growth?.from ?? 0,
    to: to ?? Math.min(growth?.to ?? Infinity, limit),
  })
  const last = lastReached(values.subarray(0, stop))
  const allowed: Range = [Math.max(first, law === 'power-law' && t[0] === 0 ? 1 : 0), last + 1]
  if (allowed[1] - allowed[0] < FEWEST_SAMPLES) {
    return refuse(
      'window',
      free.end && limit < point.end
        ? `The method holds only until t = ${limit}.`
        : 'The window holds fewer than three samples.',
    )
  }
  // The walls settle, and relax, as C₁ does.
  const like = quantity === 'walls' ? 'c1' : quantity
  const final = valuesOf(series, like)?.[last] ?? NaN
  const settled = isFluctuation(like)
    ? 0
    : termsOf(point).length === 0
      ? baselineOf(series.method, law, like, valueAt(point.theta, t[last]), final)
      : heldBaseline(point, law, like, t[last], final)
  const baseline = quantity === 'walls' ? wallsOf(settled) : settled
  const { noise, nameAt } = noiseOf(point, t, series, quantity)
  const signal = { law, t, values, baseline, noise, isLogSampled: isLogSampled(point) }
  const floor = nameAt(last)

  const runs = clearRuns(signal, allowed)
  if (runs.length === 0) {
    return refuse(
      'signal',
      `${symbol} never differs from ${baseline === 0 ? '0' : 'its value at rest'} by much more than ${floor}.`,
    )
  }
  const main = mainRun(signal, runs, quantity)
  const swings = total(runs.filter(({ side }) => side !== main.side)) > lengthOf(main) / 2 && runs.length > 2
  const given = !free.start && !free.end
  if (swings && !(given && law === 'linear')) {
    return refuse(
      'swings',
      `${symbol} swings to both sides of where it settles.`,
      instead('amplitude', 'Fit the amplitude R instead.'),
    )
  }
  const side = given ? Math.sign(meanOf(values.subarray(...allowed)) - baseline) || 1 : main.side
  const clear: Range = [free.start ? main.range[0] : allowed[0], free.end ? main.range[1] : allowed[1]]
  const tooBrief = `${symbol} stands clear of ${floor} for too few samples.`
  if (!given && clear[1] - clear[0] < 2 * FEWEST_SAMPLES && clear[1] - clear[0] < allowed[1] - allowed[0]) {
    return refuse('brief', tooBrief)
  }
  const sinks = series.ensemble && clear[1] < allowed[1]
  const range = bestPart(signal, side, sinks ? beforeLastFluctuation(signal, clear) : clear, free)
  const { intercept, slope, count } = lineThrough(
    signal,
    side,
    t.subarray(...range),
    values.subarray(...range),
  )
  if (count < FEWEST_SAMPLES) return refuse('brief', tooBrief)

  const window = { from: t[range[0]], to: t[range[1] - 1] }
  const slopeOf: Statistic = (times, curve, others) =>
    lineThrough(signal, side, times, smooth(others) ?? curve).slope
  const uncertainty = isFluctuation(quantity)
    ? spreadUncertainty(point, series, quantity, window, slopeOf)
    : jackknife(point, series, quantity, window, slopeOf)
  const quality = qualityOf(signal, side, range)
  const buried = law !== 'linear' && total(clearRuns(signal, range)) < 0.8 * count
  const flat = `${symbol} changes by no more than ${floor} in the window.`
  if (quality.flat && !(given && uncertainty.error !== undefined)) return refuse('flat', flat)
  const insist = {
    chart: { fit_from: window.from, fit_to: window.to },
    advice: 'Try another, or set both ends of the window.',
  }
  if (!given && quality.scatter > HOPELESS_SCATTER) {
    return refuse('scatter', `${symbol} does not follow this law.`, insist)
  }
  const [early, late] = quality.drift ?? [1, 1]
  if (!given && !(Math.min(early / late, late / early) > 1 / HOPELESS_DRIFT)) {
    return refuse('drift', `${misfit(quality, law)}`, insist)
  }
  const doubt = quality.flat ? flat : misfit(quality, law)
  const unset = {
    chart: { fit_from: undefined, fit_to: undefined },
    advice: 'Leave the window’s ends unset.',
  }
  const [warning] = warningsAmong(
    window.to > limit && {
      kind: 'fit-beyond-method',
      cause: `The method holds only until t = ${limit}.`,
      remedy: { chart: unset.chart },
    },
    buried && {
      kind: 'fit-in-noise',
      cause: `${symbol} is lost in ${floor} for part of the window, which biases the rate.`,
      remedy: unset,
    },
    doubt !== undefined && { kind: 'poor-fit', cause: doubt },
  )

  const fitted = {
    law,
    swing,
    ofAmplitude: quantity === 'amplitude',
    order: orderOf(series, range),
    baseline: settled,
  }
  return {
    quantity,
    window,
    narrowed: growth !== undefined || range[1] - range[0] < allowed[1] - allowed[0],
    baseline: law === 'linear' ? 0 : baseline,
    prefactor: law === 'linear' ? intercept : side * Math.exp(intercept),
    rate: -slope,
    predicted: isFluctuation(quantity)
      ? law === 'exponential' && slope > 0
        ? predictedGrowth(point, t, series, quantity, window)
        : undefined
      : fitted.ofAmplitude || QUANTITIES[like].restPower === 1
        ? predictedRate(point, fitted)
        : undefined,
    warning,
    ...uncertainty,
    at(time) {
      const line = intercept + slope * abscissa(law, time)
      return law === 'linear' ? line : baseline + side * Math.exp(line)
    },
  }
}

export const hasRate = (fit: Fit | NoFit | undefined): fit is Fit => fit !== undefined && 'rate' in fit
