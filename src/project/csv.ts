import { sweptKeys } from '../engine/experiment/sweep'
import { COLUMNS, type PointResult, type Result } from '../engine/result'

export type Cell = string | number | undefined

/** A table with rows for each sweep point. The swept parameters are put before its own columns. */
export interface Table {
  header: readonly string[]
  rows(point: PointResult, index: number): Iterable<Cell[]>
}

const CHUNK_CHARACTERS = 2 ** 16

function cell(value: Cell): string {
  if (value === undefined || Number.isNaN(value)) return ''
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value)
  // A spreadsheet would run text that starts like a formula.
  const text = /^[\s]*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(cell).join(',')}\n`
}

const SERIES: Table = {
  header: ['method', 't', ...COLUMNS],
  *rows({ t, series }) {
    for (const { method, columns } of series) {
      const arrays = COLUMNS.map((name) => columns[name])
      for (let i = 0; i < t.length; i++) yield [method, t[i], ...arrays.map((array) => array?.[i])]
    }
  },
}

/** By default, a row for each sweep point, method and time. Numbers read back to the same double. */
export function* csvChunks(result: Result, table = SERIES): Iterable<string> {
  const swept = sweptKeys(result.experiment)
  let chunk = csvLine([...swept, ...table.header])
  for (const [index, point] of result.points.entries()) {
    const start = swept.map((key) => `${cell(point.values[key])},`).join('')
    for (const row of table.rows(point, index)) {
      chunk += start + csvLine(row)
      if (chunk.length < CHUNK_CHARACTERS) continue
      yield chunk
      chunk = ''
    }
  }
  yield chunk
}
