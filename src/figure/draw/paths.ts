import type { Dots, LegendEntry, Line, Mark, Rules } from '../figure'
import { colourOf, type Style, type Theme } from '../style'
import { clipRun } from './clip'
import { columnEdges, decimate, decimateWinding, envelope, type Outline, type Run } from './decimate'
import type { Frame } from './scale'

/** Something to stroke or to fill, in the units of the page. */
export interface Path {
  runs: Run[]
  colour: string
  opacity: number
  /** Absent for a filled outline. */
  stroke?: { width: number; dash: number[] }
  /** Whether it stands for swings too fast to draw, which must not be taken for an error band. */
  envelope?: boolean
}

export interface Pen {
  theme: Theme
  /** Units of the page in a pixel of a style's width. */
  unit: number
  /** The finest detail worth drawing, in units of the page. */
  grain: number
}

const BAND_OPACITY = 0.25
const ENVELOPE_OPACITY = 0.16
const DOT_RADIUS = 3.4

/** A curve that travels more than this many heights of the frame is drawn finer, or as its envelope. */
const BUSY = 12
/** In pixels of a style's width. */
const FINEST_PERIOD = 3

function stroked(runs: Run[], style: Style, pen: Pen): Path {
  const stroke = { width: style.width * pen.unit, dash: style.dash.map((length) => length * pen.unit) }
  return { runs, colour: colourOf(style, pen.theme), opacity: style.opacity ?? 1, stroke }
}

function filled(runs: Run[], style: Style, pen: Pen, opacity = 1): Path {
  return { runs, colour: colourOf(style, pen.theme), opacity: opacity * (style.opacity ?? 1) }
}

/** How far a curve travels up and down, and the period of its swings, with the larger ones counting for more. */
function swingsOf(runs: Run[]): { travel: number; period: number } {
  let [travel, weighted] = [0, 0]
  for (const run of runs) {
    for (let i = 2, turn = 0; i < run.length; i += 2) {
      const onward = (run[i + 1] - run[turn + 1]) * (run[i + 3] - run[i + 1]) >= 0
      if (onward) continue
      const height = Math.abs(run[i + 1] - run[turn + 1])
      travel += height
      weighted += height * Math.log(Math.abs(run[i] - run[turn]) + 0.01)
      turn = i
    }
  }
  return { travel, period: 2 * Math.exp(weighted / travel) }
}

function area({ top, bottom }: Outline): Run {
  return top.concat(bottom.map((_, i) => bottom[bottom.length - 2 - i + 2 * (i % 2)]))
}

/** The top, and the bottom wherever the two are apart: one over the other would fill the gaps between dashes. */
function rim({ top, bottom }: Outline, apart: number): Run[] {
  const stretches: Run[] = [[]]
  for (let i = 0; i < bottom.length; i += 2) {
    if (bottom[i + 1] - top[i + 1] > apart) stretches[stretches.length - 1].push(bottom[i], bottom[i + 1])
    else if (stretches[stretches.length - 1].length > 0) stretches.push([])
  }
  return [top, ...stretches.filter((run) => run.length > 2)]
}

function linePaths(line: Line, frame: Frame, pen: Pen): { under: Path[]; over: Path[] } {
  const { style } = line
  const clipped = (runs: Run[]) => runs.flatMap((run) => clipRun(run, frame))
  const edges = line.winding ? [] : columnEdges(line.x, frame.x, pen.grain)
  const runs = line.winding ? decimateWinding(line, frame, pen.grain) : decimate(line, edges, frame)
  const under = line.error ? [filled(envelope(line, edges, frame).map(area), style, pen, BAND_OPACITY)] : []
  if (line.filled) {
    const base = Math.min(frame.y.from, frame.y.log ? Infinity : frame.y.place(0))
    const areas = runs.map((run) => [...run, run[run.length - 2], base, run[0], base])
    under.push(filled(areas, style, pen, BAND_OPACITY))
  }
  const shown = clipped(runs)
  const { travel, period } = swingsOf(shown)
  if (line.filled || travel < BUSY * (frame.y.from - frame.y.to))
    return { under, over: [stroked(shown, style, pen)] }
  if (line.winding || period > FINEST_PERIOD * pen.unit) {
    const finer = line.winding ? 0.6 : Math.min(1, Math.max(0.6, period / pen.unit / 20))
    return { under, over: [stroked(shown, { ...style, width: finer * style.width }, pen)] }
  }
  // Swings too close to tell apart would make a block of ink and hide every curve behind it.
  const columns = columnEdges(line.x, frame.x, Math.max(pen.grain, 1.5 * period))
  const outlines = envelope({ x: line.x, y: line.y }, columns, frame)
  const rims = clipped(outlines.flatMap((outline) => rim(outline, style.width * pen.unit)))
  return {
    under: [...under, { ...filled(outlines.map(area), style, pen, ENVELOPE_OPACITY), envelope: true }],
    over: [stroked(rims, { ...style, width: 0.8 * style.width }, pen)],
  }
}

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

/** In the path syntax of SVG, which PDFKit reads too. */
export function pathData({ runs, stroke }: Path): string {
  const outline = (run: Run) => `M${run.map((value) => Math.round(value * 100) / 100).join(' ')}`
  return runs.map((run) => outline(run) + (stroke ? '' : 'Z')).join('')
}

/** Round caps would close the gaps between dashes. */
export function capOf({ dash }: NonNullable<Path['stroke']>): 'butt' | 'round' {
  return dash.length > 0 ? 'butt' : 'round'
}
