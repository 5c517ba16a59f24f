import { firstReaching } from '../../engine/measure/series'
import type { Dots, LegendEntry, Line, Mark, Rules } from '../figure'
import type { Style } from '../style'
import { arrows } from './arrows'
import type { Run } from './decimate'
import { Trace } from './lines'
import { BAND_OPACITY, filled, outlineStyle, stroked, type Path, type Pen } from './pen'
import { Pointers } from './pointers'
import { frameFor, isInside, type Frame } from './scale'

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

/** More than this many loose samples are thinned, since they would only overlap. */
const MOST_LOOSE_DOTS = 2000

function looseSamples(line: Line, frame: Frame, pen: Pen): Path {
  const [first, last] = line.winding
    ? [0, line.x.length]
    : frame.x.range.map((end) => firstReaching(line.x, end))
  const stride = Math.ceil((last - first + 1) / MOST_LOOSE_DOTS)
  const centres: [number, number][] = []
  for (let i = first; i <= Math.min(last, line.x.length - 1); i += stride) {
    const [across, up] = [frame.x.place(line.x[i]), frame.y.place(line.y[i])]
    if (isInside(across, up, frame)) centres.push([across, up])
  }
  return dotsAt(centres, { ...line.style, corners: undefined }, pen, 0.45)
}

/** The marks as they fall in a frame, from back to front, with every band behind every line. */
export function pathsOf(marks: Mark[], whole: Frame, pen: Pen): Path[] {
  const [behind, under, over, above]: Path[][] = [[], [], [], []]
  const lines = marks.filter((mark): mark is Line => mark.kind === 'line' && !mark.unjoined)
  const methods = new Set(lines.flatMap(({ guide, name }) => (guide ? [] : name.key))).size
  const traces = new Map<Mark, Trace>(
    lines.map((line) => [line, new Trace(line, frameFor(line, whole), pen, methods)]),
  )
  // The methods of a variant go over to envelopes together. They share one shading, since several would mix
  // to grey, and one set of arrows.
  const crowded = new Set(
    lines.filter((line) => traces.get(line)?.crowded).map(({ variant }) => variant?.key),
  )
  const [shaded, directed] = [new Set(), new Set()]
  const pointers = new Pointers(whole, pen)
  for (const mark of marks) {
    const trace = traces.get(mark)
    if (mark.kind === 'rules') over.push(rulePath(mark, whole, pen))
    else if (mark.kind === 'dots' || !trace) {
      const dots = mark.kind === 'dots' ? dotPaths(mark, whole, pen) : [looseSamples(mark, whole, pen)]
      over.push(...dots.map((path) => ({ ...path, data: !mark.guide })))
      pointers.followDots(mark)
    } else {
      const variant = mark.variant?.key
      const { bands, shading, strokes } = trace.paths(crowded.has(variant))
      const layer = mark.onRight ? behind : mark.underlay ? under : over
      for (const band of bands) (band.stroke ? over : behind).push(band)
      layer.push(...strokes.map((path) => ({ ...path, data: !mark.guide })))
      if (shading && !shaded.has(variant)) behind.push(shading)
      if (shading) shaded.add(variant)
      if (mark.directed && !directed.has(variant)) above.push(arrows(strokes, mark.style, whole, pen))
      if (mark.directed) directed.add(variant)
      pointers.follow(mark, trace.runs)
    }
  }
  return [...behind, ...under, ...over, ...above, ...pointers.paths].filter(({ runs }) => runs.length > 0)
}

/** In pixels of a style's width. */
export const SWATCH_LENGTH = 28

/** A legend's sample, which starts at x and is centred on y. */
export function swatchPaths({ style, swatch }: LegendEntry, x: number, y: number, pen: Pen): Path[] {
  const end = x + SWATCH_LENGTH * pen.unit
  if (swatch === 'dots') return [dotsAt([[(x + end) / 2, y]], style, pen)]
  const half = 4.5 * pen.unit
  const shading = filled(
    [[x, y - half, end, y - half, end, y + half, x, y + half]],
    { ...style, shade: 0 },
    pen,
    BAND_OPACITY,
  )
  const height = swatch === 'area' ? y - half : y
  const line = stroked([[x, height, end, height]], style, pen)
  const edges = stroked(
    [y - half, y + half].map((edge) => [x, edge, end, edge]),
    outlineStyle(style),
    pen,
  )
  if (swatch === 'outline') return [edges, line]
  return swatch === 'line' ? [line] : [shading, line]
}
