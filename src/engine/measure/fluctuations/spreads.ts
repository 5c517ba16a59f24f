// The spreads, N·Var x and Binder's cumulant of a series: at each time, and over a window.
import { GROUPS, layoutOf, samplesIn } from '../../ensemble/layout'
import { axesOf } from '../../ensemble/moments'
import { lacksPowers } from '../../ensemble/powers'
import type { Point } from '../../experiment/point'
import { weightsAt } from '../../experiment/samples'
import { isFluctuation, type Curves, type FluctuationName, type QuantityName } from '../../model/observables'
import { remembered } from '../../remembered'
import type { Series } from '../../result'
import { holdsUntil, meanOf, samplesWithin, type Measured, type Window } from '../series'
import { jackknifeError, uncertaintyFrom, type Statistic, type Uncertainty } from '../statistics/jackknife'
import type { Warning } from '../warning'
import { groupMoments, type GroupMoments } from './group-moments'

export type SpreadName = Exclude<FluctuationName, 'binder'>

const VARIABLES = { x_sd: 'x', v_sd: 'v', c1_sd: 'c1', n_var_x: 'x' } as const

const fromVariance = ({ spins }: Point, name: SpreadName, variance: number) =>
  name === 'n_var_x' ? spins * variance : Math.sqrt(variance)

/** From ⟨x²⟩ and ⟨x⁴⟩. */
const binderOf = (square: number, fourth: number): number => 1 - fourth / (3 * square * square)

/** ⟨x²⟩ and ⟨x⁴⟩ at each time, for a theory that makes x normal. */
function normalMoments({ columns: { x, x_sd } }: Series): [Float64Array, Float64Array] | undefined {
  const squares = x_sd && x?.map((mean, i) => mean ** 2 + x_sd[i] ** 2)
  return x && squares && [squares, squares.map((square, i) => 3 * square ** 2 - 2 * x[i] ** 4)]
}

/** Binder's cumulant of all the trajectories at the groups' times from `start` up to `end`, taken together. */
function binderEstimator(point: Point, moments: GroupMoments) {
  const { scale } = axesOf(point).x
  const weights = weightsAt(point, moments.t)
  // Below this mean square, as just after a start at x = 0, the sums have too few digits of x or of x⁴.
  const least = Math.max((10 * scale * layoutOf(point).groupGrid) ** 2, 1e-3 / point.spins)
  return (start: number, end: number, without?: number) => {
    let [count, squares, fourths] = [0, 0, 0]
    for (let column = start; column < end; column++) {
      count += weights[column] * moments.count(column, without)
      squares += weights[column] * moments.squares(column, without)
      fourths += weights[column] * moments.fourths(column, without)
    }
    const resolved = without !== undefined || squares > least * count
    return resolved ? binderOf(squares / count, fourths / count) : NaN
  }
}

/** Errors for every sample, from those at the groups' times. Their share of the spread changes slowly. */
function interpolated(spreads: Float64Array, samples: number[], errors: number[]): Float64Array {
  const shares = errors.map((error, column) => error / spreads[samples[column]])
  const stride = samples[1] - samples[0]
  return spreads.map((spread, i) => {
    const place = (i - samples[0]) / stride
    if (spread === 0 && Number.isInteger(place)) return Number.isNaN(errors[place]) ? NaN : 0
    const [before, after] = [shares[Math.floor(place)], shares[Math.ceil(place)]]
    const share = before + (after - before) * (place - Math.floor(place))
    return spread * ([share, before, after].find(Number.isFinite) ?? NaN)
  })
}

/** What follows from a series' stored columns. A simulation has Binder's cumulant at the groups' times only. */
export function fluctuationColumns(point: Point, series: Series): Curves {
  const { columns, ensemble } = series
  const { x_sd } = columns
  if (!x_sd) return {}
  const curves: Curves = { n_var_x: x_sd.map((spread) => point.spins * spread * spread) }
  if (!ensemble) {
    const [squares, fourths] = normalMoments(series) ?? []
    return { ...curves, binder: fourths && squares?.map((square, i) => binderOf(square, fourths[i])) }
  }
  const moments = point.trajectories > 1 && groupMoments(point, ensemble)
  if (!moments) return curves
  const samples = samplesIn(layoutOf(point).groups)
  const present = samples.map((_, column) => moments.present(column, column + 1))
  for (const name of ['x_sd', 'v_sd', 'c1_sd'] as const) {
    const variance = moments.variance[VARIABLES[name]]
    const errors = present.map((groups, column) =>
      jackknifeError(groups.map((group) => Math.sqrt(variance(column, group)))),
    )
    curves[`${name}_sem`] = columns[name] && interpolated(columns[name], samples, errors)
  }
  curves.n_var_x_sem = curves.x_sd_sem?.map((error, i) => 2 * point.spins * x_sd[i] * error)

  const [values, errors] = [x_sd.map(() => NaN), x_sd.map(() => NaN)]
  const binder = binderEstimator(point, moments)
  samples.forEach((sample, column) => {
    if (present[column].length < 2) return
    values[sample] = binder(column, column + 1)
    if (Number.isNaN(values[sample] + (curves.x_sd_sem?.[sample] ?? NaN))) return
    errors[sample] = jackknifeError(present[column].map((group) => binder(column, column + 1, group)))
  })
  return { ...curves, binder: values, binder_sem: errors }
}

