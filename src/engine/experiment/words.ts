import { MEASURES, type MeasureName } from '../model/measures'
import { METHODS, type MethodName } from '../model/methods'
import { parameterAt, PARAMETERS, type ParameterName } from '../model/parameters'
import { formatNumber, rangeInWords, type Allowed } from './field'

/** Keys, and the numbers of list entries from 0. */
export type Path = readonly PropertyKey[]

/** How a message names the parts of an experiment, so that it is worded once for a file and for the form. */
export interface Words {
  parameter(name: ParameterName): string
  /** As a sweep or a case names it. */
  short(name: ParameterName): string
  method(name: MethodName): string
  value(value: unknown): string
  /** An order. */
  measure(name: MeasureName): string
  /** The subject of a sentence about a value, with list entries counted from 1. */
  place(path: Path): string
  /** Completes "It must be …". */
  allowed(values: Allowed): string
  /** These two are orders, in lower case. */
  remove(name: ParameterName): string
  removeMethod(name: MethodName): string
}

/** "Temperature θ". */
export function nameOf({ symbol, label }: { symbol?: string; label: string }): string {
  return symbol ? `${label} ${symbol}` : label
}

/** As an experiment file has them: model.theta, linear-noise. */
export const IN_KEYS: Words = {
  parameter: (name) => PARAMETERS[name].key,
  short: (name) => name,
  method: (name) => name,
  measure: (name) => `Set measure to "${name}"`,
  value: (value) => (typeof value === 'number' ? formatNumber(value) : JSON.stringify(value)),
  place(path) {
    const parts = path.map((key) => (typeof key === 'number' ? ` (entry ${key + 1})` : `.${String(key)}`))
    return parts.join('').slice(1) || 'The experiment'
  },
  allowed: ({ allowed }) => allowed,
  remove: (name) => `remove ${PARAMETERS[name].key}`,
  removeMethod: (name) => `remove "${name}" from methods`,
}

function placeInForm(path: Path): string {
  const [table, key, ...inner] = path.map((part) => (typeof part === 'number' ? part + 1 : String(part)))
  if (table === 'methods') return 'The list of methods'
  if (table === 'sweep' && key in PARAMETERS) {
    const [sweep, part] = [`sweep of ${IN_LABELS.short(key as ParameterName)}`, inner.at(0)]
    if (!part) return `The ${sweep}`
    return typeof part === 'number' ? `Value ${part} of the ${sweep}` : `“${part}” in the ${sweep}`
  }
  const inCase = table === 'cases'
  const [found, entry, column] = inCase ? inner : [parameterAt(`${table}.${key}`), ...inner]
  if (!found || !(found in PARAMETERS)) return IN_KEYS.place(path)
  const [short, whole] = [IN_LABELS.short, IN_LABELS.parameter].map((name) => name(found as ParameterName))
  if (column) return `${column === 1 ? 't' : short} of point ${entry}${inCase ? ` in case ${key}` : ''}`
  if (inCase) return `${short} of case ${key}`
  return entry ? `Value ${entry} of ${whole}` : whole
}

function valueInForm(value: unknown): string {
  if (typeof value === 'string') return `“${value}”`
  if (!Array.isArray(value)) return typeof value === 'boolean' ? (value ? 'on' : 'off') : IN_KEYS.value(value)
  return Array.isArray(value[0])
    ? `a schedule from ${value[0][1]} to ${value.at(-1)[1]}`
    : value.map(IN_KEYS.value).join(', ')
}

/** As the window's form shows them: Temperature θ, Linear noise. */
export const IN_LABELS: Words = {
  parameter: (name) => nameOf(PARAMETERS[name]),
  short: (name) => PARAMETERS[name].symbol ?? PARAMETERS[name].label,
  method: (name) => METHODS[name].label,
  value: valueInForm,
  measure: (name) => `Measure ${MEASURES[name].label}`,
  place: placeInForm,
  // A field of the form takes a number only. A schedule has an editor of its own.
  allowed: ({ allowed, range }) => (range ? rangeInWords(range) : allowed),
  remove: (name) => `${PARAMETERS[name].implied === false ? 'untick' : 'clear'} ${IN_LABELS.short(name)}`,
  removeMethod: (name) => `untick ${METHODS[name].label}`,
}
