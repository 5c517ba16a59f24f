import type { LegendEntry } from '../figure'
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
/** The clear space around a legend inside the frame, in points. */
const CLEARANCE = 3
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

/** Which square points of the frame have ink. A filled outline counts by its rim and all between. */
function inkMap(paths: Path[], { x, y }: Frame): (left: number, top: number, box: LegendBox) => boolean {
  const spans: [number, number][][] = Array.from({ length: Math.ceil(x.to - x.from) + 1 }, () => [])
  for (const { runs, stroke } of paths) {
    for (const run of runs) {
      const filled = new Map<number, [number, number]>()
      for (let i = 0; i < run.length - (stroke ? 2 : 0); i += 2) {
        const [x0, y0, x1, y1] = [0, 1, 2, 3].map((k) => run[(i + k) % run.length])
        const [left, right] = [Math.min(x0, x1), Math.max(x0, x1)]
        const heightAt = (at: number) =>
          y0 + ((y1 - y0) * (Math.min(right, Math.max(left, at)) - x0)) / (x1 - x0)
        const last = Math.min(spans.length - 1, right - x.from)
        for (let column = Math.max(0, Math.floor(left - x.from)); column <= last; column++) {
          const ends = x0 === x1 ? [y0, y1] : [heightAt(x.from + column), heightAt(x.from + column + 1)]
          ends.push(...(filled.get(column) ?? []))
          const span: [number, number] = [Math.min(...ends), Math.max(...ends)]
          if (stroke) spans[column].push(span)
          else filled.set(column, span)
        }
      }
      for (const [column, span] of filled) spans[column].push(span)
    }
  }
  return (left, top, box) =>
    top < y.to ||
    spans
      .slice(Math.floor(left - x.from - CLEARANCE), Math.ceil(left - x.from + box.width + CLEARANCE))
      .some((column) =>
        column.some(([from, to]) => to > top - CLEARANCE && from < top + box.height + CLEARANCE),
      )
}

/** The first of the boxes that finds a place in the frame clear of all ink, trying the corners first. */
export function clearPlace(boxes: LegendBox[], paths: Path[], frame: Frame): PlacedLegend | undefined {
  const covers = inkMap(paths, frame)
  for (const box of boxes) {
    const spareWidth = frame.x.to - frame.x.from - box.width - 2 * INSET
    const spareHeight = frame.y.from - frame.y.to - box.height - 2 * INSET
    if (spareWidth < 0 || spareHeight < 0) continue
    for (const down of [0, 1, 0.5, 0.25, 0.75, 0.12, 0.88, 0.38, 0.62]) {
      for (const across of [1, 0, 0.5]) {
        const left = frame.x.from + INSET + across * spareWidth
        const top = frame.y.to + INSET + down * spareHeight
        if (!covers(left, top, box)) return { box, left, top }
      }
    }
  }
  return undefined
}
