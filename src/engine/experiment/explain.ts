import { closest, distance } from 'fastest-levenshtein'
import type { z } from 'zod'
import type { Problem } from '../input-error'
import { PARAMETER_NAMES, PARAMETERS, pathOf } from '../model/parameters'
import { formatNumber } from './field'
import { allowedAt, formsAt, keysAt } from './inspect'
import { IN_KEYS, type Path, type Words } from './words'

type Issue = z.core.$ZodIssue

export function show(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value)
  if (Array.isArray(value)) return `a list of ${value.length}`
  if (value instanceof Date) return 'a date'
  if (typeof value === 'object' && value !== null) return 'a table'
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value)
  return text.length > 60 ? `${text.slice(0, 60)}…` : text
}

function nearest(word: string, known: string[]): string | undefined {
  const short = word.slice(0, 40).toLowerCase()
  const best = known.length > 0 ? closest(short, known) : undefined
  if (!best) return undefined
  // Any short word is a letter or two from any other.
  const tolerated = Math.min(Math.max(2, best.length / 2), Math.max(short.length, best.length) / 2)
  return distance(short, best) <= tolerated ? best : undefined
}

function unknownKey(path: Path, name: string): string {
  const start = `${IN_KEYS.place([...path, name.slice(0, 60)])} is not a known key.`
  const known = keysAt(path)
  // It may be in the wrong table, or go by its symbol: spins and N mean stochastic.spins.
  const meant = PARAMETER_NAMES.find((one) => [pathOf(one)[1], PARAMETERS[one].symbol].includes(name))
  const isNested = path.length > 1 || path[0] === 'sweep'
  const guess = (meant && !isNested && PARAMETERS[meant].key) || nearest(name, known)
  return guess ? `${start} Did you mean ${guess}?` : `${start} The keys here are ${known.join(', ')}.`
}

function badValue(issue: Issue, path: Path, value: unknown, words: Words): string {
  const place = words.place(path)
  if (Array.isArray(value) && formsAt(path).includes('list')) {
    if (value.length === 0) return `${place} is empty. Give at least one.`
    const own =
      issue.code === 'invalid_union' ? issue.errors.flat().filter((one) => !one.path.length) : [issue]
    const limit = own.find((one) => one.code === 'too_big')?.maximum
    if (limit) return `${place} has ${value.length} entries, but the limit is ${limit}.`
  }
  const values = allowedAt(path)
  const allowed = values ? words.allowed(values) : keysAt(path).length > 0 && 'a table of keys'
  const start = `${place} is ${value === undefined ? 'missing' : show(value)}`
  const sentence = allowed ? `${start}, but it must be ${allowed}.` : `${start}: ${issue.message}.`
  if (
    Array.isArray(value) &&
    path.length === 2 &&
    path[0] !== 'sweep' &&
    keysAt(['sweep']).includes(String(path[1]))
  )
    return `${sentence} To run each of several values, move the list to [sweep].`
  if (typeof value !== 'string') return sentence
  const guess = issue.code === 'invalid_value' && nearest(value, issue.values.map(String))
  if (guess) return `${sentence} Did you mean "${guess}"?`
  if (/^(true|false)$/i.test(value)) return `${sentence} Write ${value.toLowerCase()} without quotes.`
  return values?.range && /\d/.test(value)
    ? `${sentence} Write it without quotes, and with no decimal comma.`
    : sentence
}

/** Turns the schema's complaints about an input into sentences that name key, value and range. */
export function explain(issues: readonly Issue[], input: unknown, words: Words, base: Path = []): Problem[] {
  return issues.flatMap((issue): Problem[] => {
    const path = [...base, ...issue.path]
    const key = path.filter((part) => typeof part === 'string').join('.')
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((name) => ({
        key: key ? `${key}.${name}` : name,
        message: unknownKey(path, name),
      }))
    }
    const value = path.reduce(
      (table, part) => (table as Record<PropertyKey, unknown> | undefined)?.[part],
      input,
    )
    // Plain numbers in place of a schedule's pairs are one mistake, not one for each.
    const lacksPairs = Array.isArray(value) && path[0] !== 'sweep' && !value.some(Array.isArray)
    if (issue.code === 'invalid_union' && !lacksPairs) {
      // The form that the user meant is the one whose complaints lie inside the value.
      const inside = (one: Issue) => one.path.length > 0 || one.code === 'unrecognized_keys'
      const meant = issue.errors.find((option) => option.every(inside))
      if (meant) return explain(meant, input, words, path)
    }
    return [{ key, message: badValue(issue, path, value, words) }]
  })
}
