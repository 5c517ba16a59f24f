import type { Figure, LegendEntry } from '../figure'
import { WIDTHS, type PageOptions } from '../page-options'
import { GUIDE_STYLE, INK } from '../style'
import { clearPlace, legendBox, type LegendBox } from './legend-box'
import { letter, printable, wrap, type Lettering } from './lettering'
import { pathsOf, swatchPaths } from './paths'
import type { Path, Pen } from './pen'
import { rangesOf } from './ranges'
import { scaleOf, type Frame } from './scale'
import { ticksOf, type Ticks } from './ticks'

export interface Text extends Lettering {
  /** The start of the baseline. */
  x: number
  y: number
  /** Reading upwards. */
  turned?: boolean
}

/** A figure laid out on white paper, in points from the top left. SVG, PDF and PNG each draw just this. */
export interface Page {
  title: string
  width: number
  height: number
  /** The data, to be clipped to `plot`. */
  data: Path[]
  plot: { x: number; y: number; width: number; height: number }
  /** The axes and the legend's swatches. */
  furniture: Path[]
  texts: Text[]
}

const PEN: Pen = { theme: 'light', unit: 0.6, grain: 0.25 }
const SIZE = { label: 10, tick: 8.5, legend: 8, heading: 9 }
const EDGE = 3
const GAP = 3.5
const TICK = { major: 3.5, minor: 1.8 }
/** From the middle of a line of figures down to its baseline, in ems. */
const MIDDLE = 0.33

const ENVELOPE: LegendEntry = {
  label: 'Envelope of fast swings',
  style: GUIDE_STYLE,
  swatch: 'area',
  keys: [],
  hidden: false,
}

function axisPaths({ x, y }: Frame, across: Ticks, up: Ticks): Path[] {
  const marks = (ticks: Ticks) => [
    ...ticks.minor.map((value) => [value, TICK.minor]),
    ...ticks.major.map(({ value }) => [value, TICK.major]),
  ]
  const runs = [
    [x.from, y.from, x.to, y.from, x.to, y.to, x.from, y.to, x.from, y.from],
    ...marks(across).flatMap(([value, length]) => [
      [x.place(value), y.from, x.place(value), y.from - length],
      [x.place(value), y.to, x.place(value), y.to + length],
    ]),
    ...marks(up).flatMap(([value, length]) => [
      [x.from, y.place(value), x.from + length, y.place(value)],
      [x.to, y.place(value), x.to - length, y.place(value)],
    ]),
  ]
  return [{ runs, colour: INK.light, opacity: 1, stroke: { width: 0.5, dash: [] } }]
}

function widest({ major }: Ticks): number {
  return Math.max(0, ...major.map(({ label }) => letter(label, SIZE.tick).width))
}

/** The frame with its ticks and labels, starting `top` down a page of this width. */
function axesOf(figure: Figure, width: number, top: number) {
  const ranges = rangesOf(figure)
  const height = Math.min(0.6 * width, 100 + 0.26 * width)
  const up = ticksOf(ranges.y, figure.y, height / 22)
  const yLabel = wrap(figure.y.label, SIZE.label, height, 2)
  const left = EDGE + 1.15 * SIZE.label * yLabel.length + GAP + widest(up) + GAP
  let across = ticksOf(ranges.x, figure.x, (width - left) / 32)
  const room = (width - left) / (widest(across) + 10)
  if (across.major.length > room) across = ticksOf(ranges.x, figure.x, room - 1)
  const right = width - EDGE - Math.max(4, widest(across) / 2)
  const bottom = top + height
  const frame = {
    x: scaleOf(ranges.x, figure.x.log, left, right),
    y: scaleOf(ranges.y, figure.y.log, bottom, top),
  }
  const tickLine = bottom + GAP + 0.85 * SIZE.tick
  const labelLine = tickLine + GAP + 0.9 * SIZE.label
  const centred = (lettering: Lettering, x: number, y: number) => ({
    ...lettering,
    x: x - lettering.width / 2,
    y,
  })
  const texts: Text[] = [
    ...across.major.map(({ value, label }) =>
      centred(letter(label, SIZE.tick), frame.x.place(value), tickLine),
    ),
    ...up.major.map(({ value, label }) => {
      const lettering = letter(label, SIZE.tick)
      return { ...lettering, x: left - GAP - lettering.width, y: frame.y.place(value) + MIDDLE * SIZE.tick }
    }),
    centred(letter(figure.x.label, SIZE.label), (left + right) / 2, labelLine),
    ...yLabel.map((lettering, line) => ({
      ...lettering,
      x: EDGE + (0.8 + 1.15 * line) * SIZE.label,
      y: (top + bottom + lettering.width) / 2,
      turned: true,
    })),
  ]
  return { frame, texts, paths: axisPaths(frame, across, up), bottom: labelLine + 0.3 * SIZE.label }
}

/** Inside the frame if there is a clear place for it, and otherwise below the axis. */
function placeLegend(figure: Figure, data: Path[], frame: Frame, width: number, below: number) {
  const entries = figure.legend.filter((entry) => !entry.hidden)
  if (data.some((path) => path.envelope)) entries.push(ENVELOPE)
  if (entries.length === 0) return undefined
  const room = width - 2 * EDGE
  const boxes = [1, 2, 3, 4].map((columns) => legendBox(entries, columns, SIZE.legend, room, PEN))
  const inside = clearPlace(boxes, data, frame)
  if (inside) return inside
  const box = boxes.filter((one) => one.width <= room).at(-1) ?? boxes[0]
  const centred = (frame.x.from + frame.x.to - box.width) / 2
  return { box, left: Math.min(centred, width - EDGE - box.width), top: below + 2 }
}

function legendTexts({ items, indent }: LegendBox, left: number, top: number): Text[] {
  return items.map(({ lettering, x, y }) => ({
    ...lettering,
    x: left + x + indent,
    y: top + y + 0.28 * SIZE.legend,
  }))
}

export function layOut(figure: Figure, options: PageOptions = {}): Page {
  const width = (WIDTHS[options.width ?? 'single'] * 72) / 25.4
  const heading = options.heading === false ? [] : wrap(figure.heading, SIZE.heading, width - 2 * EDGE, 3)
  const axes = axesOf(figure, width, EDGE + 3 + 1.2 * SIZE.heading * heading.length)
  const { x, y } = axes.frame
  const plot = { x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to }
  const data = pathsOf(figure.marks, axes.frame, PEN)
  const legend = placeLegend(figure, data, axes.frame, width, axes.bottom)
  const centred = (lettering: Lettering, baseline: number) => ({
    ...lettering,
    x: Math.min(x.from + (plot.width - lettering.width) / 2, width - EDGE - lettering.width),
    y: baseline,
  })
  const missing = figure.missing ? wrap(figure.missing, SIZE.legend, 0.85 * plot.width, 6) : []
  const swatches = legend?.box.items.flatMap((item) =>
    swatchPaths(item.entry, legend.left + item.x, legend.top + item.y, PEN),
  )
  return {
    title: printable(figure.heading),
    width,
    height: Math.max(axes.bottom, legend ? legend.top + legend.box.height : 0) + EDGE,
    data,
    plot,
    furniture: [...axes.paths, ...(swatches ?? [])],
    texts: [
      ...heading.map((line, i) => centred(line, EDGE + (0.8 + 1.2 * i) * SIZE.heading)),
      ...axes.texts,
      ...(legend ? legendTexts(legend.box, legend.left, legend.top) : []),
      ...missing.map((line, i) => centred(line, y.to + 0.4 * plot.height + 1.3 * SIZE.legend * i)),
    ],
  }
}
