// Errors of what is gathered along trajectories, from the scatter between independent parts of it.
import { sumOfRows } from '../../ensemble/totals'
import { rowOf, type Matrix, type Totals } from '../../result'
import { jackknifeError } from './jackknife'

/** With fewer trajectories than this, the stretches of the run are the better witnesses. */
const ENOUGH_GROUPS = 8

export interface Parts {
  total: Float64Array
  rows: Float64Array[]
  of: 'groups' | 'blocks'
}

export interface Estimates {
  values: Float64Array
  /** NaN with fewer than two parts. */
  errors: Float64Array
}

export function rowsWith(table: Matrix, weight: number): Float64Array[] {
  return Array.from({ length: table.rows }, (_, row) => rowOf(table, row)).filter((row) => row[weight] > 0)
}

/** `weight` is the column that says how much a row holds. */
export function partsOf(totals: Totals, weight: number): Parts {
  const [groups, blocks] = [rowsWith(totals.groups, weight), rowsWith(totals.blocks, weight)]
  const of = groups.length >= Math.min(ENOUGH_GROUPS, blocks.length) ? 'groups' : 'blocks'
  return { total: sumOfRows(totals[of]), rows: of === 'groups' ? groups : blocks, of }
}

export function describeScatter({ rows, of }: Parts): string {
  const parts = of === 'groups' ? 'independent groups of trajectories' : 'stretches of the run'
  return rows.length < 2
    ? 'No errors yet: they take two trajectories or two stretches of one.'
    : `Errors are one standard error, from the scatter between ${rows.length} ${parts}.`
}

/** The jackknife: how much some statistics of the total change as one part at a time is left out. */
export function estimate(
  { total, rows }: Parts,
  statistics: (sum: Float64Array) => ArrayLike<number>,
): Estimates {
  const values = Float64Array.from(statistics(total))
  const without = rows.length < 2 ? [] : rows.map((row) => statistics(total.map((sum, i) => sum - row[i])))
  const errors = values.map((_, i) => jackknifeError(without.map((one) => one[i])))
  return { values, errors }
}

/** A difference counts if it is so many standard errors, and this share of the value. */
const CLEAR = 5
const LARGE = 0.05

/**
 * The ratio of an amount for each unit of weight in the run's first quarter to that in its last half, if the two
 * clearly differ. `least` is a floor for the amount's variance, over the amount: 1 for a count of rare events.
 */
export function earlyExcess(
  totals: Totals,
  weight: number,
  amountIn: (row: Float64Array) => number,
  least = 0,
): number | undefined {
  const pooled = (rows: Float64Array[]) => {
    const size = rows.reduce((sum, row) => sum + row[weight], 0)
    return { size, mean: rows.reduce((sum, row) => sum + amountIn(row), 0) / size }
  }
  const blocks = rowsWith(totals.blocks, weight)
  const groups = rowsWith(totals.groups, weight)
  const lateRows = blocks.slice(Math.ceil(blocks.length / 2))
  const [early, late] = [pooled(blocks.slice(0, Math.ceil(blocks.length / 4))), pooled(lateRows)]
  // A start that has not settled would inflate the scatter between the early blocks, and so hide itself.
  const witnesses = groups.length >= ENOUGH_GROUPS ? groups : lateRows
  if (witnesses.length < 6) return undefined
  const { mean } = pooled(witnesses)
  const squares = witnesses.reduce(
    (sum, row) => sum + (amountIn(row) - mean * row[weight]) ** 2 / row[weight],
    0,
  )
  const variance = Math.max(squares / (witnesses.length - 1), least * pooled(blocks).mean)
  const error = Math.sqrt(variance / early.size + variance / late.size)
  const differs = Math.abs(early.mean - late.mean) > Math.max(CLEAR * error, LARGE * late.mean)
  return differs ? early.mean / late.mean : undefined
}
