import type { Chart } from '../engine/experiment/charts'
import type { Scheduled } from '../engine/experiment/schedule'
import { combinations, sweptKeys } from '../engine/experiment/sweep'
import { IN_KEYS } from '../engine/experiment/words'
import { placesOf, type Cell, type Place } from '../engine/measure/measurement'
import type { Caution } from '../engine/measure/warning'
import type { SweepKey } from '../engine/model/parameters'
import { describePoint } from '../engine/remarks'
import type { Result } from '../engine/result'
import { rounded } from '../engine/rounding'
import { TABLES } from './tables'

const CHUNK_CHARACTERS = 2 ** 16

/** The columns that hold sample times. */
const TIME_COLUMNS = ['t', 'at_t', 'from', 'to']

/** A sample time is computed, and may miss a short decimal in its last bits: 2.1 × 3/21 is 0.30000000000000004. */
function decimalTime(t: Cell): Cell {
  if (typeof t !== 'number' || Number.isInteger(t)) return t
  const short = rounded(t, 12)
  return Math.abs(short - t) <= 2 * Number.EPSILON * t ? short : t
}

function csvText(value: Cell): string {
  if (value === undefined || Number.isNaN(value)) return ''
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value)
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** Rows as CSV, in pieces that are worth a write. Numbers read back to the same double. */
export function* csvOf(rows: Iterable<readonly Cell[]>): Iterable<string> {
  let chunk = ''
  for (const row of rows) {
    chunk += `${row.map(csvText).join(',')}\n`
    if (chunk.length < CHUNK_CHARACTERS) continue
    yield chunk
    chunk = ''
  }
  yield chunk
}

/** A longer schedule would swell every row past what spreadsheets and CSV readers take in a cell. */
const LONGEST_SCHEDULE = 256

/** A case's schedule as it was given, in JSON, or its name, or its formula. */
function scheduleCell(schedule: Scheduled | string | undefined, index: number): Cell {
  if (typeof schedule === 'string') return schedule
  const isLong = Array.isArray(schedule) && schedule.length > LONGEST_SCHEDULE
  return isLong ? `schedule of case ${Math.floor(index) + 1}` : JSON.stringify(schedule)
}

/** A table's header, then its rows for every sweep point, with the swept parameters first. */
export function* tableRows(result: Result, name: string, changes: Partial<Chart> = {}): Generator<Cell[]> {
  const { experiment } = result
  const { header, open } = TABLES[name]
  const [cases, { rows, across }] = [combinations(experiment), open({ experiment, changes })]
  const perCase = cases.length / (experiment.cases?.length ?? 1)
  const cellOf = ({ point: { values, index } }: Place, key: SweepKey) =>
    values[key] ?? scheduleCell(cases[index][key], index / perCase)
  const sharedCell = ([first, ...others]: Place[], key: SweepKey) =>
    others.every((place) => cellOf(place, key) === cellOf(first, key)) ? cellOf(first, key) : undefined
  const places = placesOf(result)
  const spanning = across?.(places) ?? []
  // A parameter that every row is fitted across has no column.
  const swept = sweptKeys(experiment).filter(
    (key) => rows || spanning.some((one) => sharedCell(one.places, key) !== undefined),
  )
  yield [...swept, ...header]
  const times = header.flatMap((column, i) => (TIME_COLUMNS.includes(column) ? [i] : []))
  for (const place of places) {
    const values = swept.map((key) => cellOf(place, key))
    for (const row of rows?.(place) ?? []) {
      for (const i of times) row[i] = decimalTime(row[i])
      yield values.concat(row)
    }
  }
  for (const one of spanning) yield [...swept.map((key) => sharedCell(one.places, key)), ...one.row]
}

export function tableWarnings(
  result: Result,
  name: string,
  changes: Partial<Chart> = {},
  words = IN_KEYS,
): Caution[] {
  const { warnings } = TABLES[name].open({ experiment: result.experiment, changes })
  return warnings(placesOf(result), ({ point }) => describePoint(point, words))
}
