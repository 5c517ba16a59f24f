import { closest, distance } from 'fastest-levenshtein'
import type { z } from 'zod'
import type { Problem } from '../input-error'
import { formatNumber } from './field'
import { allowedAt, formsAt, keysAt, listFields } from './inspect'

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
  if (!best) return undefined
  // Any short word is a letter or two from any other.
  const tolerated = Math.min(Math.max(2, best.length / 2), Math.max(short.length, best.length) / 2)
  return distance(short, best) <= tolerated ? best : undefined
}

/** The dotted key that has this name, or else this symbol or label: N and Spins mean stochastic.spins. */
export function keyMeantBy(word: string, section?: PropertyKey): string | undefined {
  const fields = listFields()
  const [lower, plain] = [word.toLowerCase(), word.normalize('NFKD')]
  const matches = [
    fields.filter(({ key }) => key.split('.').at(-1) === lower),
    fields.filter(
      ({ key, symbol }) => key.startsWith(`${String(section)}.`) && symbol?.toLowerCase() === lower,
    ),
    fields.filter(({ symbol }) => symbol?.normalize('NFKD') === plain),
    fields.filter(({ label }) => label.toLowerCase() === lower.replaceAll('_', ' ')),
  ]
  return matches.flat().at(0)?.key
}

function unknownKey(path: Path, name: string): string {
  const start = `${spell([...path, name.slice(0, 60)])} is not a known key.`
  const known = keysAt(path)
  const meant = keyMeantBy(name, path[0])
  // A sweep, a case and a chart have keys of their own, with no section before them.
  const here = known.find((key) => key === meant?.split('.').at(-1))
  const elsewhere = path.length < 2 && path[0] !== 'sweep' ? meant : undefined
  const guess = here ?? elsewhere ?? nearest(name, known)
  return guess ? `${start} Did you mean ${guess}?` : `${start} The keys here are ${known.join(', ')}.`
}

function badValue(issue: Issue, path: Path, value: unknown): string {
  const tooLong = (
    issue.code === 'invalid_union' ? issue.errors.flat().filter((one) => one.path.length === 0) : [issue]
  ).find((one) => one.code === 'too_big')
  if (tooLong && Array.isArray(value) && formsAt(path).includes('list'))
    return `${spell(path)} has ${value.length} entries, but the limit is ${tooLong.maximum}.`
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
    const value = path.reduce(
      (table, part) => (table as Record<PropertyKey, unknown> | undefined)?.[part],
      input,
    )
    const meansSweep = path.length === 2 && path[0] !== 'sweep' && keysAt(['sweep']).includes(String(path[1]))
    if (
      meansSweep &&
      Array.isArray(value) &&
      value.length > 1 &&
      value.every((one) => typeof one === 'number')
    ) {
      const message = `${badValue(issue, path, value)} To run each of these values, move the list to [sweep].`
      return [{ key, message }]
    }
    if (issue.code === 'invalid_union') {
      // The form that the user meant is the one whose complaints lie inside the value.
      const inside = (one: Issue) => one.path.length > 0 || one.code === 'unrecognized_keys'
      const meant = issue.errors.find((option) => option.every(inside))
      if (meant) return explain(meant, input, path)
    }
    return [{ key, message: badValue(issue, path, value) }]
  })
}
