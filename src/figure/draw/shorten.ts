import { firstReaching } from '../../engine/measure/series'
import { remembered } from '../../engine/remembered'
import type { Figure, Line } from '../figure'
import { extremes } from './decimate'
import { bandsOf, edgesOf } from './edges'

const BLOCK = 64
/** From this many samples, reading a line takes a millisecond or more. */
const LONG_LINE = 2e5

/** The samples that matter from afar: each block's extremes, and one in every gap. */
function shortForm({ x, y, error }: Line, logY: boolean): Pick<Line, 'x' | 'y' | 'error'> {
  return remembered(y, 'shorten', [x, error, logY], () => {
    const edges = Array.from({ length: Math.ceil(y.length / BLOCK) + 1 }, (_, i) =>
      Math.min(i * BLOCK, y.length),
    )
    const runs = extremes(y, edges, logY)
    const picks = runs.flatMap((run, i) => (i > 0 ? [run[0] - 1, ...run] : run))
    const picked = (values: Float64Array) => {
      const part = new Float64Array(picks.length)
      for (let i = 0; i < part.length; i++) part[i] = values[picks[i]]
      return part
    }
    return { x: picked(x), y: picked(y), error: error && picked(error) }
  })
}

/**
 * A far shorter line that looks the same across `columns` columns of the page, or the line itself if it is
 * seen from too near for that. It is made once, so that zooming and panning need not read every sample.
 */
export function shorten(line: Line, range: [number, number], columns: number, logY: boolean): Line {
  const seen = firstReaching(line.x, range[1]) - firstReaching(line.x, range[0])
  return line.winding || seen < BLOCK * columns ? line : { ...line, ...shortForm(line, logY) }
}

/** Shortens a figure's long lines ahead of drawing, one at each step, so that the caller can pause between. */
export function* shortenEach({ marks, y }: Figure): Generator<void> {
  for (const mark of marks) {
    if (mark.kind !== 'line' || mark.winding || mark.y.length < LONG_LINE) continue
    for (const edge of [...edgesOf(mark), ...bandsOf(mark).flatMap(edgesOf)]) {
      yield
      shortForm(edge, y.log)
    }
  }
}
