// Reads the blocks of whole periods that a simulation or a theory gathered.
import { sumOfRows } from '../../ensemble/totals'
import type { Series } from '../../result'
import { firstReaching, type Measured, type Window } from '../series'
import { estimate, rowsWith } from '../statistics/scatter'
import { BLOCK_ROW, type Periods } from './gatherer'

/** The average of one of a block's numbers, over the blocks from `first` up to `end`. */
export type Average = (name: keyof typeof BLOCK_ROW, first: number, end: number) => number

export interface Blocks extends Periods {
  /** Those from `first` up to `end` lie in the window. */
  first: number
  end: number
  /** A statistic of the blocks, with its jackknife's error for a simulation. */
  measure(statistic: (average: Average) => number): Measured
}

/** Undefined if none were gathered, or none has been reached, or they leave out most of the window. */
export function blocksIn({ ensemble, periods }: Series, window: Window): Blocks | undefined {
  const totals = ensemble?.periods
  const [about, total] = [totals ?? periods, totals ? sumOfRows(totals.groups) : periods?.sums]
  if (!about || !total) return undefined
  const { edges, ticks } = about
  const slack = 1e-9 * window.to
  const [first, end] = [
    firstReaching(edges, window.from - slack),
    firstReaching(edges, window.to + slack) - 1,
  ]
  const isReached = total[(end - 1) * BLOCK_ROW.size + BLOCK_ROW.count] > 0
  if (!isReached || !(2 * (edges[end] - edges[first]) > window.to - window.from)) return undefined

  const averageOf =
    (sums: Float64Array): Average =>
    (name, from, to) => {
      let integral = 0
      for (let block = from; block < to; block++) {
        const row = block * BLOCK_ROW.size
        integral +=
          ((edges[block + 1] - edges[block]) * sums[row + BLOCK_ROW[name]]) / sums[row + BLOCK_ROW.count]
      }
      return integral / (edges[to] - edges[from])
    }
  const rows = totals ? rowsWith(totals.groups, first * BLOCK_ROW.size + BLOCK_ROW.count) : []
  function measure(statistic: (average: Average) => number): Measured {
    const { values, errors } = estimate({ total: total as Float64Array, rows, of: 'groups' }, (sums) => [
      statistic(averageOf(sums)),
    ])
    return { value: values[0], error: Number.isFinite(errors[0]) ? errors[0] : undefined }
  }
  return { edges, ticks, first, end, measure }
}
