import { firstReaching } from '../../engine/measure/series'
import type { Dots, LegendEntry, Line, Mark, Rules } from '../figure'
import { arrows } from './arrows'
import { Trace } from './lines'
import { BAND_OPACITY, filled, stroked, type Path, type Pen } from './pen'
import { Pointers } from './pointers'
import { frameFor, isInside, type Frame } from './scale'
import { barOf, errorBars, symbolsAt, type Spot } from './symbols'

/** More than about this many loose samples are thinned, since they would only overlap. */
const MOST_LOOSE = 2000

/** Every dot, or the samples of a line that is not joined. */
function spotsOf(mark: Dots | Line, frame: Frame): Spot[] {
  const { x, y } = mark
  const { low, high }: Partial<Dots> = mark.kind === 'dots' ? mark : {}
  const isOrdered = mark.kind === 'line' && !mark.winding
  const [first, last] = isOrdered ? frame.x.range.map((end) => firstReaching(x, end)) : [0, x.length]
  const stride = mark.kind === 'dots' ? 1 : Math.ceil((last - first + 1) / MOST_LOOSE)
  const spots: Spot[] = []
  for (let i = first; i <= Math.min(last, x.length - 1); i += stride) {
    const bar = low && high && barOf(low[i], high[i], frame)
    spots.push({ x: frame.x.place(x[i]), y: frame.y.place(y[i]), bar })
  }
  return spots.filter((spot) => Number.isFinite(spot.x + spot.y))
}

function spotPaths(spots: Spot[], { style, guide }: Mark, frame: Frame, pen: Pen, size = 1): Path[] {
  const inside = spots.filter(({ x, y }) => isInside(x, y, frame))
  const barred = spots.filter(({ x }) => isInside(x, frame.y.to, frame))
  return [errorBars(barred, style, frame, pen), { ...symbolsAt(inside, style, pen, size), data: !guide }]
}

function rulePath({ axis, at, style }: Rules, { x, y }: Frame, pen: Pen): Path {
  const scale = axis === 'x' ? x : y
  const places = at.filter((value) => value >= scale.range[0] && value <= scale.range[1]).map(scale.place)
  const runs = places.map((place) =>
    axis === 'x' ? [place, y.from, place, y.to] : [x.from, place, x.to, place],
  )
  return stroked(runs, style, pen)
}

/** More symbols than this, if each must be drawn, are made smaller. */
const MOST_FULL_SIZED = 60

/** The marks as they fall in a frame, from back to front: shading, lines, symbols. */
export function pathsOf(marks: Mark[], whole: Frame, pen: Pen): Path[] {
  const [behind, over, above]: Path[][] = [[], [], []]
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
      const spots = spotsOf(mark, whole)
      above.push(...spotPaths(spots, mark, whole, pen, spots.length > MOST_FULL_SIZED ? 0.65 : 1))
      pointers.point(
        mark,
        spots.flatMap(({ x, y }) => (isInside(x, y, whole) ? [] : [[x, y]])),
      )
    } else {
      const variant = mark.variant?.key
      const { shading, strokes } = trace.paths(crowded.has(variant))
      const layer = mark.onRight ? behind : over
      behind.push(...trace.bands())
      layer.push(...strokes.map((path) => ({ ...path, data: !mark.guide })))
      if (shading && !shaded.has(variant)) behind.push(shading)
      if (shading) shaded.add(variant)
      const heads = arrows(mark.directed && !directed.has(variant) ? strokes : [], mark.style, whole, pen)
      const isClear = ({ x, y }: Spot) =>
        heads.runs.every((dart) => Math.hypot(dart[0] - x, dart[1] - y) > 9 * pen.unit)
      if (mark.style.symbol) above.push(...spotPaths(trace.spots().filter(isClear), mark, whole, pen))
      above.push(heads)
      if (mark.directed) directed.add(variant)
      pointers.follow(mark, trace.runs)
    }
  }
  return [...behind, ...over, ...above, ...pointers.paths].filter(({ runs }) => runs.length > 0)
}

/** In pixels of a style's width. */
export const SWATCH_LENGTH = 28

/** A legend's sample, which starts at x and is centred on y. */
export function swatchPaths({ style, swatch }: LegendEntry, x: number, y: number, pen: Pen): Path[] {
  const end = x + SWATCH_LENGTH * pen.unit
  const half = 4.5 * pen.unit
  // A bound hangs below its place.
  const middle = { x: (x + end) / 2, y: style.symbol === 'bound' ? y - half : y }
  const symbol = symbolsAt([middle], style, pen)
  if (swatch === 'dots' || swatch === 'symbols') return [symbol]
  const box = [x, y - half, end, y - half, end, y + half, x, y + half]
  const height = swatch === 'area' ? y - half : y
  return [
    ...(swatch === 'line' ? [] : [filled([box], { ...style, shade: 0 }, pen, BAND_OPACITY)]),
    stroked([[x, height, end, height]], style, pen),
    ...(style.symbol ? [symbol] : []),
  ]
}
