// The simulation's open symbols and their error bars.
import type { Style, SymbolName } from '../style'
import type { Run } from './decimate'
import { filled, stroked, type Path, type Pen } from './pen'
import { isInside, type Frame } from './scale'

// In pixels of a style's width.
const SYMBOL_RADIUS = 3.3
/** Between the centres of symbols that do not touch. */
export const CLEARANCE = 7.6
const CAP = 2.4
const SPACING = 16

/** A value on the page, with the ends of its error bar. */
export interface Spot {
  x: number
  y: number
  bar?: [bottom: number, top: number]
}

/** Closed, about the origin, with its first corner `turn` of a full turn from the top. */
function polygon(corners: number, radius: number, turn = 0, notch = 1): Run {
  return Array.from({ length: corners + 1 }, (_, i) => {
    const [angle, reach] = [2 * Math.PI * (turn + i / corners), radius * (i % 2 ? notch : 1)]
    return [reach * Math.sin(angle), -reach * Math.cos(angle)]
  }).flat()
}

/** In radii of the circle. All look about as large. */
const SHAPES: Record<SymbolName, Run[]> = {
  circle: [polygon(16, 1)],
  square: [polygon(4, 1.25, 1 / 8)],
  up: [polygon(3, 1.3)],
  down: [polygon(3, 1.3, 1 / 2)],
  pentagon: [polygon(5, 1.12)],
  left: [polygon(3, 1.3, 3 / 4)],
  right: [polygon(3, 1.3, 1 / 4)],
  star: [polygon(10, 1.4, 0, 0.5)],
  diamond: [polygon(4, 1.3)],
  cross: [-1, 1].map((side) => [-0.9, 0.9 * side, 0.9, -0.9 * side]),
  // A level, and an arrow down from it.
  bound: [
    [-1.1, 0, 1.1, 0],
    [0, 0, 0, 2.6],
    [-0.8, 1.6, 0, 2.6, 0.8, 1.6],
  ],
}

/** A style with no symbol is a theory's, whose computed values are small solid dots. */
export function symbolsAt(spots: Spot[], style: Style, pen: Pen, size = 1): Path {
  const radius = size * SYMBOL_RADIUS * pen.unit * (style.symbol ? 1 : 0.55)
  const runs = spots.flatMap(({ x, y }) =>
    SHAPES[style.symbol ?? 'circle'].map((run) => run.map((at, i) => (i % 2 ? y : x) + radius * at)),
  )
  return style.symbol
    ? stroked(runs, { ...style, dash: [], width: 1.1 * size }, pen)
    : filled(runs, style, pen)
}

/** On a log axis, a bar that reaches zero runs off the frame. */
export function barOf(low: number, high: number, { y }: Frame): Spot['bar'] {
  return low < high ? [y.log && low <= 0 ? Infinity : y.place(low), y.place(high)] : undefined
}

/** Each starts at its symbol's rim, so that the symbol stays open. */
export function errorBars(spots: Spot[], style: Style, frame: Frame, pen: Pen): Path {
  const [cap, rim] = [CAP * pen.unit, SYMBOL_RADIUS * pen.unit]
  const within = (place: number) => Math.max(frame.y.to - cap, Math.min(frame.y.from + cap, place))
  const runs = spots.flatMap(({ x, y, bar = [] }) =>
    bar.flatMap((end) => {
      const [from, to] = [y + Math.sign(end - y) * rim, end].map(within)
      if (!(Math.abs(end - y) > rim) || from === to) return []
      return [
        [x, from, x, to],
        [x - cap, to, x + cap, to],
      ]
    }),
  )
  return stroked(runs, { ...style, dash: [], width: 0.8 }, pen)
}

/** How far apart the symbols along a curve are. A wide frame would else have more than the eye can use. */
export function symbolSpacing({ x }: Frame, pen: Pen): number {
  return Math.max(SPACING * pen.unit, (x.to - x.from) / 45)
}

/** Points of these runs, at a readable spacing along each. Those of different runs only keep clear of each other. */
export function spaced(runs: Run[], frame: Frame, pen: Pen): Spot[] {
  const [along, between] = [symbolSpacing(frame, pen), CLEARANCE * pen.unit]
  const spots: Spot[] = []
  let [x, y, first, nearest] = [0, 0, 0, -1]
  const isNear = (spot: Spot, k: number) =>
    (spot.x - x) ** 2 + (spot.y - y) ** 2 < (k < first ? between : along) ** 2
  for (const run of runs) {
    first = spots.length
    for (let i = 0; i < run.length; i += 2) {
      ;[x, y] = [run[i], run[i + 1]]
      // Most points are near the same spot as the one before, which spares the search.
      if (!isInside(x, y, frame) || (nearest >= 0 && isNear(spots[nearest], nearest))) continue
      nearest = spots.findLastIndex(isNear)
      if (nearest < 0) spots.push({ x, y })
    }
  }
  return spots
}
