import { firstReaching } from '../../engine/measure/series'
import { remembered } from '../../engine/remembered'
import type { Figure, Line } from '../figure'
import { scan } from './decimate'
import { edgesOf } from './edges'

const BLOCK = 64
/** From this many samples, reading a line takes a millisecond or more. */
const LONG_LINE = 2e5

/** The samples that matter from afar: each block's extremes of y and of its band, and the ends of every run. */
function extremes(y: Float64Array, error: Float64Array | undefined, floor: number): number[] {
  const picks: number[] = []
  let newest = -1
  for (let start = 0; start < y.length; start += BLOCK) {
    const stop = Math.min(start + BLOCK, y.length)
    const { first, last, early, late } = scan(y, start, stop, floor)
    let widest = -1
    for (let i = start, wide = -1; error && i < stop; i++) {
      if (!(error[i] > wide && y[i] > floor && y[i] < Infinity)) continue
      wide = error[i]
      widest = i
    }
    const pick = (i: number) => i > (picks.at(-1) ?? -1) && picks.push(i)
    if (first < 0) {
      pick(newest)
      pick(start)
    } else {
      if (newest < start - BLOCK || newest < 0) pick(first)
      pick(Math.min(widest, early))
      pick(early)
      pick(Math.min(widest, late))
      pick(late)
      pick(widest)
      newest = last
    }
  }
  if (newest > (picks.at(-1) ?? -1)) picks.push(newest)
  return picks
}

function shortForm({ x, y, error }: Line, logY: boolean): Pick<Line, 'x' | 'y' | 'error'> {
  return remembered(y, 'shorten', [x, error, logY], () => {
    const picks = extremes(y, error, logY ? 0 : -Infinity)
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
    for (const edge of edgesOf(mark)) {
      yield
      shortForm(edge, y.log)
    }
  }
}
