// The engine words its complaints for an experiment file. These are the same complaints in the names that the form shows.
import { METHOD_NAMES, METHODS, type MethodName } from '../../engine/model/methods'
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from '../../engine/model/parameters'

export function nameOf({ symbol, label }: { symbol?: string; label: string }): string {
  return symbol ? `${label} ${symbol}` : label
}

/** The symbol, or the label of a parameter that has none. */
export function shortName(name: ParameterName): string {
  return PARAMETERS[name].symbol ?? PARAMETERS[name].label
}

const anyOf = (words: string[]) => words.map((word) => word.replace('.', '\\.')).join('|')
const KEY = anyOf(PARAMETER_NAMES.map((name) => PARAMETERS[name].key))
const NAME = anyOf(PARAMETER_NAMES)
const METHOD = anyOf(METHOD_NAMES)
const ENTRY = String.raw` \(entry (\d+)\)`

const at = (key: string) => PARAMETER_NAMES.find((name) => PARAMETERS[name].key === key) as ParameterName
const field = (name: string) => nameOf(PARAMETERS[name as ParameterName])
const symbol = (name: string) => shortName(name as ParameterName)
const method = (name: string) => METHODS[name as MethodName].label

/** In order: the longer paths come before the keys that they begin with. */
const REWORDINGS: [pattern: string, replace: (...groups: string[]) => string][] = [
  [String.raw`, or a list of \[t, \w+\] points \(.*?\)`, () => ''],
  [String.raw`^methods is a list of 0.*`, () => 'Tick at least one method.'],
  [String.raw`^sweep\.(${NAME}) is a list of 0.*`, (name) => `Give the values of ${symbol(name)} to sweep.`],
  [
    String.raw`(${KEY})${ENTRY}${ENTRY}`,
    (key, row, column) => `${column === '1' ? 't' : symbol(at(key))} of point ${row}`,
  ],
  [
    String.raw`cases${ENTRY}\.(${NAME})${ENTRY}${ENTRY}`,
    (row, name, point, column) => `${column === '1' ? 't' : symbol(name)} of point ${point} in case ${row}`,
  ],
  [String.raw`(${KEY})${ENTRY}`, (key, entry) => `Value ${entry} of ${field(at(key))}`],
  [String.raw`cases${ENTRY}\.(${NAME})\b`, (row, name) => `${symbol(name)} of case ${row}`],
  [String.raw`sweep\.(${NAME})${ENTRY}`, (name, entry) => `Value ${entry} of the sweep of ${symbol(name)}`],
  [String.raw`sweep\.(${NAME})\.(\w+)`, (name, part) => `“${part}” in the sweep of ${symbol(name)}`],
  [String.raw`sweep\.(${NAME}) has a log scale`, (name) => `The sweep of ${symbol(name)} has log steps`],
  [String.raw`sweep\.(${NAME})\b`, (name) => `The sweep of ${symbol(name)}`],
  [String.raw`(?<=^|but )(${NAME})(?= is (?:set by|also swept)| of case)`, symbol],
  [
    String.raw`(model\.clamped) is set, (but .*)\. Remove it, or .*`,
    (key, reason) => `${key} is ticked, ${reason}. Untick one of them.`,
  ],
  [String.raw`(?<=holds the oscillator still\. )Remove one`, () => 'Set it to 0, or untick Clamped'],
  [
    String.raw`^initial\.r and initial\.equilibrium are both given.*`,
    () => 'A start in equilibrium sets r itself. Take r out of the sweep or the cases, or choose None here.',
  ],
  [String.raw`(?<=does not support it\. )Remove it`, () => 'Clear it'],
  [String.raw`\b(${KEY})\b`, (key) => field(at(key))],
  [String.raw`remove "(${METHOD})" from methods`, (name) => `untick ${method(name)}`],
  [String.raw`the (${METHOD}) method`, method],
  [String.raw`(?<=^|but |; |, )(${METHOD})(?= holds| does not| follow|,)`, method],
  [String.raw`Remove it;`, () => 'Untick it;'],
  [String.raw`Use algorithm = "(\w+)"`, (name) => `Set Algorithm to ${name}`],
  [
    String.raw`as end, or in slow time as end_tau`,
    () => 'here, or as End in slow time among the expert settings',
  ],
]

/** If the value is `varied` by the sweep or the cases, it is there that it must be removed. */
export function inFormWords(message: string, varied = false): string {
  const reworded = REWORDINGS.reduce(
    (text, [pattern, replace]) =>
      text.replace(new RegExp(pattern, 'g'), (_, ...groups) => replace(...groups)),
    message,
  )
  return varied
    ? reworded.replace(/Set it to 0|Clear it/, 'Take it out of the sweep and the cases')
    : reworded
}
