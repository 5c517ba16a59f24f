// What is gathered along whole trajectories, and not at each sample. A unit of work gives a table with a row for
// each block of its time. The ensemble keeps the sum of those tables, and the sums of their rows by group.
import type { Point } from '../experiment/point'
import { rowOf, type Matrix, type Plan, type Sums, type Totals, type UnitTables } from '../result'
import { addFloatingSums, addTerms, NUMBERS_IN_A_SUM, valuesOfSums } from './floating-sums'
import { GROUPS } from './layout'

/** What is read of each lane at a tick. `side` is the well that it was last in: ±1, or 0 before the first. */
export const TICK = { x: 0, c1: 1, work: 2, side: 3, size: 4 }

/** The times at which a gatherer reads the state, whatever the samples. */
export interface Clock {
  /** Infinity after the last tick. */
  timeOf(tick: number): number
}

/** How a measurement's totals are gathered and stored. `About` is what is stored beside them. */
export interface Gathering<About extends object = object> {
  /** The numbers in a row, or 0 if the point does not ask for it. */
  width(point: Point): number
  /** Of a unit's table. With more than one, each is a block of the run's time. */
  rows: number
  /** Undefined if the run was begun without it. */
  gatherer(point: Point, plan: Plan, mostLanes: number): Gatherer | undefined
  about(point: Point, plan: Plan): About
  kinds: Record<keyof About, 'number' | 'vector'>
  /** Whether stored totals of this width fit what stands beside them. */
  isSound(width: number, about: About, plan?: Plan): boolean
}

/** Follows one unit after another. */
export interface Gatherer {
  /** All that it knows of the unit under way, so that a copy is a checkpoint. */
  state: Float64Array
  clock?: Clock
  start(lanes: number): void
  /** The lanes' numbers begin at `at`. */
  tick?(tick: number, values: Float64Array, at: number, lanes: number): void
  /** A lane has reached a well other than its last, on the side 1 or −1. */
  arrive?(lane: number, time: number, side: number): void
  /** A new table, for a unit that has come to this time. */
  table(now: number): Float64Array
}

const asMatrix = (data: Float64Array, rows: number): Matrix => ({ rows, columns: data.length / rows, data })

export function sumOfRows(table: Matrix): Float64Array {
  const sum = new Float64Array(table.columns)
  for (let row = 0; row < table.rows; row++) {
    const values = rowOf(table, row)
    for (let i = 0; i < sum.length; i++) sum[i] += values[i]
  }
  return sum
}

export function addUnit(
  totals: Sums,
  unit: number,
  tables: UnitTables,
  gathered: [string, Gathering][],
): void {
  for (const [name, { rows }] of gathered.filter(([name]) => tables[name])) {
    const sums = (by: string, length: number) =>
      (totals[`${name}_${by}`] ??= new Float64Array(NUMBERS_IN_A_SUM * length))
    const whole = sumOfRows(asMatrix(tables[name], rows))
    addTerms(sums('blocks', tables[name].length), tables[name])
    addTerms(sums('groups', GROUPS * whole.length), whole, (unit % GROUPS) * whole.length)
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
  if (!blocks || !groups) return undefined
  const rows = (GROUPS * blocks.length) / groups.length
  return { blocks: asMatrix(valuesOfSums(blocks), rows), groups: asMatrix(valuesOfSums(groups), GROUPS) }
}

/** The doubles that a result holds for a table of this size: two kinds of sums, and their values. */
export const totalsSize = (rows: number, width: number): number =>
  (rows + GROUPS) * width * (NUMBERS_IN_A_SUM + 1)
