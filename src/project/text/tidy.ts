import { InputError } from '../../engine/input-error'
import { FILE_LIMITS } from '../limits'

export type TextFormat = 'toml' | 'json'

const MINUS = '\\-\u2010-\u2014\u2212\ufe63\uff0d'
const DIGITS = String.raw`\d[\d_]*`
const NUMBER = String.raw`[+${MINUS}]?(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][+${MINUS}]?${DIGITS})?`
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g

/** Finds the next thing of note. A string is matched by its opening alone, which keeps the search linear. */
const tokens = (format: TextFormat) =>
  new RegExp(
    [
      `(?<quote>${format === 'toml' ? `"""|'''|"|'` : '"|/\\*'})`,
      `(?<comment>${format === 'toml' ? '#' : '//'}[^\n]*)`,
      '(?<typeset>[“„”][^“”\n]{0,2000}[“”]|[‘’][^‘’\n]{0,2000}’)',
      `(?<number>${NUMBER})`,
      String.raw`(?<word>[\p{L}_][\p{L}\w-]*)`,
      String.raw`(?<space>[^\S\n\t ]|${INVISIBLE.source})`,
      String.raw`[[\]{},]`,
    ].join('|'),
    'gu',
  )

export function errorAt(text: string, offset: number, message: string): InputError {
  const before = text.slice(0, offset).split('\n')
  const start = offset - Math.min(60, (before.at(-1) as string).length)
  const line = text.slice(start, offset + 40).split('\n')[0]
  const shown = line.replace(/\p{Cc}/gu, ' ').trim()
  return new InputError(`Line ${before.length}${shown && ` (${shown})`}: ${message}`)
}

/** Where the string or block comment that opens at `from` ends. */
function closing(text: string, from: number, opening: string): number {
  const close = opening === '/*' ? '*/' : opening
  for (let at = from; at < text.length; at++) {
    if (text[at] === '\\' && opening[0] === '"') at++
    else if (text[at] === '\n' && opening.length === 1) return at
    else if (text.startsWith(close, at)) {
      // A long string may end in quotes of its own.
      while (opening.length === 3 && text[at + 3] === close[0]) at++
      return at + close.length
    }
  }
  return text.length
}

/** `+.5`, `5.` and `1_000` as both formats allow them. Leading zeros and stray underscores stay wrong. */
function plainNumber(number: string): string {
  return number
    .replace(new RegExp(`[${MINUS}]`, 'g'), '-')
    .replace(/(?<=\d)_(?=\d)/g, '')
    .replace(/^\+/, '')
    .replace(/(?<!\d)\./, '0.')
    .replace(/\.(?!\d)/, '.0')
}

interface Level {
  list: boolean
  /** The key that it is the value of, unless it is an entry of a list. */
  key?: string
  commas: number
  spacedCommas: number
  /** The first comma with whole numbers hard against both sides. */
  doubtful?: { offset: number; text: string }
}

function commaError(text: string, offset: number, written: string, inList: boolean): InputError {
  const remedies = [
    `write ${written.replace(',', '.')} if it is a decimal comma`,
    ...(/^\D?[1-9]\d{0,2},\d{3}$/.test(written)
      ? [`${written.replace(',', '')} if it separates thousands`]
      : []),
    ...(inList ? [`${written.replace(',', ', ')} with a space if these are two numbers`] : []),
  ]
  return errorAt(text, offset, `the comma in ${written} is ambiguous: ${remedies.join(', or ')}.`)
}

/** `[0,3, 0,5]` may be two numbers, and in TOML, which people type, `[1,5]` may be one. `[1,2,4]` is three. */
function isAmbiguous({ key, commas, spacedCommas, doubtful }: Level, format: TextFormat): boolean {
  if (!doubtful) return false
  if (spacedCommas > 0) return true
  if (format === 'json' || commas > 1 || key === undefined) return false
  // A range has two ends, and a count has no decimals.
  if (/_range$/i.test(key)) return false
  return !/^(spins|trajectories|points)$/i.test(key) || /^\d{1,3},\d{3}$/.test(doubtful.text)
}

/** Text that was copied from Markdown together with its code fence. */
function withoutFence(text: string): string {
  const opening = /^\s*```\w*$/m.exec(text.slice(0, 100))
  const fenced = opening?.index === 0 && text.trimEnd().endsWith('\n```')
  return fenced
    ? text
        .replace(/```\w*/, '')
        .trimEnd()
        .slice(0, -3)
    : text
}

/**
 * Rewrites what people type, and what word processors make of it, as strict TOML or JSON with the same
 * lines. Throws where that would take a guess.
 */
export function tidy(source: string, format: TextFormat): string {
  // DOS editors end a file with Ctrl-Z.
  const text = withoutFence(source.replace(/\r\n?/g, '\n').replace(/\cZ$/, ''))
  const pattern = tokens(format)
  const levels: Level[] = []
  const pieces: string[] = []
  let copied = 0
  let word: string | undefined
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { 0: token, index, groups = {} } = match
    const level = levels.at(-1)
    const after = text.slice(pattern.lastIndex, pattern.lastIndex + 40)
    let replacement: string | undefined
    if (groups.quote) pattern.lastIndex = closing(text, pattern.lastIndex, token)
    else if (groups.comment) replacement = ''
    else if (groups.typeset) replacement = JSON.stringify(token.slice(1, -1))
    else if (groups.space) replacement = token.replace(INVISIBLE, '') && ' '
    else if (groups.word) word = token
    else if (groups.number) {
      replacement = plainNumber(token)
      const fraction = /^,\d+(?![\d._])/.exec(after)?.[0]
      if (fraction && (!level?.list || fraction.match(/^,0\d/))) {
        throw commaError(text, index, token + fraction, false)
      }
      if (fraction && level && /^-?\d+$/.test(replacement))
        level.doubtful ??= { offset: index, text: token + fraction }
      if (/^([^\S\n]|['’.])\d{3}(?!\d)/.test(after)) {
        throw errorAt(text, index, 'write a number without separators, as 1000000, 1_000_000 or 1e6.')
      }
    } else if (token === ',') {
      if (level) level.commas++
      if (level && /^\s+[^\s\]]/.test(after)) level.spacedCommas++
    } else if (token === '[' || token === '{') {
      levels.push({
        list: token === '[',
        key: level?.list ? undefined : (word ?? ''),
        commas: 0,
        spacedCommas: 0,
      })
      if (levels.length > FILE_LIMITS.nesting) {
        throw errorAt(text, index, `the nesting is deeper than the limit of ${FILE_LIMITS.nesting} levels.`)
      }
    } else if (levels.pop() && level?.doubtful && isAmbiguous(level, format)) {
      throw commaError(text, level.doubtful.offset, level.doubtful.text, true)
    }
    if (replacement !== undefined && replacement !== token) {
      pieces.push(text.slice(copied, index), replacement)
      copied = pattern.lastIndex
    }
  }
  return pieces.join('') + text.slice(copied)
}
