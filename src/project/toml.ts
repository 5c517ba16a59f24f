import { newChart, type Chart } from '../engine/experiment/charts'
import { formatNumber } from '../engine/experiment/field'
import type { Experiment } from '../engine/experiment/schema'

const isTable = (value: unknown): value is object => typeof value === 'object' && !Array.isArray(value)
const fieldsOf = (table: object) => Object.entries(table).filter(([, value]) => value !== undefined)

/** JSON's escapes are TOML's too, but TOML also bans DEL and has no half of a surrogate pair. */
function quoted(text: string): string {
  const escape = (line: string) =>
    JSON.stringify(line.replace(/\p{Cs}/gu, '\ufffd'))
      .slice(1, -1)
      .replaceAll('\x7f', '\\u007f')
  const lines = text.split('\n').map(escape)
  return lines.length > 1 ? `"""\n${lines.join('\n')}"""` : `"${lines[0]}"`
}

/** A value as it stands after `=`. Numbers read back to the same double. */
export function tomlValue(value: unknown): string {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0.0' : formatNumber(value)
  if (typeof value === 'string') return quoted(value)
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(', ')}]`
  return isTable(value) ? `{ ${assignments(value).join(', ')} }` : String(value)
}

function assignments(table: object): string[] {
  return fieldsOf(table).map(([key, value]) => `${key} = ${tomlValue(value)}`)
}

/** A list of tables takes a line for each. */
function lineOf(key: string, value: unknown): string {
  const isLong = Array.isArray(value) && value.some(isTable)
  return `${key} = ${isLong ? `[\n${value.map((row) => `  ${tomlValue(row)},\n`).join('')}]` : tomlValue(value)}`
}

function withoutDefaults(chart: Chart): object {
  const defaults = new Set(assignments(newChart()))
  return Object.fromEntries(
    fieldsOf(chart).filter(([key, value]) => !defaults.has(`${key} = ${tomlValue(value)}`)),
  )
}

/** The experiment as a person would write it, with 1e6 for a million. It reads back unchanged. */
export function experimentToToml(experiment: Experiment): string {
  const top: string[] = []
  const sections: string[][] = []
  const brief = { notes: experiment.notes || undefined, charts: experiment.charts?.map(withoutDefaults) }
  for (const [key, value] of fieldsOf({ ...experiment, ...brief })) {
    if (Array.isArray(value) && value.some(isTable)) {
      sections.push(...value.map((table) => [`[[${key}]]`, ...assignments(table)]))
    } else if (!isTable(value)) top.push(`${key} = ${tomlValue(value)}`)
    else if (fieldsOf(value).length > 0 || key === 'sweep')
      sections.push([`[${key}]`, ...fieldsOf(value).map(([name, item]) => lineOf(name, item))])
  }
  return `${[top, ...sections].map((lines) => lines.join('\n')).join('\n\n')}\n`
}
