import type { Interval } from '../figure'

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
}

export function scaleOf(range: Interval, log: boolean, from: number, to: number): Scale {
  const warp = log ? (value: number) => (value > 0 ? Math.log(value) : NaN) : (value: number) => value
  const low = warp(range[0])
  const slope = (to - from) / (warp(range[1]) - low)
  return {
    range,
    log,
    from,
    to,
    place: (value) => from + slope * (warp(value) - low),
    valueAt: (place) => (log ? Math.exp(low + (place - from) / slope) : low + (place - from) / slope),
  }
}
