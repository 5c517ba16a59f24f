import { z } from 'zod'

/** What the form and the reference page show of a key. */
export interface FieldInfo {
  label: string
  symbol?: string
  help: string
  /** Hidden in the form until asked for. */
  expert?: boolean
  /** What it means to leave out a key that has no default. */
  absent?: string
  /** The range worth dragging through, in logarithms if `log`. Any allowed value can still be typed. */
  slider?: { min: number; max: number; step: number; log?: boolean }
}

export interface Range {
  min: number
  max: number
  integer?: boolean
}

/** `allowed` completes the sentence "It must be …". */
export interface Allowed {
  allowed: string
  range?: Range
}

export const LATEST_TIME = 1e12

/** Such as 100.000, which in much of Europe is a hundred thousand. */
export const DOTTED_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}$/

export function thousandsWarning(written: string): string {
  return `${written} is read as ${Number(written)}. If you meant ${written.replace('.', '')}, write it without the point.`
}

export const fieldInfo = z.registry<FieldInfo>()
export const allowedValues = z.registry<Allowed>()

export function field<Schema extends z.ZodType>(schema: Schema, info: FieldInfo): Schema {
  // The clone lets several keys share one schema of values.
  const own = schema.clone()
  const values = allowedValues.get(schema)
  if (values) allowedValues.add(own as z.ZodType, values)
  fieldInfo.add(own as z.ZodType, info)
  return own
}

export function allowing<Schema extends z.ZodType>(schema: Schema, allowed: string, range?: Range): Schema {
  allowedValues.add(schema as z.ZodType, { allowed, range })
  return schema
}

/** A number as a physicist types it: 1e6, not 1000000. It reads back to the same double. */
export function formatNumber(value: number): string {
  const plain = String(value)
  const exponential = value.toExponential()
  return (Math.abs(value) >= 1e4 && exponential.length <= plain.length + 1 ? exponential : plain).replace(
    '+',
    '',
  )
}

/** "a, b and c". */
export function inWords(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('')
}

/** A count that a program worked out may be off in its last digits, as 63.999999999999986 is. */
export function withoutRounding(value: number): number {
  return Math.abs(value - Math.round(value)) <= 1e-13 * Math.abs(value) ? Math.round(value) : value
}

export function rangeInWords({ min, max, integer }: Range): string {
  return `${integer ? 'a whole number' : 'a number'} from ${formatNumber(min)} to ${formatNumber(max)}`
}

export function numberIn(range: Range): z.ZodNumber {
  const { min, max, integer } = range
  const schema = (integer ? z.number().overwrite(withoutRounding) : z.number()).min(min).max(max)
  return allowing(integer ? schema.int() : schema, rangeInWords(range), range)
}

export const count = (min: number, max: number): z.ZodNumber => numberIn({ min, max, integer: true })

export const time = numberIn({ min: 0, max: LATEST_TIME })

export function oneOf<const Name extends string>(names: readonly Name[]): z.ZodEnum<{ [One in Name]: One }> {
  return allowing(z.enum(names), `one of ${names.map((name) => `"${name}"`).join(', ')}`)
}

export function listOf<Item extends z.ZodType>(item: Item, most: number): z.ZodArray<Item> {
  const each = allowedValues.get(item as z.ZodType)?.allowed
  const words = `a list of 1 to ${formatNumber(most)} entries${each ? `, each ${each}` : ''}`
  return allowing(z.array(item).min(1).max(most), words)
}

export function textOf(most: number): z.ZodString {
  return allowing(z.string().max(most), `text of at most ${formatNumber(most)} characters`)
}
