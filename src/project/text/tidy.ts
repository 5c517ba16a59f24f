export type TextFormat = 'toml' | 'json'

// Each of these matches to the end if it is not closed, so that no text is searched twice. No text of an
// experiment has more than a million escapes, and without that bound the search could run out of stack.
const DOUBLE_QUOTED = /"[^"\\\n]*(?:\\[^][^"\\\n]*){0,1000000}"?/
const LONG_DOUBLE_QUOTED = /"""[^"\\]*(?:(?:\\[^]|"(?!""))[^"\\]*){0,1000000}"*/
const SINGLE_QUOTED = /'''[^]*?(?:'{3,}|$)|'[^'\n]*'?/
const BLOCK_COMMENT = /\/\*[^]*?(?:\*\/|$)/

const anyOf = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join('|'), 'g')

/** Strings, and whatever else must be left as it is. */
export const QUOTED = {
  toml: anyOf(LONG_DOUBLE_QUOTED, DOUBLE_QUOTED, SINGLE_QUOTED),
  json: anyOf(DOUBLE_QUOTED, BLOCK_COMMENT),
}
const COMMENT = { toml: /#[^\n]*/, json: /\/\/[^\n]*/ }

const CURLY_QUOTED = /[“„”][^“”\n]{0,2000}[“”]|[‘’][^‘’\n]{0,2000}’/
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/
const ODD_SPACE = /[^\S\n\t ]/
const MINUS = '\\-\u2010-\u2014\u2212\ufe63\uff0d'
const DIGITS = String.raw`\d[\d_]*`
/** Not the end of a key such as x0, nor the +2 of 1+2, which would lose its sign and give 12. */
export const NUMBER = new RegExp(
  String.raw`(?<![\w.])[+${MINUS}]?(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][+${MINUS}]?${DIGITS})?`,
)

/** Replaces the matches of `pattern` that lie outside strings. */
export function replaceUnquoted(
  text: string,
  format: TextFormat,
  pattern: RegExp,
  replace: (match: string, offset: number) => string,
): string {
  const either = new RegExp(`(${QUOTED[format].source})|${pattern.source}`, 'g')
  return text.replace(either, (match, quoted, offset) => quoted ?? replace(match, offset))
}

function plainPunctuation(match: string): string {
  if (CURLY_QUOTED.exec(match)?.index === 0) return JSON.stringify(match.slice(1, -1))
  return /^\s$/.test(match) && !INVISIBLE.test(match) ? ' ' : ''
}

/** `+.5`, `5.` and `1_000` as both formats allow them. Leading zeros and stray underscores stay wrong. */
function plainNumber(number: string): string {
  return number
    .replace(/[^\w.+]/g, '-')
    .replace(/(?<=\d)_(?=\d)|^\+/g, '')
    .replace(/(?<!\d)\./, '0.')
    .replace(/\.(?!\d)/, '.0')
}

/** Text that was copied from Markdown together with its code fence. */
function withoutFence(text: string): string {
  const fenced = /^\s*```\w*\n/.test(text) && text.trimEnd().endsWith('\n```')
  return fenced
    ? text
        .replace(/```\w*/, '')
        .trimEnd()
        .slice(0, -3)
    : text
}

/**
 * Rewrites what people type, and what word processors make of it, as strict TOML or JSON with the same
 * lines and no line comments. It never guesses, and valid text keeps its meaning.
 */
export function tidy(source: string, format: TextFormat): string {
  // DOS editors end a file with Ctrl-Z.
  const text = withoutFence(source.replace(/\r\n?/g, '\n').replace(/\cZ$/, ''))
  const punctuation = anyOf(COMMENT[format], CURLY_QUOTED, INVISIBLE, ODD_SPACE)
  return replaceUnquoted(
    replaceUnquoted(text, format, punctuation, plainPunctuation),
    format,
    NUMBER,
    plainNumber,
  )
}
