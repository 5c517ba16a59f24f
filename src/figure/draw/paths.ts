import type { Dots, LegendEntry, Mark, Rules } from '../figure'
import type { Style } from '../style'
import type { Run } from './decimate'
import { linePaths } from './lines'
import { BAND_OPACITY, filled, stroked, type Path, type Pen } from './pen'
import type { Frame } from './scale'

const DOT_RADIUS = 3.4

function dot(x: number, y: number, style: Style, pen: Pen, size: number): Run {
  const corners = style.corners ?? (size < 0.6 ? 8 : 24)
  // Every shape has the area of the circle.
  const turn = (2 * Math.PI) / corners
  const radius = size * DOT_RADIUS * pen.unit * Math.sqrt(turn / Math.sin(turn))
  return Array.from({ length: corners }, (_, i) => [
    x + radius * Math.sin(i * turn),
    y - radius * Math.cos(i * turn),
  ]).flat()
}

/** The simulation's dots are solid and the theories' are open, so that neither hides the other. */
function dotsAt(centres: [number, number][], style: Style, pen: Pen, size = 1): Path {
  if (!style.corners) {
    return filled(
      centres.map(([x, y]) => dot(x, y, style, pen, 0.85 * size)),
      style,
      pen,
    )
  }
  const rings = centres.map(([x, y]) => dot(x, y, style, pen, 1.25 * size))
  return stroked(
    rings.map((ring) => [...ring, ring[0], ring[1]]),
    { ...style, dash: [], width: 1.1 },
    pen,
  )
}

function dotPaths({ x, y, low, high, style }: Dots, frame: Frame, pen: Pen): Path[] {
  const centres: [number, number][] = []
  const bars: Run[] = []
  const cap = 2.5 * pen.unit
  x.forEach((value, i) => {
    const [across, up] = [frame.x.place(value), frame.y.place(y[i])]
    if (!(across >= frame.x.from && across <= frame.x.to && Number.isFinite(up))) return
    if (up >= frame.y.to && up <= frame.y.from) centres.push([across, up])
    if (!low || !high || !(low[i] < high[i])) return
    const bottom = frame.y.log && low[i] <= 0 ? Infinity : frame.y.place(low[i])
    const ends = [Math.min(bottom, frame.y.from + cap), Math.max(frame.y.place(high[i]), frame.y.to - cap)]
    if (ends[0] - ends[1] < 2 * cap) return
    bars.push(
      [across, ends[0], across, ends[1]],
      ...ends.map((end) => [across - cap, end, across + cap, end]),
    )
  })
  return [
    stroked(bars, { ...style, dash: [], width: 1 }, pen),
    dotsAt(centres, style, pen, centres.length > 60 ? 0.65 : 1),
  ]
}

function rulePath({ axis, at, style }: Rules, { x, y }: Frame, pen: Pen): Path {
  const scale = axis === 'x' ? x : y
  const places = at.filter((value) => value >= scale.range[0] && value <= scale.range[1]).map(scale.place)
  const runs = places.map((place) =>
    axis === 'x' ? [place, y.from, place, y.to] : [x.from, place, x.to, place],
  )
  return stroked(runs, style, pen)
}

/** The marks as they fall in a frame, from back to front, with every band behind every line. */
export function pathsOf(marks: Mark[], frame: Frame, pen: Pen): Path[] {
  const layers = marks.map((mark) => {
    if (mark.kind === 'line') return linePaths(mark, frame, pen)
    return {
      under: [],
      over: mark.kind === 'dots' ? dotPaths(mark, frame, pen) : [rulePath(mark, frame, pen)],
    }
  })
  const paths = [...layers.flatMap(({ under }) => under), ...layers.flatMap(({ over }) => over)]
  return paths.filter(({ runs }) => runs.length > 0)
}

/** In pixels of a style's width. */
export const SWATCH_LENGTH = 28

/** A legend's sample, which starts at x and is centred on y. */
export function swatchPaths({ style, swatch }: LegendEntry, x: number, y: number, pen: Pen): Path[] {
  const end = x + SWATCH_LENGTH * pen.unit
  if (swatch === 'dots') return [dotsAt([[(x + end) / 2, y]], style, pen)]
  const half = 4.5 * pen.unit
  const shading = filled([[x, y - half, end, y - half, end, y + half, x, y + half]], style, pen, BAND_OPACITY)
  const height = swatch === 'area' ? y - half : y
  const line = stroked([[x, height, end, height]], style, pen)
  return swatch === 'line' ? [line] : [shading, line]
}
