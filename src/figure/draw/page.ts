import { InputError } from '../../engine/input-error'
import { WIDTHS } from '../../engine/layout'
import type { Figure, LegendEntry, Sheet } from '../figure'
import type { PageOptions } from '../page-options'
import { captionOf, panelLetter, sharedLegend } from '../panels'
import { GUIDE_STYLE } from '../style'
import { drawAxes, ROOM_BELOW } from './axes'
import { gridOf, type Cell, type Grid } from './grid'
import { clearPlace, legendBox, type LegendBox, type PlacedLegend } from './legend-box'
import { printable, wrap, type Lettering, type Text } from './lettering'
import { pathsOf, swatchPaths } from './paths'
import type { Path, Pen } from './pen'

/** A panel's data, to be clipped to its box. */
export interface Plot {
  box: { x: number; y: number; width: number; height: number }
  paths: Path[]
}

/** A figure laid out on white paper, in points from the top left. SVG and PDF each draw just this. */
export interface Page {
  title: string
  /** The words that go with it. They are not on the page. */
  caption: string
  width: number
  height: number
  plots: Plot[]
  /** The axes and the legend's swatches. */
  furniture: Path[]
  texts: Text[]
}

const PEN: Pen = { theme: 'light', unit: 0.6, grain: 0.25 }
const SIZE = { legend: 8, heading: 9 }
const LEADING = 1.2
const EDGE = 3
const NARROWEST_PANEL = 45

const ENVELOPE: LegendEntry = {
  label: 'Envelope of swings',
  style: GUIDE_STYLE,
  swatch: 'area',
  keys: [],
  hidden: false,
}

function plotOf({ axes: { figure }, frame }: Cell): Plot & { entries: LegendEntry[] } {
  const { x, y } = frame
  const box = { x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to }
  const paths = pathsOf(figure.marks, frame, PEN)
  const shaded =
    paths.some((path) => path.envelope) || figure.marks.some((mark) => 'radius' in mark && mark.radius)
  const entries = [...figure.legend.filter(({ hidden }) => !hidden), ...(shaded ? [ENVELOPE] : [])]
  return { box, paths, entries }
}

/** A legend in each number of columns that fits, the narrowest first. */
function boxesOf(entries: LegendEntry[], room: number, widest = room): LegendBox[] {
  return [1, 2, 3, 4, 5, 6]
    .map((columns) => legendBox(entries, columns, SIZE.legend, room, PEN))
    .filter((box, i) => i === 0 || box.width <= widest)
}

/** Centred on a stretch of the page, as far as its right end allows. */
function below(boxes: LegendBox[], left: number, right: number, top: number): PlacedLegend {
  const box = boxes[boxes.length - 1]
  return { box, left: Math.min((left + right - box.width) / 2, right - box.width), top: top + 2 }
}

/** In an empty cell if it fits there, and otherwise below all the panels. */
function placeShared(entries: LegendEntry[], { cells, spare, bottom }: Grid, width: number): PlacedLegend {
  const boxes = boxesOf(entries, width - 2 * EDGE)
  if (spare) {
    const [across, down] = [spare.right - spare.left, spare.bottom - spare.top]
    const box = boxes.find((one) => one.width <= across && one.height <= down)
    if (box)
      return { box, left: spare.left + (across - box.width) / 2, top: spare.top + (down - box.height) / 2 }
  }
  return below(boxes, cells[0].frame.x.from, width - EDGE, bottom)
}

/** In the panel's frame if there is a clear place for it, and otherwise below its axis. */
function placeOwn(
  entries: LegendEntry[],
  { box, paths }: Plot,
  { frame }: Cell,
  pitch: number,
): PlacedLegend {
  const boxes = boxesOf(entries, Math.min(pitch - 8, frame.x.to - EDGE), box.width + 12)
  const top = box.y + box.height + ROOM_BELOW
  return clearPlace(boxes.slice(0, 4), paths, frame) ?? below(boxes, frame.x.from, frame.x.to, top)
}

function legendParts({ box: { items, indent }, left, top }: PlacedLegend): { paths: Path[]; texts: Text[] } {
  return {
    paths: items.flatMap(({ entry, x, y }) => swatchPaths(entry, left + x, top + y, PEN)),
    texts: items.map(({ lettering, x, y }) => ({
      ...lettering,
      x: left + x + indent,
      y: top + y + 0.28 * SIZE.legend,
    })),
  }
}

