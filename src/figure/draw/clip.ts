import type { Run } from './decimate'
import type { Scale } from './scale'

/** Lines are cut a little outside the frame, so that their ends do not show. */
const BLEED = 3

/** The parts of a step at which it enters and leaves an interval. */
function passage(start: number, step: number, low: number, high: number): [number, number] {
  if (step === 0) return start >= low && start <= high ? [0, 1] : [1, 0]
  const [a, b] = [(low - start) / step, (high - start) / step]
  return a < b ? [a, b] : [b, a]
}

/**
 * The parts of a run that lie in the frame (Liang and Barsky). After a deep zoom a single step can be
 * millions of pixels long, and a renderer would lay dashes along all of it.
 */
export function clipRun(run: Run, { x, y }: Record<'x' | 'y', Pick<Scale, 'from' | 'to'>>): Run[] {
  const [left, right, top, bottom] = [x.from - BLEED, x.to + BLEED, y.to - BLEED, y.from + BLEED]
  // A lone sample becomes a step of almost no length, which a round cap shows as a dot.
  const points = run.length === 2 ? [...run, run[0] + 0.01, run[1]] : run
  const parts: Run[] = []
  let part: Run | undefined
  for (let i = 2; i < points.length; i += 2) {
    const x1 = points[i]
    const y1 = points[i + 1]
    if (part && x1 >= left && x1 <= right && y1 >= top && y1 <= bottom) {
      part.push(x1, y1)
      continue
    }
    const [x0, y0] = [points[i - 2], points[i - 1]]
    const [xIn, xOut] = passage(x0, x1 - x0, left, right)
    const [yIn, yOut] = passage(y0, y1 - y0, top, bottom)
    const enter = Math.max(0, xIn, yIn)
    const leave = Math.min(1, xOut, yOut)
    if (enter <= leave) {
      if (!part) parts.push((part = [x0 + enter * (x1 - x0), y0 + enter * (y1 - y0)]))
      part.push(x0 + leave * (x1 - x0), y0 + leave * (y1 - y0))
    }
    if (!(enter <= leave) || leave < 1) part = undefined
  }
  return parts
}
