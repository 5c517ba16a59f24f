import type { LegendEntry } from '../figure'
import { clipRun } from './clip'
import type { Run } from './decimate'
import { wrap, type Lettering } from './lettering'
import { SWATCH_LENGTH } from './paths'
import type { Path, Pen } from './pen'
import type { Frame } from './scale'

export interface LegendBox {
  width: number
  height: number
  /** From the box's top left corner to the start of each swatch. */
  items: { entry: LegendEntry; lettering: Lettering; x: number; y: number }[]
  /** From the start of a swatch to the start of its text. */
  indent: number
}

export interface PlacedLegend {
  box: LegendBox
  left: number
  top: number
}

const ROW = 1.3
const GUTTER = 1.1
const INSET = 6

/** The entries down `columns` columns, with no label longer than the room allows. */
export function legendBox(
  entries: LegendEntry[],
  columns: number,
  size: number,
  room: number,
  pen: Pen,
): LegendBox {
  const indent = SWATCH_LENGTH * pen.unit + 0.45 * size
  const rows = Math.ceil(entries.length / columns)
  const items: LegendBox['items'] = []
  let x = 0
  for (let first = 0; first < entries.length; first += rows) {
    const column = entries.slice(first, first + rows).map((entry, row) => {
      const [lettering] = wrap(entry.label, size, room - indent, 1)
      return { entry, lettering, x, y: (row + 0.5) * ROW * size }
    })
    items.push(...column)
    x += indent + Math.max(...column.map(({ lettering }) => lettering.width)) + GUTTER * size
  }
  return { width: x - GUTTER * size, height: rows * ROW * size, items, indent }
}

/** Whether a path passes through a box, or is a filled outline that passes both above and below it. */
function covers({ runs, stroke }: Path, left: number, top: number, { width, height }: LegendBox): boolean {
  const crosses = (run: Run, to: number, from: number) =>
    clipRun(run, { x: { from: left, to: left + width }, y: { from, to } }).length > 0
  return runs.some((run) => {
    if (stroke) return crosses(run, top, top + height)
    const closed = [...run, run[0], run[1]]
    return crosses(closed, -Infinity, top + height) && crosses(closed, top, Infinity)
  })
}

/** The first of the boxes that finds a place in the frame clear of all ink, trying the corners first. */
export function clearPlace(boxes: LegendBox[], paths: Path[], frame: Frame): PlacedLegend | undefined {
  for (const box of boxes) {
    const spareWidth = frame.x.to - frame.x.from - box.width - 2 * INSET
    const spareHeight = frame.y.from - frame.y.to - box.height - 2 * INSET
    if (spareWidth < 0 || spareHeight < 0) continue
    for (const down of [0, 1, 0.5, 0.25, 0.75, 0.12, 0.88, 0.38, 0.62]) {
      for (const across of [1, 0, 0.5]) {
        const left = frame.x.from + INSET + across * spareWidth
        const top = frame.y.to + INSET + down * spareHeight
        if (!paths.some((path) => covers(path, left, top, box))) return { box, left, top }
      }
    }
  }
  return undefined
}
