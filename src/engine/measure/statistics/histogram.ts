import type { Matrix, Paths } from '../../result'
import { meanOf } from '../series'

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

/** Equal bins of about this width from the lowest value to the highest. */
function edgesOver(values: Float64Array, width: number): number[] {
  const lowest = values.reduce((least, value) => Math.min(least, value))
  const highest = values.reduce((most, value) => Math.max(most, value))
  if (highest === lowest) return [lowest - width / 2, lowest + width / 2]
  const bins = Math.min(MOST_BINS, Math.ceil((highest - lowest) / width))
  return Array.from({ length: bins + 1 }, (_, i) =>
    i < bins ? lowest + ((highest - lowest) * i) / bins : highest,
  )
}

/** Of the values that are not NaN; undefined if there are none. No bin is much narrower than `finest`. */
export function histogram(all: Float64Array, finest = 0): Histogram | undefined {
  const values = all.filter(Number.isFinite)
  const count = values.length
  if (count === 0) return undefined
  // Scott's rule, on |x| so that two wells are resolved as finely as one.
  const centre = meanOf(values.map(Math.abs))
  const alike = values.every((value) => Math.abs(value) === Math.abs(values[0]))
  const spread = Math.sqrt(meanOf(values.map((value) => (Math.abs(value) - centre) ** 2)))
  const width = alike
    ? finest || 0.01 * Math.max(1, centre)
    : Math.max(finest, (3.5 * spread) / Math.cbrt(count))
  // Wells too narrow for bins that span both get bins of their own, with one empty bin between them.
  const apart = centre > (MOST_BINS / 2) * width
  const wells = apart ? [values.filter((x) => x < 0), values.filter((x) => x >= 0)] : [values]
  const edges: number[] = []
  const counts: number[] = []
  for (const well of wells.filter(({ length }) => length > 0)) {
    const own = edgesOver(well, width)
    const bins = own.length - 1
    const inBins = new Array<number>(bins).fill(0)
    for (const x of well)
      inBins[Math.min(bins - 1, Math.floor((bins * (x - own[0])) / (own[bins] - own[0])))]++
    counts.push(...(edges.length > 0 ? [0] : []), ...inBins)
    edges.push(...own)
  }
  const perWidth = (n: number, i: number) => n / (count * (edges[i + 1] - edges[i]))
  return {
    edges: Float64Array.from(edges),
    density: Float64Array.from(counts, perWidth),
    error: Float64Array.from(counts, (n, i) => perWidth(Math.sqrt(n * (1 - n / count)), i)),
    count,
  }
}

export function columnOf({ rows, columns, data }: Matrix, column: number): Float64Array {
  return new Float64Array(rows).map((_, row) => data[row * columns + column])
}

/** Each trajectory's x at the snapshot nearest to `at`, among those that some trajectory has reached. */
export function positionsAt(snapshots: Paths, at = Infinity): { t: number; x: Float64Array } | undefined {
  const target = Math.min(at, snapshots.t[snapshots.t.length - 1])
  const away = (column: number) => Math.abs(snapshots.t[column] - target)
  for (const column of [...snapshots.t.keys()].sort((a, b) => away(a) - away(b))) {
    const x = columnOf(snapshots.x, column).filter(Number.isFinite)
    if (x.length > 0) return { t: snapshots.t[column], x }
  }
  return undefined
}

export function positionHistogram(snapshots: Paths, at?: number): (Histogram & { t: number }) | undefined {
  const found = positionsAt(snapshots, at)
  return found && { ...(histogram(found.x) as Histogram), t: found.t }
}
