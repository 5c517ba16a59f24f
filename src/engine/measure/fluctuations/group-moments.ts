// The moments of an ensemble's groups, from which spreads and Binder's cumulant get their errors.
import { groupsWithPowers } from '../../ensemble/powers'
import { productError } from '../../ensemble/precise-sums'
import type { Point } from '../../experiment/point'
import type { Ensemble, Matrix } from '../../result'
import { groupsPresent } from '../statistics/jackknife'

/** A value at one of the groups' times, from all the groups but one, or from all. */
type Estimate = (column: number, without?: number) => number

export interface GroupMoments {
  t: Float64Array
  /** The groups that have trajectories at any of these times. */
  present(start: number, end: number): number[]
  count: Estimate
  variance: Record<'x' | 'v' | 'c1', Estimate>
  /** Sums of x² and of x⁴. */
  squares: Estimate
  fourths: Estimate
}

function sumOf(data: Float64Array, columns: number): Estimate {
  const total = new Float64Array(columns)
  for (let at = 0; at < data.length; at++) total[at % columns] += data[at]
  return (column, without) => total[column] - (without === undefined ? 0 : data[without * columns + column])
}

function partsAdded({ data }: Matrix, entries: number): Float64Array {
  const sums = new Float64Array(entries)
  for (let at = 0; at < data.length; at++) sums[at % entries] += data[at]
  return sums
}

/** The sums are moved to the ensemble's mean in twice a double's precision, since nearly all their digits cancel. */
function varianceOf(counts: Matrix, values: Matrix, squares: Matrix): Estimate {
  const { columns, data: members } = counts
  const [count, total] = [sumOf(members, columns), sumOf(values.data, columns)]
  const [first, second] = [members.slice(), members.slice()]
  for (let at = 0; at < members.length; at++) {
    const [sum, centre] = [values.data[at], total(at % columns) / count(at % columns)]
    first[at] = sum - members[at] * centre - productError(members[at], centre)
    const less =
      squares.data[at] - centre * sum - productError(centre, sum) + squares.data[members.length + at]
    second[at] = less - centre * first[at]
  }
  const [offset, square] = [sumOf(first, columns), sumOf(second, columns)]
  return (column, without) => {
    const n = count(column, without)
    return n < 2 ? NaN : Math.max(0, square(column, without) - offset(column, without) ** 2 / n) / (n - 1)
  }
}

/** Undefined if an earlier version began the ensemble. */
export function groupMoments(point: Point, ensemble: Ensemble): GroupMoments | undefined {
  const { t, count, x, v, c1, x_squared, v_squared, c1_squared, x_fourth } = groupsWithPowers(point, ensemble)
  if (!x_squared || !v_squared || !c1_squared || !x_fourth) return undefined
  const { columns, data } = count
  return {
    t,
    present: (start, end) => groupsPresent(count, start, end),
    count: sumOf(data, columns),
    variance: {
      x: varianceOf(count, x, x_squared),
      v: varianceOf(count, v, v_squared),
      c1: varianceOf(count, c1, c1_squared),
    },
    squares: sumOf(partsAdded(x_squared, data.length), columns),
    fourths: sumOf(partsAdded(x_fourth, data.length), columns),
  }
}