/** The series with the fluctuations among its columns. They are not stored, since they follow from what is. */
export function withFluctuations(point: Point, series: Series): Series {
  if ('n_var_x' in series.columns) return series
  return remembered(series, 'fluctuations', [], () => ({
    ...series,
    columns: { ...series.columns, ...fluctuationColumns(point, series) },
  }))
}

/** A point's series, with what these quantities need. */
export function seriesFor(quantities: QuantityName[], point: Point, series: Series[]): Series[] {
  return quantities.some(isFluctuation) ? series.map((one) => withFluctuations(point, one)) : series
}

export const EARLIER_VERSION: Warning = {
  kind: 'earlier-version',
  cause:
    'An earlier version began this simulation, and did not record the spread of v, or what Binder’s cumulant and the errors of the spreads need.',
  remedy: { run: true },
}

/** Why a simulation lacks a fluctuation, or its error. */
export function fluctuationCaveat(point: Point, series: Series, name: FluctuationName): Warning | undefined {
  if (!series.ensemble) return undefined
  if ((name === 'v_sd' && !series.columns.v_sd) || lacksPowers(series.ensemble)) return EARLIER_VERSION
  const cause = 'A spread takes two trajectories, and its error takes three.'
  return point.trajectories < 3
    ? { kind: 'no-spread', cause, remedy: { set: { trajectories: GROUPS } } }
    : undefined
}

/** As `jackknife`, for a statistic of a spread against time. */
export function spreadUncertainty(
  point: Point,
  series: Series,
  name: SpreadName,
  window: Window,
  statistic: Statistic,
): Uncertainty {
  if (!series.ensemble) return { note: 'A deterministic curve has no sampling error.' }
  const moments = groupMoments(point, series.ensemble)
  if (!moments) return { note: EARLIER_VERSION.cause }
  const [start, end] = samplesWithin(moments.t, window)
  const [t, variance] = [moments.t.subarray(start, end), moments.variance[VARIABLES[name]]]
  const curveWithout = (group: number) =>
    t.map((_, i) => fromVariance(point, name, variance(start + i, group)))
  return uncertaintyFrom(moments.present(start, end).map((group) => statistic(t, curveWithout(group), {})))
}

/** A fluctuation over a span of the groups' times, from all the groups but one, or from all. */
function poolingOf(point: Point, moments: GroupMoments, name: FluctuationName) {
  if (name === 'binder') return binderEstimator(point, moments)
  const variance = moments.variance[VARIABLES[name]]
  return (start: number, end: number, without?: number) =>
    fromVariance(
      point,
      name,
      meanOf(
        moments.t.subarray(start, end).map((_, i) => variance(start + i, without)),
        weightsAt(point, moments.t.subarray(start, end)),
      ),
    )
}

/** With 16 groups, chance exceeds this many standard errors about once in a thousand times. */
const DRIFT = 4

export interface Pooled extends Measured {
  /** Whether the two halves of the window differ by more than chance. */
  drifts?: boolean
}

/**
 * A fluctuation over a window. The moments are averaged over time first, since a mean of roots or of ratios is biased.
 * A theory has no value for a window in which it stops holding.
 */
export function pooled(
  point: Point,
  t: Float64Array,
  series: Series,
  name: FluctuationName,
  window: Window,
): Pooled {
  if (holdsUntil(series) < Math.min(window.to, point.end)) return { value: NaN }
  const range = samplesWithin(t, window)
  const mean = (values?: Float64Array) =>
    values ? meanOf(values.subarray(...range), weightsAt(point, t.subarray(...range))) : NaN
  const ofColumns = () => {
    if (name !== 'binder')
      return fromVariance(
        point,
        name,
        mean(series.columns[`${VARIABLES[name]}_sd`]?.map((spread) => spread * spread)),
      )
    const [squares, fourths] = (!series.ensemble && normalMoments(series)) || []
    return binderOf(mean(squares), mean(fourths))
  }
  const moments = series.ensemble && groupMoments(point, series.ensemble)
  if (!moments) return { value: ofColumns() }

  const [start, end] = samplesWithin(moments.t, window)
  const [over, groups] = [poolingOf(point, moments, name), moments.present(start, end)]
  const value = name === 'binder' ? over(start, end) : ofColumns()
  if (Number.isNaN(value)) return { value }
  const middle = (start + end) >> 1
  const change = (without?: number) => over(middle, end, without) - over(start, middle, without)
  return {
    value,
    error: uncertaintyFrom(groups.map((group) => over(start, end, group))).error,
    drifts:
      groups.length >= 8 &&
      Math.abs(change()) > DRIFT * jackknifeError(groups.map(change)) + 1e-6 * Math.abs(value),
  }
}
