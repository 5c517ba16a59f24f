import { newChart, type Chart } from '../engine/experiment/charts'
import { expandPoints } from '../engine/experiment/point'
import { combinations, sweptKeys } from '../engine/experiment/sweep'
import { describePoints } from '../engine/remarks'
import type { PointResult, Result } from '../engine/result'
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
  const cases = combinations(result.experiment)
  for (const point of expandPoints(result.experiment)) {
    // A case's schedule is written as it was given, in JSON.
    const values: CsvValue[] = swept.map(
      (key) => point.values[key] ?? JSON.stringify(cases[point.index][key]),
    )
    for (const row of table.rows(point, result.points[point.index], chart)) {
      for (const i of times) row[i] = decimalTime(row[i])
      yield values.concat(row)
    }
  }
}

/** What the user must be told of a table. Each is said once, with the first sweep point that it concerns. */
export function tableCaveats(result: Result, name: TableName, chart = newChart()): string[] {
  const { caveat }: Table = TABLES[name]
  const concerned = new Map<string, Set<PointResult>>()
  for (const point of caveat ? expandPoints(result.experiment) : []) {
    const found = result.points[point.index]
    for (const text of found.series.flatMap((one) => caveat?.(one, point, found.t, chart) ?? [])) {
      concerned.set(text, (concerned.get(text) ?? new Set<PointResult>()).add(found))
    }
  }
  return [...concerned].map(([text, points]) => {
    const where = describePoints([...points], result)
    return where ? `At ${where}: ${text}` : text
  })
}
