import { colourOf, type Style, type Theme } from '../style'
import type { Run } from './decimate'

/** Something to stroke or to fill, in the units of the page. */
export interface Path {
  runs: Run[]
  colour: string
  opacity: number
  /** Absent for a filled outline. */
  stroke?: { width: number; dash: number[] }
  /** Whether it stands for swings too fast to draw, which must not be taken for an error band. */
  envelope?: boolean
  /** Whether it is a curve or dot of the data, and no band, guide or arrow. */
  data?: boolean
  /** Whether it points to where a curve has left the axes. */
  pointer?: boolean
}

export interface Pen {
  theme: Theme
  /** Units of the page in a pixel of a style's width. */
  unit: number
  /** The finest detail worth drawing, in units of the page. */
  grain: number
}

export const BAND_OPACITY = 0.2

export function stroked(runs: Run[], style: Style, pen: Pen): Path {
  const stroke = { width: style.width * pen.unit, dash: style.dash.map((length) => length * pen.unit) }
  return { runs, colour: colourOf(style, pen.theme), opacity: style.opacity ?? 1, stroke }
}

/** Far enough outside any frame to be clipped, yet near enough for any renderer's arithmetic. */
const REACH = 3e4

export function filled(outlines: Run[], style: Style, pen: Pen, opacity = 1): Path {
  const runs = outlines.map((run) => run.map((place) => Math.max(-REACH, Math.min(REACH, place))))
  return { runs, colour: colourOf(style, pen.theme), opacity: opacity * (style.opacity ?? 1) }
}

/** Centred on a place, and pointing along (dx, dy): a barb, the tip, and the other barb. */
export function arrowhead(x: number, y: number, dx: number, dy: number, size: number): Run {
  const [a, b] = [dx, dy].map((part) => (size * part) / Math.hypot(dx, dy))
  const barb = (side: number) => [x - 0.7 * a - side * b, y - 0.7 * b + side * a]
  return [...barb(0.8), x + a, y + b, ...barb(-0.8)]
}

export const short = (value: number): number => Math.round(value * 100) / 100

/** In the path syntax of SVG, which PDFKit reads too. */
export function pathData({ runs, stroke }: Path): string {
  const outline = (run: Run) => `M${run.map(short).join(' ')}`
  return runs.map((run) => outline(run) + (stroke ? '' : 'Z')).join('')
}

/** Round caps would close the gaps between dashes. */
export function capOf({ dash }: NonNullable<Path['stroke']>): 'butt' | 'round' {
  return dash.length > 0 ? 'butt' : 'round'
}

/** Of an SVG element whose parent sets no fill. */
export function pathAttributes(path: Path): Record<string, string | number> {
  const { colour, opacity, stroke } = path
  return {
    [stroke ? 'stroke' : 'fill']: colour,
    ...(stroke && { 'stroke-width': short(stroke.width), 'stroke-linecap': capOf(stroke) }),
    ...(stroke?.dash.length && { 'stroke-dasharray': stroke.dash.map(short).join(' ') }),
    ...(opacity < 1 && { opacity: short(opacity) }),
    d: pathData(path),
  }
}
