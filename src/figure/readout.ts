import { firstReaching } from '../engine/measure/series'
import { printMeasured, printNumber } from '../engine/print'
import { frameFor, type Frame } from './draw/scale'
import type { Dots, Line, Mark } from './figure'
import { labelOf } from './legend'
import type { Style } from './style'

/** A sample of one curve near the cursor. */
export interface Reading {
  label: string
  style: Style
  x: number
  y: number
  /** Where it is in the frame. */
  left: number
  top: number
  /** y as printed, with its error. */
  value: string
}

const MOST_READINGS = 6

function nearestSample(mark: Line | Dots, distance: (i: number) => number, x: number): number {
  if (mark.kind === 'line' && !mark.winding) {
    const after = Math.min(firstReaching(mark.x, x), mark.x.length - 1)
    return after > 0 && x - mark.x[after - 1] < mark.x[after] - x ? after - 1 : after
  }
  let [nearest, least] = [-1, Infinity]
  const stride = Math.ceil(mark.x.length / 1e5)
  for (let i = 0; i < mark.x.length; i += stride) if (distance(i) < least) [nearest, least] = [i, distance(i)]
  return nearest
}

/** The samples of the curves nearest to a place in the frame, in the order of the marks. */
export function readingsAt(marks: Mark[], frame: Frame, across: number, down: number): Reading[] {
  const found = marks.flatMap((mark) => {
    if (mark.kind === 'rules') return []
    const vertical = frameFor(mark, frame).y
    const distance = (i: number) =>
      (frame.x.place(mark.x[i]) - across) ** 2 + (vertical.place(mark.y[i]) - down) ** 2
    const i = nearestSample(mark, distance, frame.x.valueAt(across))
    if (!Number.isFinite(distance(i))) return []
    const [x, y] = [mark.x[i], mark.y[i]]
    const error = mark.kind === 'line' ? mark.error?.[i] : ((mark.high?.[i] ?? y) - (mark.low?.[i] ?? y)) / 2
    const radius = mark.kind === 'line' ? mark.radius?.[i] : undefined
    const measured = error ? printMeasured(y, error) : printNumber(y, 5)
    const value = radius === undefined ? measured : `${printNumber(y - radius)} to ${printNumber(y + radius)}`
    const [left, top] = [frame.x.place(x), vertical.place(y)]
    return [
      { reading: { label: labelOf(mark), style: mark.style, x, y, left, top, value }, distance: distance(i) },
    ]
  })
  const nearest = [...found].sort((a, b) => a.distance - b.distance).slice(0, MOST_READINGS)
  return found.filter((one) => nearest.includes(one)).map(({ reading }) => reading)
}
