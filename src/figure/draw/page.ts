import { InputError } from '../../engine/input-error'
import { WIDTHS } from '../../engine/layout'
import type { Figure, LegendEntry, Sheet } from '../figure'
import type { PageOptions } from '../page-options'
import { panelLetter, sharedLegend, sharedRemarks } from '../panels'
import { drawAxes } from './axes'
import { gridOf, type Cell, type Grid } from './grid'
import { clearPlace, legendBox, type PlacedLegend } from './legend-box'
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
  width: number
  height: number
  plots: Plot[]
  /** The axes and the legend's swatches. */
  furniture: Path[]
  texts: Text[]
}

const PEN: Pen = { theme: 'light', unit: 0.6, grain: 0.25 }
const SIZE = { legend: 8, heading: 9, remark: 8 }
const LEADING = 1.2
const EDGE = 3
const NARROWEST_PANEL = 45

/** In a lone frame if there is a clear place for it, or in an empty cell, and otherwise below the axes. */
function placeLegend(
  entries: LegendEntry[],
  grid: Grid,
  plots: Plot[],
  width: number,
): PlacedLegend | undefined {
  if (entries.length === 0) return undefined
  const { cells, spare, bottom } = grid
  const room = width - 2 * EDGE
  const boxes = [1, 2, 3, 4, 5, 6].map((columns) => legendBox(entries, columns, SIZE.legend, room, PEN))
  const inside = cells.length === 1 && clearPlace(boxes.slice(0, 4), plots[0].paths, cells[0].frame)
  if (inside) return inside
  if (spare) {
    const [across, down] = [spare.right - spare.left, spare.bottom - spare.top]
    const box = boxes.find((one) => one.width <= across && one.height <= down)
    if (box)
      return { box, left: spare.left + (across - box.width) / 2, top: spare.top + (down - box.height) / 2 }
  }
  const box = boxes.filter((one) => one.width <= room).at(-1) ?? boxes[0]
  const centred = (cells[0].frame.x.from + width - EDGE - box.width) / 2
  return { box, left: Math.min(centred, width - EDGE - box.width), top: bottom + 2 }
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

/** What a reader needs in order to make sense of a panel's shading and symbols. */
function remarksOf(figure: Figure, { paths }: Plot): string[] {
  return [
    ...figure.key,
    ...(paths.some((path) => path.envelope)
      ? ['Shaded between two lines: the envelope of swings too fast to draw.']
      : []),
    ...(paths.some((path) => path.pointer)
      ? ['Open triangles at the edge point to data beyond the axes.']
      : []),
    ...figure.remarks,
  ]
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

function missingTexts({ axes: { figure }, frame: { x, y } }: Cell): Text[] {
  const lines = figure.missing ? wrap(figure.missing, SIZE.legend, 0.85 * (x.to - x.from), 6) : []
  return paragraph(
    lines,
    SIZE.legend,
    y.to + 0.3 * (y.from - y.to),
    (line) => (x.from + x.to - line.width) / 2,
  )
}

export function layOut(subject: Figure | Sheet, options: PageOptions = {}): Page {
  const panels = 'panels' in subject ? subject.panels : [{ figure: subject, caption: '' }]
  const columns = 'panels' in subject ? Math.min(subject.columns, panels.length) : 1
  const figures = panels.map(({ figure }) => figure)
  const width = (WIDTHS[options.width ?? (columns > 1 ? 'double' : 'single')] * 72) / 25.4
  const room = width - 2 * EDGE
  const heading = options.heading === false ? [] : wrap(subject.heading, SIZE.heading, room, 3)
  const headroom = panels.length > 1 ? LEADING * SIZE.heading + 1 : 0
  const top = EDGE + 3 + LEADING * SIZE.heading * heading.length
  const grid = gridOf(figures, columns, [EDGE, width - EDGE], top, headroom)
  if (grid.width < NARROWEST_PANEL) {
    throw new InputError(
      `There is no room for ${columns} panels side by side. Choose fewer columns, or a wider figure.`,
    )
  }

  const plots = grid.cells.map(({ axes, frame }): Plot => {
    const { x, y } = frame
    const box = { x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to }
    return { box, paths: pathsOf(axes.figure.marks, frame, PEN) }
  })
  const axes = grid.cells.map((cell) => drawAxes(cell.axes, cell.frame))
  const captions = plots.flatMap(({ box }, i) => {
    const lines = headroom ? wrap(`(${panelLetter(i)}) ${panels[i].caption}`, SIZE.heading, box.width, 1) : []
    return paragraph(lines, SIZE.heading, box.y - headroom, () => box.x)
  })
  const placed = placeLegend(sharedLegend(figures), grid, plots, width)
  const legend = placed && legendParts(placed)
  const below = Math.max(grid.bottom, placed ? placed.top + placed.box.height : 0)
  const said =
    options.remarks === false ? [] : sharedRemarks(figures.map((figure, i) => remarksOf(figure, plots[i])))
  const remarks = said.flatMap((remark) => wrap(remark, SIZE.remark, room, 6))
  const middle = (plots[0].box.x + width - EDGE) / 2
  return {
    title: printable(subject.heading),
    width,
    height: below + (remarks.length > 0 ? 3 + LEADING * SIZE.remark * remarks.length : 0) + EDGE,
    plots,
    furniture: [...axes.map(({ path }) => path), ...(legend?.paths ?? [])],
    texts: [
      ...paragraph(heading, SIZE.heading, EDGE, (line) =>
        Math.min(middle - line.width / 2, width - EDGE - line.width),
      ),
      ...captions,
      ...axes.flatMap(({ texts }) => texts),
      ...(legend?.texts ?? []),
      ...paragraph(remarks, SIZE.remark, below + 3, () => EDGE),
      ...grid.cells.flatMap(missingTexts),
    ],
  }
}
