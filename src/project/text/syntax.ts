import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser'
import { parse, TomlError } from 'smol-toml'
import { errorAt } from './tidy'

/** What the user probably meant by a line that is not TOML. */
function hint(line: string, column: number): string {
  if (/^\s*[\w.]+\s*:/.test(line)) return ' Write key = value.'
  if (/\d,\d|=\s*,\d/.test(line)) return ' Write a decimal point, not a decimal comma.'
  if (/\d\s*(\^|\*|[×x]\s*10)/.test(line)) return ' Write a power of ten as 1e6.'
  if (/^[+-]?(nan|inf)/i.test(line.slice(column - 1))) return ' Numbers must be finite.'
  return /[=[,]\s*$/.test(line.slice(0, column - 1)) && /^\p{L}/u.test(line.slice(column - 1))
    ? ' Put text in quotes.'
    : ''
}

export function parseToml(text: string): unknown {
  try {
    return parse(text, { integersAsBigInt: 'asNeeded' })
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    const lines = text.split('\n', error.line)
    const line = lines.pop() ?? ''
    const offset = lines.reduce((sum, { length }) => sum + length + 1, error.column - 1)
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '')
    const message = /redefine/.test(cause)
      ? 'this key or table is given twice. Keep one.'
      : `this is not valid TOML: ${cause}.${hint(line, error.column)}`
    throw errorAt(text, offset, message)
  }
}

function valueOf(node: Node, text: string): unknown {
  const children = node.children ?? []
  if (node.type === 'array') return children.map((child) => valueOf(child, text))
  if (node.type !== 'object') return node.value
  const fields = new Map<string, unknown>()
  for (const [key, value] of children.map((property) => property.children ?? [])) {
    if (fields.has(key.value)) throw errorAt(text, key.offset, 'this key is given twice. Keep one.')
    fields.set(key.value, valueOf(value, text))
  }
  return Object.fromEntries(fields)
}

/** Comments and trailing commas are allowed, as they are in TOML. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = []
  const tree = parseTree(text, errors, { allowTrailingComma: true })
  if (tree && errors.length === 0) return valueOf(tree, text)
  const [{ error, offset }] = errors
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  const finite = /^-?(nan|inf)/i.test(text.slice(offset, offset + 4)) ? ' Numbers must be finite.' : ''
  throw errorAt(text, offset, `this is not valid JSON: ${cause}.${finite}`)
}
