// project.json mirrors the Project, with a reference for each array and {"$number": "NaN"} for each number
// that JSON cannot hold.
import { InputError } from '../../engine/input-error'
import { FILE_LIMITS } from '../limits'
import { pacer } from '../pace'
import { isBranch } from './array-reader'
import type { ArrayWriter } from './array-writer'
import { isStoredArray } from './npy'
import { Damage } from './zip-format'

export const INDEX = 'project.json'

/** Levels of the project that an array's name leaves out. */
const UNNAMED = new Set(['result', 'series', 'columns', 'ensemble'])
/** The depth of a sweep point. Above it each item has a line, and the event loop has its turns. */
const POINT_DEPTH = 5

function nameOf(parent: string, key: string, value: unknown): string {
  if (UNNAMED.has(key)) return parent
  const method = isBranch(value) && value.columns && value.method
  return `${parent}/${method || key}`
}

const fieldsOf = (value: object) => Object.entries(value).filter(([, item]) => item !== undefined)

export async function encodeIndex(root: object, arrays: ArrayWriter): Promise<Buffer[]> {
  const json: Buffer[] = []
  const pace = pacer()

  function inline(value: unknown, name: string): string {
    if (Object.is(value, -0)) return '-0.0'
    if (typeof value === 'number' && !Number.isFinite(value)) return `{"$number": "${value}"}`
    if (!isBranch(value)) return JSON.stringify(value)
    if (isStoredArray(value)) return arrays.add(name.slice(1), value)
    if (Array.isArray(value))
      return `[${value.map((item, i) => inline(item, nameOf(name, `${i}`, item))).join(', ')}]`
    const fields = []
    for (const key of Object.keys(value)) {
      const item = value[key]
      if (item !== undefined) fields.push(`${JSON.stringify(key)}: ${inline(item, nameOf(name, key, item))}`)
    }
    return `{${fields.join(', ')}}`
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
  return json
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
    // Notepad begins a file with a byte order mark.
    return JSON.parse(
      Buffer.concat(whole.splice(0))
        .toString()
        .replace(/^\uFEFF/, ''),
    )
  } catch {
    throw new Damage('project.json is not JSON')
  }
}
