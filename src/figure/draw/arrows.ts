import type { Style } from '../style'
import type { Run } from './decimate'
import { arrowhead, filled, type Path, type Pen } from './pen'
import { isInside, type Frame } from './scale'

// In pixels of a style's width.
const SIZE = 6
/** An arrow follows the chord of this much of the curve, so that noise does not turn it. */
const CHORD = 12
const MOST_ARROWS = 8

/** Arrowheads along a path in the order of time, where it runs straight, and well apart. */
export function arrows(strokes: Path[], style: Style, frame: Frame, pen: Pen): Path {
  const apart = (frame.x.to - frame.x.from + frame.y.from - frame.y.to) / 6.5
  const heads: Run[] = []
  for (const run of strokes.flatMap(({ runs }) => runs)) {
    for (let start = 0, i = 2, length = 0; i < run.length && heads.length < MOST_ARROWS; i += 2) {
      length += Math.hypot(run[i] - run[i - 2], run[i + 1] - run[i - 1])
      if (length < CHORD * pen.unit) continue
      const [dx, dy] = [run[i] - run[start], run[i + 1] - run[start + 1]]
      const [x, y] = [run[start] + dx / 2, run[start + 1] + dy / 2]
      const clear =
        isInside(x, y, frame) && heads.every((head) => Math.hypot(head[0] - x, head[1] - y) > apart)
      // A notch at the centre tells it from the symbols that are triangles.
      if (clear && Math.hypot(dx, dy) > 0.95 * length)
        heads.push([x, y, ...arrowhead(x, y, dx, dy, SIZE * pen.unit)])
      start = i
      length = 0
    }
  }
  return filled(heads, { ...style, shade: 0.25 }, pen)
}
