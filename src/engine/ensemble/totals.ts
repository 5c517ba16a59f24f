// What is gathered along whole trajectories, and not at each sample. A unit of work gives a table with a row for
// each block of its time. The ensemble keeps the sum of those tables, and the sums of their rows by group.
import type { Point } from '../experiment/point'
import { rowOf, type Matrix, type Plan, type Sums, type Totals, type UnitTables } from '../result'
import { addFloatingSums, addTerms, NUMBERS_IN_A_SUM, valuesOfSums } from './floating-sums'
import { GROUPS } from './layout'

/** What a kernel saw between the samples since it was last asked. */
export interface Seen {
  /** x at each tick, with all lanes of one tick together. */
  ticks: Float64Array
  /** Pairs of a lane and the time at which it reached a well other than its last. */
  arrivals: Float64Array
}

/** How a measurement's totals are gathered and stored. `About` is what is stored beside them. */
export interface Gathering<About extends object = object> {
  /** The numbers in a row, or 0 if the point does not ask for it. */
  width(point: Point): number
  gatherer(point: Point, plan: Plan, mostLanes: number): Gatherer
  about(point: Point, plan: Plan): About
  kinds: Record<keyof About, 'number' | 'vector'>
  /** The width that stored totals must have. NaN if what stands beside them is unsound. */
  storedWidth(about: About, plan?: Plan): number
}

/** Follows one unit after another. */
export interface Gatherer {
  /** All that it knows of the unit under way, so that a copy is a checkpoint. */
  state: Float64Array
  /** When it wants x to be read, whatever the samples. Infinity after the last time. */
  timeOfTick?(tick: number): number
  start(lanes: number): void
  take(seen: Seen): void
  /** A new table of GROUPS rows, for a unit that has come to this time. */
  table(now: number): Float64Array
}

const asMatrix = (data: Float64Array): Matrix => ({ rows: GROUPS, columns: data.length / GROUPS, data })

export function sumOfRows(table: Matrix): Float64Array {
  const sum = new Float64Array(table.columns)
  for (let row = 0; row < table.rows; row++) {
    const values = rowOf(table, row)
    for (let i = 0; i < sum.length; i++) sum[i] += values[i]
  }
  return sum
}

export function addUnit(totals: Sums, unit: number, tables: UnitTables): void {
  for (const [name, table] of Object.entries(tables)) {
    const sums = (by: string) =>
      (totals[`${name}_${by}`] ??= new Float64Array(NUMBERS_IN_A_SUM * table.length))
    const whole = sumOfRows(asMatrix(table))
    addTerms(sums('blocks'), table)
    addTerms(sums('groups'), whole, (unit % GROUPS) * whole.length)
  }
}

export function addTotals(target: Sums, source: Sums): void {
  for (const [name, sums] of Object.entries(source)) {
    target[name] ??= new Float64Array(sums.length)
    if (target[name].length !== sums.length) throw new Error(`The stored sum ${name} has the wrong length.`)
    addFloatingSums(target[name], sums)
  }
}

/** Undefined until something has been gathered. */
export function totalsOf(totals: Sums, name: string): Totals | undefined {
  const [blocks, groups] = [totals[`${name}_blocks`], totals[`${name}_groups`]]
  return (
    blocks && groups && { blocks: asMatrix(valuesOfSums(blocks)), groups: asMatrix(valuesOfSums(groups)) }
  )
}

/** The doubles that a result holds for a table of this width: two kinds of sums, and their values. */
export const totalsSize = (width: number): number => 2 * GROUPS * width * (NUMBERS_IN_A_SUM + 1)
