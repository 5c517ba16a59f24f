// How long a trajectory stays in a well.
import type { Well } from '../../equilibrium/barrier'
import { estimate, partsOf } from '../statistics/scatter'
import { STAY_BINS, SWITCH_ROW, WELL_ROWS, type Row, type SwitchTotals } from './gatherer'

/** The distribution of the time from one switch to the next, with an entry for each bin of that time. */
export interface Residence {
  from: Float64Array
  to: Float64Array
  /** The stays that ended within the bin. */
  count: Float64Array
  density: Float64Array
  densitySem: Float64Array
  /** The share of stays that last beyond the bin. */
  survival: Float64Array
  survivalSem: Float64Array
}

/** The last bin in which a stay ended, and before it bins joined until each holds enough stays to be read. */
function joinedBins(ended: Float64Array): number[] {
  const least = Math.sqrt(ended.reduce((a, b) => a + b)) / 2
  const last = ended.findLastIndex((count) => count > 0)
  const borders = [0]
  for (let bin = 0, held = 0; bin <= last; bin++) {
    held += ended[bin]
    if (held < least && bin < last) continue
    // A few stays at the end would make a bin that is mostly noise.
    if (held < least / 2 && borders.length > 1) borders.pop()
    borders.push(bin + 1)
    held = 0
  }
  return borders
}

/**
 * The share of stays that outlast each edge. A histogram of the finished stays alone would favour short ones,
 * which fit into the run more often. So each bin's rate of leaving is taken over all the time spent in it, by
 * stays that the end of the run cut short too.
 */
function survivalIn(row: Float64Array, edges: Float64Array, { ended, cut, beyond }: Row): Float64Array {
  const survival = new Float64Array(STAY_BINS + 1).fill(1)
  let staying = row.subarray(ended, beyond).reduce((a, b) => a + b)
  for (let bin = 0; bin < STAY_BINS; bin++) {
    const width = edges[bin + 1] - edges[bin]
    staying -= row[ended + bin] + row[cut + bin]
    const rate = row[ended + bin] === 0 ? 0 : row[ended + bin] / (row[beyond + bin] + staying * width)
    survival[bin + 1] = survival[bin] * Math.exp(-rate * width)
  }
  return survival
}

/** Of one well, or of both together. Undefined until some trajectory has switched twice. */
export function residenceOf(totals: SwitchTotals, well?: Well): Residence | undefined {
  const parts = partsOf(totals, SWITCH_ROW.time)
  const row = well ? WELL_ROWS[well] : SWITCH_ROW
  if (row.ended >= parts.total.length) return undefined
  const ended = parts.total.subarray(row.ended, row.cut)
  const borders = joinedBins(ended)
  if (borders.length < 2) return undefined
  const byBin = (value: (start: number, end: number) => number) =>
    Float64Array.from(borders.slice(1), (end, bin) => value(borders[bin], end))
  const { edges } = totals
  const ofSurvival = (value: (survival: Float64Array, start: number, end: number) => number) =>
    estimate(parts, (sum) => {
      const survival = survivalIn(sum, edges, row)
      return byBin((start, end) => value(survival, start, end))
    })
  const density = ofSurvival((left, start, end) => (left[start] - left[end]) / (edges[end] - edges[start]))
  const survival = ofSurvival((left, _, end) => left[end])
  return {
    from: byBin((start) => edges[start]),
    to: byBin((_, end) => edges[end]),
    count: byBin((start, end) => ended.subarray(start, end).reduce((a, b) => a + b)),
    density: density.values,
    densitySem: density.errors,
    survival: survival.values,
    survivalSem: survival.errors,
  }
}
