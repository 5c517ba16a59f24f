import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser'
import { parse, TomlError } from 'smol-toml'
import { InputError } from '../../engine/input-error'
import { FILE_LIMITS } from '../limits'
import type { TextFormat } from './tidy'

export const TOO_DEEP = `The nesting is deeper than the limit of ${FILE_LIMITS.nesting} levels.`

/** How to keep a backslash, as LaTeX needs. */
export const KEEP_BACKSLASHES: Record<TextFormat, string> = {
  toml: "put the text in 'single quotes', which keep every backslash",
  json: 'double each backslash',
}

const FORMS: Record<TextFormat, string> = {
  toml: 'key = value, with the key in plain letters, text in quotes',
  json: '"key": value, with text in double quotes',
}
const VALUES =
  'a list as [1, 2], and a finite number as 0.98 or 1e6, with no decimal comma, separators, formula or unit'

export interface Source {
  text: string
  format: TextFormat
  /** What messages call a text that has no lines to point to, such as an option's. */
  name?: string
}

/** The start of a message, such as "Line 4 (theta = 1,5)". */
export function placeOf({ text, name }: Source, offset: number): string {
  const before = text.slice(0, offset).split('\n')
  const start = offset - Math.min(60, (before.at(-1) as string).length)
  const line = text.slice(start, offset + 40).split('\n')[0]
  const shown = line.replace(/\p{Cc}/gu, ' ').trim()
  return `${name ?? `Line ${before.length}`}${shown && ` (${shown})`}`
}

function syntaxError(source: Source, offset: number, cause: string): InputError {
  const { format } = source
  const remedy = /escape|unicode/.test(cause)
    ? `For LaTeX or a Windows path, ${KEEP_BACKSLASHES[format]}.`
    : `Write ${FORMS[format]}, ${VALUES}.`
  return new InputError(
    `${placeOf(source, offset)}: this is not valid ${format.toUpperCase()}: ${cause}. ${remedy}`,
  )
}

function givenTwice(source: Source, offset: number): InputError {
  return new InputError(`${placeOf(source, offset)}: this key or table is given twice. Keep one.`)
}

function parseToml(source: Source): unknown {
  try {
    return parse(source.text, { integersAsBigInt: 'asNeeded', maxDepth: FILE_LIMITS.nesting })
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    const above = source.text.split('\n', error.line - 1)
    const offset = above.reduce((sum, { length }) => sum + length + 1, error.column - 1)
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '')
    if (/nested/.test(cause)) throw new InputError(TOO_DEEP)
    throw /redefine/.test(cause) ? givenTwice(source, offset) : syntaxError(source, offset, cause)
  }
}

function valueOf(node: Node, source: Source): unknown {
  const children = node.children ?? []
  if (node.type === 'array') return children.map((child) => valueOf(child, source))
  if (node.type !== 'object') return node.value
  const fields = new Map<string, unknown>()
  for (const [key, value] of children.map((property) => property.children ?? [])) {
    if (fields.has(key.value)) throw givenTwice(source, key.offset)
    fields.set(key.value, valueOf(value, source))
  }
  return Object.fromEntries(fields)
}

/** Comments and trailing commas are allowed, as they are in TOML. */
function parseJson(source: Source): unknown {
  const errors: ParseError[] = []
  try {
    const tree = parseTree(source.text, errors, { allowTrailingComma: true })
    if (tree && errors.length === 0) return valueOf(tree, source)
  } catch (error) {
    // The parser has no limit on depth, and runs out of stack.
    throw error instanceof RangeError ? new InputError(TOO_DEEP) : error
  }
  const [{ error, offset }] = errors
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&')
  throw syntaxError(source, offset, cause.toLowerCase())
}

/** Throws an `InputError` that names the line and the remedy. */
export function parseText(source: Source): unknown {
  return source.format === 'toml' ? parseToml(source) : parseJson(source)
}
