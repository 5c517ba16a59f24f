import { firstReaching } from '../../engine/measure/series'
import type { Axis, Figure, Interval, Mark } from '../figure'
import { edgesOf } from './edges'
import { shorten } from './shorten'

/** Below this a double loses its digits, and the slope of a scale overflows. */
const SMALLEST = 1e-300
/** On a log axis, errors are followed down to this part of their value. Else they would plunge without end. */
const LOG_FLOOR = 1 / 3
const MARGIN = 0.05
/** As a part of the data's extent. */
const NEAR = 0.2
/** How finely the edges of a zoomed window are told. */
const COLUMNS = 500

function stretch(extent: Interval, values: Float64Array, log: boolean, error?: Float64Array): void {
  const floor = log ? 0 : -Infinity
  let [low, high] = extent
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (!(value > floor && value < Infinity)) continue
    const half = error !== undefined && error[i] < Infinity ? error[i] : 0
    const bottom = log ? Math.max(value - half, LOG_FLOOR * value) : value - half
    if (bottom < low) low = bottom
    if (value + half > high) high = value + half
  }
  extent[0] = low
  extent[1] = high
}

function extentOf(marks: Mark[], along: 'x' | 'y', log: boolean, window?: Interval): Interval {
  const extent: Interval = [Infinity, -Infinity]
  for (const mark of marks.flatMap((one): Mark[] => (one.kind === 'line' ? edgesOf(one) : [one]))) {
    if (mark.kind === 'rules') {
      if (mark.axis === along) stretch(extent, Float64Array.from(mark.at), log)
    } else if (mark.kind === 'dots') {
      const arrays = along === 'x' ? [mark.x] : [mark.y, mark.low, mark.high]
      for (const values of arrays) if (values) stretch(extent, values, log)
    } else if (mark.winding) stretch(extent, mark[along], log, along === 'y' ? mark.error : undefined)
    else if (along === 'x') {
      const first = log ? firstReaching(mark.x, Number.MIN_VALUE) : 0
      stretch(extent, Float64Array.of(mark.x[first], mark.x[mark.x.length - 1]), log)
    } else {
      const line = shorten(mark, window ?? [-Infinity, Infinity], COLUMNS, log)
      const [from, to] = window?.map((end) => firstReaching(line.x, end)) ?? [0, Infinity]
      const part = (values: Float64Array) => values.subarray(from, Math.min(to + 1, values.length))
      stretch(extent, part(line.y), log, line.error && part(line.error))
    }
  }
  return extent
}

function padded([low, high]: Interval, axis: Axis, margin: number): Interval {
  if (low > high) return axis.log ? [0.1, 10] : [0, 1]
  if (axis.log) {
    const [bottom, top] = [low, high].map((end) => Math.max(end, SMALLEST))
    const factor = top > bottom * (1 + 1e-12) ? top ** margin / bottom ** margin : 2
    return [Math.max(bottom / factor, SMALLEST / 2), top * factor]
  }
  const size = Math.max(Math.abs(low), Math.abs(high))
  const grounded = axis.fromZero && low >= 0
  const bottom = grounded ? 0 : low
  const pad = high - bottom > 1e-12 * size ? margin * (high - bottom) : 0.1 * size || 1
  if (size > 0 && size < SMALLEST) return [low >= 0 ? 0 : -SMALLEST, SMALLEST]
  const least = pad && Math.max(pad, SMALLEST / 100)
  return [grounded ? 0 : low - least, high + least]
}

/** A range that the user set, unless the axis cannot show it. */
function usable({ range, log }: Axis): Interval | undefined {
  if (!range || (log && range[0] <= 0)) return undefined
  const width = range[1] - range[0]
  return width > Math.max(1e-13 * Math.abs(range[1]), SMALLEST) ? range : undefined
}

/** A law may run far past the data. Its peak is held all the same, and so is an end that is not far above them. */
function withPeaks([low, high]: Interval, guides: Mark[], window: Interval, log: boolean): Interval {
  const near = log ? high * (high / low) ** NEAR : high + NEAR * (high - low)
  const tops = guides.flatMap((mark) => {
    if (mark.kind !== 'line' || mark.onRight || mark.winding) return []
    const y = mark.y.filter(
      (value, i) => mark.x[i] >= window[0] && mark.x[i] <= window[1] && Number.isFinite(value),
    )
    const top = y.reduce((most, value) => Math.max(most, value), -Infinity)
    return top <= near || top > Math.max(y[0], y[y.length - 1]) ? top : []
  })
  return [low, Math.max(high, ...tops)]
}

export interface Ranges {
  x: Interval
  y: Interval
  right?: Interval
}

/** The ends of the axes: as set, or else so as to hold the data. */
export function rangesOf(figure: Figure): Ranges {
  const onRight = figure.marks.filter((mark) => mark.kind === 'line' && mark.onRight)
  const data = figure.marks.filter((mark) => !mark.guide)
  const marks = data.length > 0 ? data : figure.marks
  const flush = marks.every(
    (mark) => mark.kind === 'rules' || (mark.kind === 'line' && !mark.winding && !mark.filled),
  )
  const window = usable(figure.x)
  const x = window ?? padded(extentOf(marks, 'x', figure.x.log), figure.x, flush ? 0 : MARGIN)
  const guides = figure.marks.filter((mark) => mark.guide)
  const heights = () => withPeaks(extentOf(marks, 'y', figure.y.log, window), guides, x, figure.y.log)
  return {
    x,
    y: usable(figure.y) ?? padded(heights(), figure.y, MARGIN),
    right: figure.right && padded(extentOf(onRight, 'y', false), figure.right, MARGIN),
  }
}
