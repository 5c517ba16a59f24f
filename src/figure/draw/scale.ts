import type { Interval, Mark } from '../figure'

/** Lays a range of values along a stretch of the page. */
export interface Scale {
  range: Interval
  log: boolean
  /** Where the low and the high end of the range fall. */
  from: number
  to: number
  /** NaN for a value that the axis cannot show. */
  place(value: number): number
  valueAt(place: number): number
}

export interface Frame {
  x: Scale
  y: Scale
  right?: Scale
}

/** The frame whose y is the axis that the mark belongs to. */
export function frameFor(mark: Mark, frame: Frame): Frame {
  return mark.kind === 'line' && mark.onRight && frame.right ? { x: frame.x, y: frame.right } : frame
}

export function isInside(across: number, down: number, { x, y }: Frame): boolean {
  // The ends of an axis may be rounded to just outside it.
  const slack = 0.01
  return across >= x.from - slack && across <= x.to + slack && down >= y.to - slack && down <= y.from + slack
}

/** Far beyond any page, yet safe to square. */
const FARTHEST = 1e100

export function scaleOf(range: Interval, log: boolean, from: number, to: number): Scale {
  const warp = log ? (value: number) => (value > 0 ? Math.log(value) : NaN) : (value: number) => value
  const low = warp(range[0])
  const slope = (to - from) / (warp(range[1]) - low)
  return {
    range,
    log,
    from,
    to,
    place: (value) => Math.max(-FARTHEST, Math.min(FARTHEST, from + slope * (warp(value) - low))),
    valueAt: (place) => (log ? Math.exp(low + (place - from) / slope) : low + (place - from) / slope),
  }
}