/** Lines of text from `top` down, each starting where `start` says. */
function paragraph(
  lines: Lettering[],
  size: number,
  top: number,
  start: (line: Lettering) => number,
): Text[] {
  return lines.map((line, i) => ({ ...line, x: start(line), y: top + (0.8 + LEADING * i) * size }))
}

/** The panels and their legends. A legend below its panel needs room, so the grid is then laid a second time. */
function arranged(lay: (feet?: number[]) => Grid, width: number, pitch: number, feet?: number[]) {
  const grid = lay(feet)
  const plots = grid.cells.map(plotOf)
  const shared = plots.length > 1 && sharedLegend(plots.map(({ entries }) => entries))
  if (shared) return { grid, plots, legends: [placeShared(shared, grid, width)] }
  const legends = plots.map((plot, i) => placeOwn(plot.entries, plot, grid.cells[i], pitch))
  const needed = legends.map(({ box, top }, i) => (top > grid.cells[i].frame.y.from ? box.height + 8 : 0))
  if (feet || plots.length === 1 || Math.max(...needed) === 0) return { grid, plots, legends }
  return arranged(lay, width, pitch, needed)
}

export function layOut(subject: Figure | Sheet, options: PageOptions = {}): Page {
  const panels = 'panels' in subject ? subject.panels : [{ figure: subject, title: '' }]
  const columns = 'panels' in subject ? Math.min(subject.columns, panels.length) : 1
  const figures = panels.map(({ figure }) => figure)
  for (const [i, { missing }] of figures.entries()) {
    const whose = figures.length > 1 ? `Panel (${panelLetter(i)}) has` : 'There is'
    if (missing) throw new InputError(`${whose} nothing to draw. ${missing}`)
  }
  const width = (WIDTHS[options.width ?? (columns > 1 ? 'double' : 'single')] * 72) / 25.4
  const room = width - 2 * EDGE
  const heading = options.heading === false ? [] : wrap(subject.heading, SIZE.heading, room, 3)
  const top = EDGE + 3 + LEADING * SIZE.heading * heading.length
  const narrow = gridOf(figures, columns, [EDGE, width - EDGE], top, 0).width
  if (narrow < NARROWEST_PANEL) {
    throw new InputError(
      `There is no room for ${columns} panels side by side. Choose fewer columns, or a wider figure.`,
    )
  }
  const titles = panels.map(({ figure: { status }, title }, i) => [
    ...(panels.length > 1 ? wrap(`(${panelLetter(i)}) ${title}`, SIZE.heading, narrow, 5) : []),
    ...(status ? wrap(`${status} result`.toUpperCase(), SIZE.legend, narrow, 3) : []),
  ])
  const heightOf = ({ length }: Lettering[]) => length && LEADING * SIZE.heading * length + 1
  const headroom = Math.max(...titles.map(heightOf))
  const lay = (feet?: number[]) => gridOf(figures, columns, [EDGE, width - EDGE], top, headroom, feet)
  const { grid, plots, legends } = arranged(lay, width, room / columns)
  const axes = grid.cells.map((cell) => drawAxes(cell.axes, cell.frame))
  const keys = legends.map(legendParts)
  const middle = (plots[0].box.x + width - EDGE) / 2
  return {
    title: printable(subject.heading),
    caption: printable(
      captionOf(
        subject.heading,
        figures,
        plots.flatMap(({ paths }) => paths),
      ),
    ),
    width,
    height: Math.max(grid.bottom, ...legends.map(({ top, box }) => top + box.height)) + EDGE,
    plots,
    furniture: [...axes.map(({ path }) => path), ...keys.flatMap(({ paths }) => paths)],
    texts: [
      ...paragraph(heading, SIZE.heading, EDGE, (line) =>
        Math.min(middle - line.width / 2, width - EDGE - line.width),
      ),
      ...plots.flatMap(({ box }, i) =>
        paragraph(titles[i], SIZE.heading, box.y - heightOf(titles[i]), () => box.x),
      ),
      ...[...axes, ...keys].flatMap(({ texts }) => texts),
    ],
  }
}
