import { z } from 'zod'
import { allowedValues, fieldInfo, type Allowed, type FieldInfo } from './field'
import { experimentSchema } from './schema'

type Schema = z.core.$ZodType

/** A schema, then whatever it wraps in order to be optional or to have a default. */
function layers(schema: Schema): Schema[] {
  const { def } = schema._zod
  return 'innerType' in def ? [schema, ...layers(def.innerType as Schema)] : [schema]
}

function alternatives(schema: Schema): Schema[] {
  const core = layers(schema).at(-1) as Schema
  return core instanceof z.ZodUnion ? core.options.flatMap(alternatives) : [core]
}

function child(schema: Schema, key: PropertyKey): Schema | undefined {
  for (const option of alternatives(schema)) {
    if (option instanceof z.ZodObject && Object.hasOwn(option.shape, key)) return option.shape[key as string]
    if (typeof key !== 'number') continue
    if (option instanceof z.ZodArray) return option.element
    if (option instanceof z.ZodTuple) return option.def.items[key]
  }
  return undefined
}

function schemaAt(path: readonly PropertyKey[]): Schema | undefined {
  return path.reduce<Schema | undefined>((schema, key) => schema && child(schema, key), experimentSchema)
}

/** The keys that the table at this path may have. List entries are numbered from 0. */
export function keysAt(path: readonly PropertyKey[]): string[] {
  const schema = schemaAt(path)
  const tables = schema ? alternatives(schema).filter((option) => option instanceof z.ZodObject) : []
  return tables.flatMap((table) => Object.keys(table.shape))
}

/** What may stand at this path. A `value` is one number, word or switch. */
export function formsAt(path: readonly PropertyKey[]): ('list' | 'pair' | 'table' | 'value')[] {
  const schema = schemaAt(path)
  return (schema ? alternatives(schema) : []).map((option) => {
    if (option instanceof z.ZodArray) return 'list'
    if (option instanceof z.ZodTuple) return 'pair'
    return option instanceof z.ZodObject ? 'table' : 'value'
  })
}

export function allowedAt(path: readonly PropertyKey[]): Allowed | undefined {
  const schema = schemaAt(path)
  return (
    schema &&
    layers(schema)
      .map((layer) => allowedValues.get(layer))
      .find(Boolean)
  )
}

export interface Field extends FieldInfo, Partial<Allowed> {
  /** Dotted, such as `model.theta`. */
  key: string
  default?: unknown
  choices?: string[]
  /** Whether the value is always a list. */
  list: boolean
}

/** Every documented key under a path, in the schema's order. */
export function listFields(path: readonly (string | number)[] = []): Field[] {
  return keysAt(path).flatMap((name) => {
    const here = [...path, name]
    const schema = schemaAt(here) as Schema
    const info = fieldInfo.get(schema)
    if (!info) return listFields(here)
    const core = layers(schema).at(-1)
    const item = core instanceof z.ZodArray ? core.element : core
    return {
      ...info,
      ...allowedAt(here),
      key: here.join('.'),
      default: z.safeParse(schema, undefined).data,
      choices: item instanceof z.ZodEnum ? item.options.map(String) : undefined,
      list: core instanceof z.ZodArray,
    }
  })
}
