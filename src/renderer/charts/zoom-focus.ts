import type { Path } from '../../figure/draw/pen'
import { isInside, type Frame } from '../../figure/draw/scale'

/** In pixels of the canvas. */
export type Place = Record<'x' | 'y', number>

/**
 * The place to zoom about, so that a curve stays in view: the ink nearest to the aim. For a zoom `alongX`
 * alone, any curve that passes above or below the aim will do.
 */
export function zoomFocus(paths: Path[], frame: Frame, { x, y }: Place, alongX: boolean): Place {
  const weight = alongX ? 0 : 1
  let [focus, least] = [{ x, y }, Infinity]
  for (const run of paths.flatMap((path) => (path.data ? path.runs : []))) {
    for (let i = 2; i < run.length; i += 2) {
      const [x0, y0, dx, dy] = [run[i - 2], run[i - 1], run[i] - run[i - 2], run[i + 1] - run[i - 1]]
      const along = ((x - x0) * dx + weight * (y - y0) * dy) / (dx * dx + weight * dy * dy) || 0
      const part = Math.max(0, Math.min(1, along))
      const near = { x: x0 + part * dx, y: y0 + part * dy }
      const distance = (near.x - x) ** 2 + weight * (near.y - y) ** 2
      if (distance < least && isInside(near.x, near.y, frame)) [focus, least] = [near, distance]
    }
  }
  return focus
}
