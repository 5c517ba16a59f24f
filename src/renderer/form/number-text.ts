import { formatNumber } from '../../engine/experiment/field'

export type Reading<Value> = { value: Value; problem?: undefined } | { value?: undefined; problem: string }

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
/** One to three digits, then groups of three: what a thousands separator would give. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+$/

const quoted = (text: string) => `“${text.length > 24 ? `${text.slice(0, 24)}…` : text}”`

/** Reads a number as people type and paste it, and refuses what could mean two things. */
export function readNumber(typed: string): Reading<number> {
  const text = typed.trim()
  const plain = text
    .replace(/[−–‒‐‑]/g, '-')
    .replace(/(?<=\d)_(?=\d)/g, '')
    .replace(/^[+-]?[1-9]\d{0,2}(\s\d{3})+$/, (groups) => groups.replace(/\s/g, ''))
  const commas = plain.split(',').length - 1
  if (commas === 1 && GROUPED.test(plain)) {
    const readings = `${plain.replace(',', '')} or ${plain.replace(',', '.')}`
    return {
      problem: `${quoted(text)} is ambiguous: its comma may be a decimal comma or mark thousands. Write ${readings}.`,
    }
  }
  if (commas > 1 || (commas === 1 && plain.includes('.'))) {
    return {
      problem: `${quoted(text)} has more than a decimal comma. Write it with no thousands separators.`,
    }
  }
  const pointed = plain.replace(',', '.')
  if (!DECIMAL.test(pointed))
    return { problem: `${quoted(text)} is not a number. Write it like 0.98 or 1e6.` }
  const value = Number(pointed)
  const underflows = value === 0 && /[1-9]/.test(pointed.split(/e/i)[0])
  // Adding zero turns −0, which JSON cannot hold, into 0.
  return Number.isFinite(value) && !underflows
    ? { value: value + 0 }
    : { problem: `${quoted(text)} is out of all range.` }
}

/** Numbers parted by spaces, by semicolons or by a comma and a space. */
export function readList(typed: string): Reading<number[]> {
  const words = typed
    .replace(/^\s*\[|\]\s*$/g, '')
    .split(/,?\s+|;|,$/)
    .filter(Boolean)
    // Commas among decimal points can only part numbers.
    .flatMap((word) => (word.split(',').every((part) => part.includes('.')) ? word.split(',') : [word]))
  if (words.length === 1 && /^[^0,][^,]*,/.test(words[0].replace(/^[+−-]/, ''))) {
    return {
      problem: `${quoted(words[0])} is ambiguous: a comma may be a decimal comma or part two numbers. Write a decimal point, or put spaces between numbers.`,
    }
  }
  const readings = words.map(readNumber)
  const problem = readings.find((reading) => reading.problem)?.problem
  return problem ? { problem } : { value: readings.map((reading) => reading.value as number) }
}

/** What a field holds: its value, nothing if it is empty, or the text itself if that cannot be read. */
export type Typed = number | number[] | string | undefined

/** Whether text is meant as a formula, and is not a number that is mistyped or half typed. */
export const isFormula = (value: unknown): value is string =>
  typeof value === 'string' && !/^\s*[+−-]?[\d\s.,_]*(e[+−-]?\d*)?\s*$/i.test(value)

/** Whether a value of θ or the force is a list of points or a formula. */
export const isScheduled = (value: unknown): boolean => Array.isArray(value) || isFormula(value)

export function readField(text: string, list: boolean): Typed {
  if (!text.trim()) return undefined
  return (list ? readList(text) : readNumber(text)).value ?? text
}

export function writeField(value: Typed): string {
  if (value === undefined || typeof value === 'string') return value ?? ''
  if (Array.isArray(value)) return value.map(writeField).join(', ')
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : formatNumber(value)
}

/** What is wrong with a field that should hold a count from 1 to `most`. */
export function countProblem(value: Typed, most: number): string | undefined {
  if (typeof value === 'string') return readNumber(value).problem
  const sound = typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most
  return sound ? undefined : `Give a whole number from 1 to ${formatNumber(most)}.`
}
