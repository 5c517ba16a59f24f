import { newChart, type Chart } from '../engine/experiment/charts'
import { expandPoints } from '../engine/experiment/point'
import { sweptKeys } from '../engine/experiment/sweep'
import type { Result } from '../engine/result'
import { TABLES, type CsvValue, type Table, type TableName } from './tables'

const CHUNK_CHARACTERS = 2 ** 16

/** The columns that hold sample times. */
const TIME_COLUMNS = ['t', 'at_t', 'from', 'to']

/** A sample time is computed, and may miss a short decimal in its last bits: 2.1 × 3/21 is 0.30000000000000004. */
function decimalTime(t: CsvValue): CsvValue {
  if (typeof t !== 'number' || Number.isInteger(t)) return t
  const short = Number(t.toPrecision(12))
  return Math.abs(short - t) <= 2 * Number.EPSILON * t ? short : t
}

function csvText(value: CsvValue): string {
  if (value === undefined || Number.isNaN(value)) return ''
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value)
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** Rows as CSV, in pieces that are worth a write. Numbers read back to the same double. */
export function* csvOf(rows: Iterable<readonly CsvValue[]>): Iterable<string> {
  let chunk = ''
  for (const row of rows) {
    chunk += `${row.map(csvText).join(',')}\n`
    if (chunk.length < CHUNK_CHARACTERS) continue
    yield chunk
    chunk = ''
  }
  yield chunk
}

/** A table's header, then its rows for every sweep point, with the swept parameters first. */
export function* tableRows(result: Result, name: TableName, chart: Chart): Generator<CsvValue[]> {
  const table: Table = TABLES[name]
  const swept = sweptKeys(result.experiment)
  yield [...swept, ...table.header]
  const times = table.header.flatMap((column, i) => (TIME_COLUMNS.includes(column) ? [i] : []))
  for (const point of expandPoints(result.experiment)) {
    const values: CsvValue[] = swept.map((key) => point.values[key])
    for (const row of table.rows(point, result.points[point.index], chart)) {
      for (const i of times) row[i] = decimalTime(row[i])
      yield values.concat(row)
    }
  }
}

export function tableCaveats({ points }: Result, name: TableName): string[] {
  const { caveat }: Table = TABLES[name]
  return [...new Set(points.flatMap(({ series }) => series.flatMap((one) => caveat?.(one) ?? [])))]
}

/** The table of results: a row for each sweep point, method and time. */
export function csvChunks(result: Result): Iterable<string> {
  return csvOf(tableRows(result, 'series', newChart()))
}
