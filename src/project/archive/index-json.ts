// project.json mirrors the Project, with {"$array": NAME} for each array and {"$number": "NaN"} for each
// number that JSON cannot hold.
import { InputError } from '../../engine/input-error'
import { FILE_LIMITS } from '../limits'
import { pacer } from '../pace'
import { isStoredArray, type StoredArray } from './npy'
import { Damage } from './zip-format'

/** Levels of the project that an array's name leaves out. */
const UNNAMED = new Set(['result', 'series', 'columns', 'ensemble'])
/** The depth of a sweep point. Above it each item has a line, and the event loop has its turns. */
const POINT_DEPTH = 5

export interface Encoded {
  json: Buffer[]
  arrays: [name: string, array: StoredArray][]
}

function nameOf(parent: string, key: string, value: unknown): string {
  if (UNNAMED.has(key)) return parent
  const method = typeof value === 'object' && value !== null && 'columns' in value && 'method' in value
  return `${parent}/${method ? value.method : key}`
}

const fieldsOf = (value: object) => Object.entries(value).filter(([, item]) => item !== undefined)
const isBranch = (value: unknown): value is object => typeof value === 'object' && value !== null

export async function encodeIndex(root: object): Promise<Encoded> {
  const { json, arrays }: Encoded = { json: [], arrays: [] }
  const pace = pacer()

  function inline(value: unknown, name: string): string {
    if (Object.is(value, -0)) return '-0.0'
    if (typeof value === 'number' && !Number.isFinite(value)) return `{"$number": "${value}"}`
    if (!isBranch(value)) return JSON.stringify(value)
    if (isStoredArray(value)) {
      arrays.push([name.slice(1), value])
      return `{"$array": "${name.slice(1)}"}`
    }
    const list = Array.isArray(value)
    const items = fieldsOf(value).map(
      ([key, item]) => (list ? '' : `${JSON.stringify(key)}: `) + inline(item, nameOf(name, key, item)),
    )
    return list ? `[${items.join(', ')}]` : `{${items.join(', ')}}`
  }

  async function indented(before: string, value: unknown, name: string, depth: number): Promise<void> {
    if (depth === POINT_DEPTH || !isBranch(value) || !Object.values(value).some(isBranch)) {
      json.push(Buffer.from(before + inline(value, name)))
      return pace()
    }
    const list = Array.isArray(value)
    const margin = `\n${'  '.repeat(depth)}`
    let separator = before + (list ? '[' : '{')
    for (const [key, item] of fieldsOf(value)) {
      const label = list ? '' : `${JSON.stringify(key)}: `
      await indented(`${separator}${margin}  ${label}`, item, nameOf(name, key, item), depth + 1)
      separator = ','
    }
    json.push(Buffer.from(margin + (list ? ']' : '}')))
  }

  await indented('', root, '', 0)
  return { json, arrays }
}

/** Parses project.json, after measuring its nesting, which the parser would spend memory on. */
export async function parseIndex(chunks: AsyncIterable<Buffer>): Promise<unknown> {
  const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\{}')
  const whole: Buffer[] = []
  let [depth, deepest, quoted, escaped] = [0, 0, false, false]
  for await (const chunk of chunks) {
    whole.push(chunk)
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i]
      if (escaped) escaped = false
      else if (byte === QUOTE) quoted = !quoted
      else if (quoted) escaped = byte === BACKSLASH
      // Brackets differ from braces by one bit.
      else if ((byte | 32) === OPEN) deepest = Math.max(deepest, ++depth)
      else if ((byte | 32) === CLOSE) depth--
    }
  }
  if (deepest > FILE_LIMITS.nesting) {
    throw new InputError(
      `project.json has ${deepest} levels of nesting, but the limit is ${FILE_LIMITS.nesting}.`,
    )
  }
  try {
    return JSON.parse(Buffer.concat(whole).toString())
  } catch {
    throw new Damage('project.json is not JSON')
  }
}

/** Replaces, in place, the references in a parsed project.json by what they stand for. */
export async function resolveReferences(root: object, arrays: Map<string, StoredArray>): Promise<void> {
  const pace = pacer()
  const pending = [root]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const branch = next as Record<string, unknown>
    for (const [key, item] of Object.entries(branch)) {
      if (!isBranch(item)) continue
      if ('$number' in item && typeof item.$number === 'string') branch[key] = Number(item.$number)
      else if ('$array' in item && typeof item.$array === 'string') {
        branch[key] = arrays.get(item.$array)
        if (!branch[key])
          throw new Damage(`the array ${JSON.stringify(item.$array.slice(0, 100))} is missing`)
      } else pending.push(item)
    }
    await pace()
  }
}
