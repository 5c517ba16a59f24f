// The sums of each group of trajectories. Terms are rounded to a grid, so that they add up to the same bits in any
// order. A power spans too many digits for one grid, and is split into parts on finer and finer ones.
import type { Point } from '../experiment/point'
import type { Groups } from '../result'
import { FOURTH_GRID, GROUPS, layoutOf, type Layout } from './layout'
import { axesOf, LANE_FOURTH, laneSquare } from './moments'
import { stateNames, type Unit } from './records'
import type { Allocate, SumLoops } from './sum-buffer'

type TableName = Exclude<keyof Groups, 't'>

const TABLES = {
  x: ['x', 'x_squared', 'x_fourth'],
  v: ['v', 'v_squared'],
  c1: ['c1', 'c1_squared'],
  work: ['work'],
} satisfies Record<string, TableName[]>

/** Gathers the groups' terms in the loops' memory, until they are flushed. */
export class GroupSums {
  private readonly layout: Layout
  /** By how much the count of trajectories rises from one entry to the next. */
  private readonly rises: Float64Array
  private readonly variables

  /** `block` holds the samples to be added, for each name of a unit's path. */
  constructor(
    point: Point,
    block: Record<string, Float64Array>,
    private readonly loops: SumLoops,
    allocate: Allocate,
  ) {
    const layout = (this.layout = layoutOf(point))
    const entries = GROUPS * layout.groups.count
    const parts: Partial<Record<TableName, number>> = layout.powerParts
    const axes = axesOf(point)
    this.rises = new Float64Array(entries + 1)
    this.variables = stateNames(point).map((name) => {
      const names: TableName[] = TABLES[name]
      const tables = names.reduce((sum, one) => sum + (parts[one] ?? 1), 0)
      const sums = allocate(tables * entries + 1)
      const [values, squares, fourths] = [name, laneSquare(name), LANE_FOURTH].map(
        (one) => block[one]?.byteOffset ?? 0,
      )
      return { names, tables, sums, address: sums.byteOffset, values, squares, fourths, ...axes[name] }
    })
  }

  /** Adds the block as a unit's samples from `from` on. A negative number of lanes takes them out again. */
  add({ index, lanes }: Unit, from: number, count: number): void {
    const { groups, groupGrid } = this.layout
    const { count: columns, stride, last } = groups
    const earliest = last - (columns - 1) * stride
    const start = Math.max(0, Math.ceil((from - earliest) / stride))
    const length = Math.max(0, Math.ceil((from + count - earliest) / stride)) - start
    const entry = (index % GROUPS) * columns + start
    const skipped = 8 * (earliest + start * stride - from)
    this.rises[entry] += lanes
    this.rises[entry + length] -= lanes
    for (const { address, tables, values, squares, fourths, origin, scale } of this.variables) {
      this.loops.addToGroup(
        address + 8 * entry,
        8 * GROUPS * columns,
        tables,
        values + skipped,
        squares && squares + skipped,
        fourths && fourths + skipped,
        stride,
        length,
        lanes,
        origin,
        scale,
        groupGrid,
        FOURTH_GRID,
      )
    }
  }

  flush(groups: Groups): void {
    const counts = groups.count.data
    for (let i = 0, count = 0; i < counts.length; i++) counts[i] += count += this.rises[i]
    this.rises.fill(0)
    for (const { names, sums } of this.variables) {
      let at = 0
      // The groups have all of the powers or none.
      for (const { data } of names.flatMap((name) => groups[name] ?? [])) {
        for (let i = 0; i < data.length; i++) data[i] += sums[at++]
      }
      sums.fill(0)
    }
  }
}
