import type { Point } from '../../experiment/point'
import { forceCurve } from '../../laws/conditions'
import { OBSERVABLES, observe, type Curves, type ObservableName } from '../../model/observables'
import { rowOf, type Matrix, type Series } from '../../result'
import { samplesWithin, tablesOf, valuesOf, type Measured, type Window } from '../series'

/** A standard error, or a sentence on why there is none. */
export interface Uncertainty {
  error?: number
  /** How the error was had, or why it was not. */
  note: string
}

/** `others` has the other quantities at the same times. */
export type Statistic = (t: Float64Array, values: Float64Array, others: Curves) => number

/** For each group, the sums over all the others. */
function sumsWithout(table: Matrix, start: number, end: number): (group: number) => Float64Array {
  const total = new Float64Array(end - start)
  for (let row = 0; row < table.rows; row++) {
    rowOf(table, row)
      .subarray(start, end)
      .forEach((value, i) => (total[i] += value))
  }
  return (group) => total.map((sum, i) => sum - table.data[group * table.columns + start + i])
}

/** The groups that have trajectories at any of these times. */
export function groupsPresent(count: Matrix, start: number, end: number): number[] {
  const rows = Array.from({ length: count.rows }, (_, row) => row)
  return rows.filter((row) =>
    rowOf(count, row)
      .subarray(start, end)
      .some((members) => members > 0),
  )
}

/** The standard error of a statistic, from its values with each group left out in turn. */
export function jackknifeError(estimates: number[]): number {
  const count = estimates.length
  const mean = estimates.reduce((sum, value) => sum + value, 0) / count
  const squares = estimates.reduce((sum, value) => sum + (value - mean) ** 2, 0)
  return count < 2 ? NaN : Math.sqrt((squares * (count - 1)) / count)
}

export function uncertaintyFrom(estimates: number[]): Uncertainty {
  const error = jackknifeError(estimates)
  return Number.isFinite(error)
    ? {
        error,
        note: `One standard error, by jackknife over ${estimates.length} independent groups of trajectories.`,
      }
    : { note: 'No uncertainty: the window is too short. Widen it.' }
}

/**
 * The standard error of a statistic of the ensemble's mean curve, from leaving out one independent group of
 * trajectories at a time. Neighbouring samples are correlated, so their scatter about a fit would say far too little.
 */
export function jackknife(
  point: Point,
  series: Series,
  quantity: ObservableName,
  window: Window,
  statistic: Statistic,
): Uncertainty {
  const groups = series.ensemble?.groups
  if (!groups) return { note: 'A deterministic curve has no sampling error.' }
  const tables = tablesOf(groups)
  if (!observe(quantity, Object.fromEntries(tables.map(([name]) => [name, new Float64Array()])))) {
    return { note: `No uncertainty: groups of trajectories do not record ${OBSERVABLES[quantity].symbol}.` }
  }
  const [start, end] = samplesWithin(groups.t, window)
  if (end <= start) return { note: 'No uncertainty: the window is too short. Widen it.' }
  const present = groupsPresent(groups.count, start, end)
  if (present.length < 2) return { note: 'No uncertainty: it takes at least two independent trajectories.' }

  const countWithout = sumsWithout(groups.count, start, end)
  const sums = tables.map(([name, table]) => [name, sumsWithout(table, start, end)] as const)
  const t = groups.t.subarray(start, end)
  const force = forceCurve(point, t)
  const estimates = present.map((group) => {
    const counts = countWithout(group)
    const means = sums.map(([name, without]) => [
      name,
      without(group).map((sum, i) => (counts[i] > 0 ? sum / counts[i] : NaN)),
    ])
    const curves = { ...Object.fromEntries(means), force }
    return statistic(t, observe(quantity, curves) as Float64Array, curves)
  })
  return uncertaintyFrom(estimates)
}

/** A statistic of one quantity over a window, with its standard error if the series is a simulation. */
export function measure(
  point: Point,
  t: Float64Array,
  series: Series,
  quantity: ObservableName,
  window: Window,
  statistic: Statistic,
): Measured {
  const range = samplesWithin(t, window)
  const values = valuesOf(series, quantity)?.subarray(...range)
  const others = Object.entries(series.columns).map(([name, column]) => [name, column?.subarray(...range)])
  const value = values ? statistic(t.subarray(...range), values, Object.fromEntries(others)) : NaN
  return Number.isNaN(value)
    ? { value }
    : { value, error: jackknife(point, series, quantity, window, statistic).error }
}
