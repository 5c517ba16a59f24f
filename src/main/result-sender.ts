import type { Matrix, Result, Series } from '../engine/result'
import { chunksOf, type Chunk } from '../ipc/chunks'

/** Enough for a smooth histogram. */
const LIVE_SNAPSHOT_VALUES = 2 ** 15

const lighter = new WeakMap<Series, Series>()

function withFewerSnapshots(series: Series): Series {
  if (!series.ensemble || series.state !== 'partial') return series
  const { t, x, v, c1 } = series.ensemble.snapshots
  const rows = Math.ceil(LIVE_SNAPSHOT_VALUES / x.columns)
  if (rows >= x.rows) return series
  const top = ({ columns, data }: Matrix) => ({ rows, columns, data: data.subarray(0, rows * columns) })
  const snapshots = { t, x: top(x), v: top(v), c1: top(c1) }
  if (!lighter.has(series)) lighter.set(series, { ...series, ensemble: { ...series.ensemble, snapshots } })
  return lighter.get(series) as Series
}

/** A running result with the snapshots of its first trajectories only. All of them would slow every update. */
export function lightened(result: Result): Result {
  const points = result.points.map((point) => ({ ...point, series: point.series.map(withFewerSnapshots) }))
  return { ...result, points }
}

/**
 * Hands results to the window a chunk at a time, as it asks for them, so that it is never sent more
 * than it can take. It remembers what the window has, and sends only the difference.
 */
export class ResultSender {
  private readonly sources = new Map<string, { sent?: Result; rest?: Generator<Chunk> }>()

  constructor(private readonly resultOf: (source: string) => Result | undefined) {}

  /** `fresh` says that the window has nothing of this source. */
  next(source: string, fresh: boolean): Chunk {
    const state = (!fresh && this.sources.get(source)) || {}
    this.sources.set(source, state)
    if (!state.rest) {
      const result = this.resultOf(source)
      state.rest = chunksOf(result, state.sent)
      state.sent = result
    }
    const chunk: Chunk = state.rest.next().value
    if (chunk.last) state.rest = undefined
    return chunk
  }

  keepOnly(sources: string[]): void {
    for (const source of this.sources.keys()) if (!sources.includes(source)) this.sources.delete(source)
  }
}
