import type { Point } from '../../experiment/point'
import { METHODS } from '../../model/methods'
import { isFluctuation, QUANTITIES, type FluctuationName, type QuantityName } from '../../model/observables'
import type { Series } from '../../result'
import { distanceFrom } from '../distance/index'
import { escapeStatistics, escapeTime } from '../escape/statistics'
import { fitSeries, hasRate } from '../fits/fit'
import { DEFAULT_LAW, type Law } from '../fits/window'
import { fluctuationCaveat, pooled, withFluctuations, type Pooled } from '../fluctuations/spreads'
import { loopArea } from '../hysteresis/index'
import { errorsOf, holdsUntil, meanOf, valuesOf, type Measured, type Window } from '../series'
import { measure } from '../statistics/jackknife'

export interface SummaryRequest {
  quantity: QuantityName
  /** For `mean` and `rate`. */
  window: Partial<Window>
  /** For `rate`; exponential if absent. */
  law?: Law
  /** For `distance`. */
  reference?: Series
}

type Summary = (point: Point, t: Float64Array, series: Series, request: SummaryRequest) => Pooled

const NOTHING: Measured = { value: NaN }

const SUMMARIES = {
  /** At the end, so NaN until the end is reached. */
  final(point, _t, series, { quantity }) {
    if (isFluctuation(quantity) && holdsUntil(series) < point.end) return NOTHING
    const error = errorsOf(series, quantity)?.at(-1)
    return {
      value: valuesOf(series, quantity)?.at(-1) ?? NaN,
      error: Number.isNaN(error) ? undefined : error,
    }
  },
  /** By default it leaves out the first half, in which the start is still felt. */
  mean(point, t, series, { quantity, window: { from = point.end / 2, to = point.end } }) {
    if (isFluctuation(quantity)) return pooled(point, t, series, quantity, { from, to })
    return measure(point, t, series, quantity, { from, to }, (_, values) => meanOf(values))
  },
  rate(point, t, series, { quantity, window, law = DEFAULT_LAW }) {
    const fit = fitSeries(point, t, series, { law, quantity, window })
    return hasRate(fit) ? { value: fit.rate, error: fit.error } : NOTHING
  },
  /** The median of a simulation, or the one time of a deterministic curve. */
  escape({ escapeThreshold }, t, series) {
    const escapes = series.ensemble?.escapes
    if (!escapes) return escapeThreshold ? { value: escapeTime(t, series, escapeThreshold) } : NOTHING
    const { median, error } = escapeStatistics(escapes)
    return { value: median, error }
  },
  /** Of the last loop in x against f. */
  area: (point, t, series) => loopArea(point, t, series) ?? NOTHING,
  /** The largest, from the reference. */
  distance(_point, _t, series, { quantity, reference }) {
    const distance = reference && distanceFrom(series, reference, quantity)
    if (!distance) return NOTHING
    const error = (errorsOf(reference, quantity) ?? errorsOf(series, quantity))?.[distance.sample]
    return { value: distance.largest, error: Number.isNaN(error) ? undefined : error }
  },
} satisfies Record<string, Summary>

export type SummaryName = keyof typeof SUMMARIES

/** One number from a series, for a chart against a swept parameter. */
export function summarise(
  name: SummaryName,
  point: Point,
  t: Float64Array,
  series: Series,
  request: SummaryRequest,
): Pooled {
  // A mean works from the groups themselves.
  if (!isFluctuation(request.quantity) || name === 'mean') return SUMMARIES[name](point, t, series, request)
  const reference = request.reference && withFluctuations(point, request.reference)
  return SUMMARIES[name](point, t, withFluctuations(point, series), { ...request, reference })
}

/** Why a summary of a fluctuation is missing, or should not be taken at face value. */
export function summaryCaveat(
  point: Point,
  series: Series,
  name: FluctuationName,
  { value, drifts }: Pooled,
): string | undefined {
  if (drifts)
    return `${QUANTITIES[name].symbol} is still changing in the window, so it is not the settled value. Run for longer.`
  const isLeftOut = Number.isNaN(value) && holdsUntil(series) < point.end
  return isLeftOut
    ? `${METHODS[series.method].label} is left out, since it no longer holds.`
    : fluctuationCaveat(point, series, name)
}
