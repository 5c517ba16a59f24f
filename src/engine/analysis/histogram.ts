import type { Matrix, Paths } from '../result'
import { meanOf } from './quantity'

export interface Histogram {
  /** One more than there are bins. */
  edges: Float64Array
  /** Its integral is 1. */
  density: Float64Array
  /** One standard error, for independent values. */
  error: Float64Array
  count: number
}

const MOST_BINS = 1000

/** Of the values that are not NaN; undefined if there are none. */
export function histogram(all: Float64Array): Histogram | undefined {
  const values = all.filter(Number.isFinite)
  const count = values.length
  if (count === 0) return undefined
  const lowest = values.reduce((least, value) => Math.min(least, value))
  const highest = values.reduce((most, value) => Math.max(most, value))
  // Scott's rule, on |x| so that two wells are resolved as finely as one.
  const centre = meanOf(values.map(Math.abs))
  const spread = Math.sqrt(meanOf(values.map((value) => (Math.abs(value) - centre) ** 2)))
  const span = highest - lowest || 0.01 * Math.max(1, centre)
  const bins =
    highest > lowest ? Math.min(MOST_BINS, Math.ceil((span * Math.cbrt(count)) / (3.5 * spread))) : 1
  const left = (lowest + highest - span) / 2
  const width = span / bins
  const counts = new Float64Array(bins)
  for (const value of values) counts[Math.max(0, Math.min(bins - 1, Math.floor((value - left) / width)))]++
  return {
    edges: new Float64Array(bins + 1).map((_, i) => left + i * width),
    density: counts.map((n) => n / (count * width)),
    error: counts.map((n) => Math.sqrt(n * (1 - n / count)) / (count * width)),
    count,
  }
}

function columnOf({ rows, columns, data }: Matrix, column: number): Float64Array {
  return new Float64Array(rows).map((_, row) => data[row * columns + column])
}

/** The histogram of x at the snapshot nearest to `at`, among those that some trajectory has reached. */
export function positionHistogram(snapshots: Paths, at = Infinity): (Histogram & { t: number }) | undefined {
  const target = Math.min(at, snapshots.t[snapshots.t.length - 1])
  const away = (column: number) => Math.abs(snapshots.t[column] - target)
  for (const column of [...snapshots.t.keys()].sort((a, b) => away(a) - away(b))) {
    const found = histogram(columnOf(snapshots.x, column))
    if (found) return { ...found, t: snapshots.t[column] }
  }
  return undefined
}
