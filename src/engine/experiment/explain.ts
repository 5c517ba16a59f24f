import { closest, distance } from 'fastest-levenshtein'
import type { z } from 'zod'
import type { Problem } from '../input-error'
import { formatNumber } from './field'
import { allowedAt, keysAt, listFields } from './inspect'

type Issue = z.core.$ZodIssue
type Path = readonly PropertyKey[]

/** A path as the user would say it, with list entries counted from 1. */
function spell(path: Path): string {
  const parts = path.map((key) => (typeof key === 'number' ? ` (entry ${key + 1})` : `.${String(key)}`))
  return parts.join('').slice(1) || 'The experiment'
}

function show(value: unknown): string {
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
  return best && distance(short, best) <= Math.max(2, best.length / 2) ? best : undefined
}

function unknownKey(path: Path, name: string): string {
  const start = `${spell([...path, name.slice(0, 60)])} is not a known key.`
  const elsewhere = listFields().find(({ key }) => key.split('.').at(-1) === name)
  if (elsewhere && path.length < 2 && path[0] !== 'sweep') return `${start} Did you mean ${elsewhere.key}?`
  const known = keysAt(path)
  const guess = nearest(name, known)
  return guess ? `${start} Did you mean ${guess}?` : `${start} The keys here are ${known.join(', ')}.`
}

function badValue(issue: Issue, path: Path, value: unknown): string {
  const allowed = allowedAt(path)?.allowed ?? (keysAt(path).length > 0 ? 'a table of keys' : undefined)
  const start = `${spell(path)} is ${value === undefined ? 'missing' : show(value)}`
  const sentence = allowed ? `${start}, but it must be ${allowed}.` : `${start}: ${issue.message}.`
  if (typeof value !== 'string') return sentence
  const guess = issue.code === 'invalid_value' && nearest(value, issue.values.map(String))
  if (guess) return `${sentence} Did you mean "${guess}"?`
  if (issue.code === 'invalid_type' && issue.expected === 'boolean' && /^(true|false)$/i.test(value))
    return `${sentence} Write ${value.toLowerCase()} without quotes.`
  if (/^\s*-?\d*,\d+\s*$/.test(value)) return `${sentence} Write a decimal point, not a decimal comma.`
  return value.trim() && Number.isFinite(Number(value)) ? `${sentence} Write it without quotes.` : sentence
}

/** Turns the schema's complaints about an input into sentences that name key, value and range. */
export function explain(issues: readonly Issue[], input: unknown, base: Path = []): Problem[] {
  return issues.flatMap((issue): Problem[] => {
    const path = [...base, ...issue.path]
    const key = path.filter((part) => typeof part === 'string').join('.')
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((name) => ({
        key: key ? `${key}.${name}` : name,
        message: unknownKey(path, name),
      }))
    }
    if (issue.code === 'invalid_union') {
      // The form that the user meant is the one whose complaints lie inside the value.
      const inside = (one: Issue) => one.path.length > 0 || one.code === 'unrecognized_keys'
      const meant = issue.errors.find((option) => option.every(inside))
      if (meant) return explain(meant, input, path)
    }
    const value = path.reduce(
      (table, part) => (table as Record<PropertyKey, unknown> | undefined)?.[part],
      input,
    )
    return [{ key, message: badValue(issue, path, value) }]
  })
}
