// What the user probably meant by text that is not TOML or JSON.
import { formatNumber } from '../../engine/experiment/field'
import { keyMeantBy } from '../../engine/experiment/explain'
import type { TextFormat } from './tidy'

/** How to keep a backslash, as LaTeX needs. */
export const KEEP_BACKSLASHES: Record<TextFormat, string> = {
  toml: "put the text in 'single quotes', which keep every backslash",
  json: 'double each backslash',
}

function commaHint([, whole, fraction]: string[]): string {
  if (fraction.includes(',') || /\./.test(whole + fraction)) return SEPARATORS
  const thousands = /^-?[1-9]\d{0,2}$/.test(whole) && /^\d{3}$/.test(fraction)
  const other = thousands ? `, or ${whole}${fraction} if it separates thousands` : ''
  return `Write ${whole || 0}.${fraction} if it is a decimal comma${other}.`
}

const SEPARATORS = 'Write a number without separators, as 1000000, 1_000_000 or 1e6.'

/** `[100 200]` lacks commas, but `[1 000]` is one number. */
function spacesHint([, numbers]: string[]): string {
  if (/\s0\d/.test(numbers)) return SEPARATORS
  return `Put commas between the entries of a list: [${numbers
    .trim()
    .split(/[\s;]+/)
    .join(', ')}].`
}

/** The value of a product such as 2*pi, 1/2 or 3×10^6. NaN for anything harder. */
function productValue(formula: string): number {
  const plain = formula
    .replace(/\s/g, '')
    .replace(/\*\*/g, '^')
    .replace(/[×x·]/g, '*')
    .replace(/^([\d.]+)(?=pi|π)/i, '$1*')
  return plain.split(/(?=[*/])/).reduce((product, part) => {
    const [base, power = 1, ...more] = part
      .replace(/^[*/]/, '')
      .split('^')
      .map((word) => (/^(pi|π)$/i.test(word) ? Math.PI : Number(word || NaN)))
    const factor = more.length > 0 || (base < 0 && power !== 1) ? NaN : base ** power
    return part.startsWith('/') ? product / factor : product * factor
  }, 1)
}

function formulaHint([, formula]: string[]): string {
  const value = productValue(formula)
  const shown = Number.isFinite(value) ? ` as ${formatNumber(Number(value.toPrecision(15)))}` : ' as a number'
  return `Formulas are not worked out. Write ${formula.trim()}${shown}.`
}

type Hint = string | ((match: string[]) => string)

/** The first that matches is given. Each sees the text around the error, with its strings emptied. */
const HINTS: [RegExp, Hint][] = [
  [/[=:[,]\s*[+-]?(nan|inf)/i, 'Numbers must be finite.'],
  [
    /(-?[\d.]+)[dD]([+-]?\d+)\b/,
    ([, digits, power]) => `Write the exponent with an e, as ${digits}e${power}.`,
  ],
  [
    /\d\s*:\s*-?\d|\b(linspace|logspace|a?range)\(/,
    'Write the values as a list, or in a sweep give from, to and count.',
  ],
  [
    /[=:[,]\s*([^=:[\]{},]*?(?:[\d)]\s*[*/^×·+]\s*[-\d(*pπ]|\d\s*x\s*10|pi\b|π|[\d)]\s*-\s*\d|\w\()[^\]{},]*)/,
    formulaHint,
  ],
  [/\[(\s*-?\d[\d.e+-]*(?:[\s;]+-?\d[\d.e+-]*)+\s*)\]/i, spacesHint],
  [/\d[ '’]\d{3}(?!\d)|\d\.\d{3}\.\d{3}/, SEPARATORS],
  [/[=:]\s*(-?[\d.]*),(\d[\d.]*(?:e-?\d+)?(?:,\d{3})*)/i, commaHint],
  [/(-?\d+),(0\d+(?:,000)*)/, commaHint],
  [/[=:]\s*(True|False|TRUE|FALSE)\b/, ([, word]) => `Write ${word.toLowerCase()} in lower case.`],
  [/[=:]\s*None\b|=\s*null\b/, 'To give no value, leave the key out.'],
  [/=\s*\(/, 'Put a list in square brackets.'],
  [/;\s*$/, 'Leave out the semicolon.'],
  [/[=:]\s*-?[\d.]+ +[a-z%!]/i, 'Write the number alone, with no unit or remark.'],
]

const JSON_HINTS: [RegExp, Hint][] = [[/(^|[{,:[])\s*'/, 'Put keys and text in double quotes.']]

const TOML_HINTS: [RegExp, Hint][] = [
  [/^\s*(%|\/\/|;|!)/, 'Start a comment with #.'],
  [/^\s*[\w.]+\s*:/, 'Write key = value.'],
  [
    /^\s*([^\s="]*[^\s -~][^\s=]*)\s*=/,
    ([, key]) => `Write the key in plain letters${keyMeantBy(key) ? `, as in ${keyMeantBy(key)}` : ''}.`,
  ],
  // Words that are no formula or special value, such as a title.
  [
    /^\s*[\w.]+\s*=\s*\[?\s*(?!(?:true|false|none|null|nan|inf|infinity|pi|np|math)\b)[a-z](?![\w]*\()/i,
    'Put text in quotes.',
  ],
]

/** A sentence for an error at this column of a line, or none. */
export function hintFor(line: string, column: number, format: TextFormat): string | undefined {
  // JSON from a program is one long line, of which only the value at the error matters.
  const key = format === 'json' ? line.lastIndexOf('":', column) + 1 : 0
  const from = Math.max(key, column - 200)
  const near = line
    .slice(from, column + 200)
    .replace(/"(?:[^"\\]|\\.)*"?|(?<!\d)'[^']*'/g, ([quote]) => quote + quote)
  const value = format === 'json' ? near.replace(/""\s*:.*/, '') : near
  for (const [pattern, hint] of [...(format === 'toml' ? TOML_HINTS : JSON_HINTS), ...HINTS]) {
    const match = pattern.exec(value)
    if (match) return typeof hint === 'string' ? hint : hint(match)
  }
  return undefined
}
