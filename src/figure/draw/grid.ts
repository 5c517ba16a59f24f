// Puts the panels of a figure in rows and columns, with frames of one size and shared axes.
import type { Figure, Interval } from '../figure'
import { ROOM_BELOW, roomBeside, type Axes } from './axes'
import { rangesOf } from './ranges'
import { scaleOf, type Frame } from './scale'

/** Axes are shared if each panel's own range would still fill this much of the common one. */
const LEAST_SHARE = { x: 0.9, y: 0.6 }
const ROW_GAP = 4
const COLUMN_GAP = 3
/** After a right-hand axis, so that it is not taken for the next panel's. */
const TWIN_GAP = 14

/** The range that suits all of these panels, if they show the same thing at about the same scale. */
function commonRange(group: Axes[], along: 'x' | 'y'): Interval | undefined {
  const { label, log } = group[0].figure[along]
  const ranges = group.map((axes) => axes.ranges[along])
  const union: Interval = [
    Math.min(...ranges.map(([low]) => low)),
    Math.max(...ranges.map(([, high]) => high)),
  ]
  const length = ([low, high]: Interval) => (log ? Math.log(high) - Math.log(low) : high - low)
  const agree = group.every(({ figure: { [along]: axis } }, i) => {
    // A range that the user set is kept.
    const least = axis.range ? 1 : LEAST_SHARE[along]
    return axis.label === label && axis.log === log && length(ranges[i]) >= least * length(union)
  })
  return agree ? union : undefined
}

function sharedAxes(figures: Figure[], columns: number, feet: number[]): Axes[] {
  const all = figures.map((figure) => ({ figure, ranges: rangesOf(figure), labelled: { x: true, y: true } }))
  for (const along of ['x', 'y'] as const) {
    // x is shared down a column, and y along a row.
    const lineOf = (index: number) => (along === 'x' ? index % columns : Math.floor(index / columns))
    const lines = all.map((_, line) => all.filter((_, index) => lineOf(index) === line))
    for (const group of [all, ...lines].filter(({ length }) => length > 1)) {
      const range = commonRange(group, along)
      if (range) for (const axes of group) axes.ranges[along] = range
    }
    const signature = ({ figure, ranges }: Axes) =>
      `${figure[along].label} ${figure[along].log} ${ranges[along]}`
    for (const line of lines) {
      line.forEach((axes, i) => {
        const neighbour: Axes | undefined = line[along === 'x' ? i + 1 : i - 1]
        const parted = along === 'x' ? feet[all.indexOf(axes)] > 0 : neighbour?.figure.right !== undefined
        axes.labelled[along] = !neighbour || parted || signature(neighbour) !== signature(axes)
      })
    }
  }
  return all
}

export interface Cell {
  axes: Axes
  frame: Frame
}

export interface Grid {
  cells: Cell[]
  /** Of each frame. */
  width: number
  bottom: number
  /** The room that an unfilled last row leaves. */
  spare?: { left: number; right: number; top: number; bottom: number }
}

/** Small frames are squarer than wide ones, and frames in a single stack are flatter. */
function frameHeight(pitch: number, columns: number, panels: number): number {
  if (columns > 1) return Math.min(0.68 * pitch, 65 + 0.24 * pitch)
  return Math.min(0.6 * pitch, 100 + 0.26 * pitch) * (panels > 1 ? 0.75 : 1)
}

/** The panels between two edges of the page, from `top` down, with `headroom` above each and its `feet` below. */
export function gridOf(
  figures: Figure[],
  columns: number,
  [left, right]: Interval,
  top: number,
  headroom: number,
  feet: number[] = [],
): Grid {
  const all = sharedAxes(figures, columns, feet)
  const pitch = (right - left) / columns
  const height = frameHeight(pitch, columns, all.length)
  const rooms = all.map((axes) => roomBeside(axes, pitch - 30, height))
  const widest = (column: number, side: 'left' | 'right') =>
    Math.max(...rooms.filter((_, index) => index % columns === column).map((room) => room[side]))
  const between = figures.some((figure) => figure.right) ? TWIN_GAP : COLUMN_GAP
  const gaps = Array.from({ length: columns }, (_, column) =>
    column === 0 ? widest(0, 'left') : widest(column - 1, 'right') + between + widest(column, 'left'),
  )
  const before = (column: number) => gaps.slice(0, column + 1).reduce((sum, gap) => sum + gap)
  const width = (right - left - before(columns - 1) - widest(columns - 1, 'right')) / columns

  const cells: Cell[] = []
  let bottom = top - ROW_GAP
  for (let first = 0; first < all.length; first += columns) {
    const row = all.slice(first, first + columns)
    const from = bottom + ROW_GAP + headroom + height
    for (const [column, axes] of row.entries()) {
      const { figure, ranges } = axes
      const start = left + before(column) + column * width
      const frame = {
        x: scaleOf(ranges.x, figure.x.log, start, start + width),
        y: scaleOf(ranges.y, figure.y.log, from, from - height),
        right: ranges.right && scaleOf(ranges.right, false, from, from - height),
      }
      cells.push({ axes, frame })
    }
    // Labels above an empty cell hang into it, and need no room of their own.
    const next = all.length - first - columns
    const labelled = row.some((axes, column) => axes.labelled.x && (next <= 0 || column < next))
    const foot = Math.max(0, ...feet.slice(first, first + columns))
    bottom = from + (labelled || foot > 0 ? ROOM_BELOW : 0) + foot
  }
  const filled = all.length % columns
  const last = cells[cells.length - 1].frame
  const spare = filled > 0 && {
    left: left + before(filled) + filled * width,
    right,
    top: last.y.to - headroom + ROOM_BELOW,
    bottom,
  }
  return { cells, bottom, width, spare: spare || undefined }
}
