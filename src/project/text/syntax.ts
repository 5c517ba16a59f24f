import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser'
import { parse, TomlError } from 'smol-toml'
import { InputError } from '../../engine/input-error'
import { FILE_LIMITS } from '../limits'
import { hintFor, KEEP_BACKSLASHES } from './hints'
import type { TextFormat } from './tidy'

export const TOO_DEEP = `The nesting is deeper than the limit of ${FILE_LIMITS.nesting} levels.`

/** The start of a message, such as "Line 4 (theta = 1,5)". */
export function placeOf(text: string, offset: number): string {
  const before = text.slice(0, offset).split('\n')
  const start = offset - Math.min(60, (before.at(-1) as string).length)
  const line = text.slice(start, offset + 40).split('\n')[0]
  const shown = line.replace(/\p{Cc}/gu, ' ').trim()
  return `Line ${before.length}${shown && ` (${shown})`}`
}

function syntaxError(text: string, offset: number, format: TextFormat, cause: string): InputError {
  const start = offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0
  const hint = /escape|unicode/.test(cause)
    ? `For LaTeX or a Windows path, ${KEEP_BACKSLASHES[format]}.`
    : hintFor(text.slice(start).split('\n', 1)[0], offset - start, format)
  // The parser's own words help only where we have none.
  const problem = `this is not valid ${format.toUpperCase()}${hint ? `. ${hint}` : `: ${cause}.`}`
  return new InputError(`${placeOf(text, offset)}: ${problem}`)
}

function givenTwice(text: string, offset: number): InputError {
  return new InputError(`${placeOf(text, offset)}: this key or table is given twice. Keep one.`)
}

function parseToml(text: string): unknown {
  try {
    return parse(text, { integersAsBigInt: 'asNeeded', maxDepth: FILE_LIMITS.nesting })
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    const above = text.split('\n', error.line - 1)
    const offset = above.reduce((sum, { length }) => sum + length + 1, error.column - 1)
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '')
    if (/nested/.test(cause)) throw new InputError(TOO_DEEP)
    throw /redefine/.test(cause) ? givenTwice(text, offset) : syntaxError(text, offset, 'toml', cause)
  }
}

function valueOf(node: Node, text: string): unknown {
  const children = node.children ?? []
  if (node.type === 'array') return children.map((child) => valueOf(child, text))
  if (node.type !== 'object') return node.value
  const fields = new Map<string, unknown>()
  for (const [key, value] of children.map((property) => property.children ?? [])) {
    if (fields.has(key.value)) throw givenTwice(text, key.offset)
    fields.set(key.value, valueOf(value, text))
  }
  return Object.fromEntries(fields)
}

/** Comments and trailing commas are allowed, as they are in TOML. */
function parseJson(text: string): unknown {
  const errors: ParseError[] = []
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true })
    if (tree && errors.length === 0) return valueOf(tree, text)
  } catch (error) {
    // The parser has no limit on depth, and runs out of stack.
    throw error instanceof RangeError ? new InputError(TOO_DEEP) : error
  }
  const [{ error, offset }] = errors
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&')
  throw syntaxError(text, offset, 'json', cause.toLowerCase())
}

/** Throws an `InputError` that names the line, and if it can the remedy. */
export function parseText(text: string, format: TextFormat): unknown {
  return format === 'toml' ? parseToml(text) : parseJson(text)
}
