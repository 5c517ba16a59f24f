// Valid text that probably does not say what its writer meant. It is read as written, with a warning.
import { DOTTED_THOUSANDS, LATEST_TIME, thousandsWarning } from '../../engine/experiment/field'
import { allowedAt, formsAt } from '../../engine/experiment/inspect'
import { normalise, type Path } from './normalise'
import { KEEP_BACKSLASHES, parseText, placeOf, type Source } from './syntax'
import { NUMBER, QUOTED, replaceUnquoted } from './tidy'

const MOST_SLIPS = 5
/** A longer text was written by a program, and would be slow to search. */
const MOST_CHARACTERS = 200_000
/** The model's own numbers are of order 1. */
const USUAL_SIZE = 3

interface Slip {
  offset: number
  message: string
}

/** A number as it stands in the text. */
interface Numeral {
  offset: number
  written: string
}

/** The LaTeX commands that begin with a valid escape. Nobody means \b, \e or \f, so any word counts after those. */
const LATEX =
  /\\\\|\\(?:[bef][a-z]+|t(?:heta|au|imes|ilde|anh?|ext[a-z]*|frac|o)|r(?:ho|angle|ight[a-z]*|m)|n(?:u|abla|eq?))(?![a-z])/g

function* latexSlips({ text, format }: Source): Generator<Slip> {
  for (const { 0: quoted, index } of text.matchAll(QUOTED[format])) {
    const found = quoted[0] === '"' && [...quoted.matchAll(LATEX)].find(([match]) => match !== '\\\\')
    if (!found) continue
    const command = found[0].slice(0, 20)
    const reading = `${command} is read as the control character \\${command[1]} and "${command.slice(2)}"`
    yield { offset: index + found.index, message: `${reading}. If it is LaTeX, ${KEEP_BACKSLASHES[format]}.` }
  }
}

/** `100.000` for a count, or for a time unless the file gives all its numbers three decimals. */
function thousandsSlip({ offset, written }: Numeral, path: Path, padded: boolean): Slip[] {
  const range = DOTTED_THOUSANDS.test(written) ? allowedAt(path)?.range : undefined
  const isRoundTime = range?.max === LATEST_TIME && written.endsWith('00') && !padded
  return range?.integer || isRoundTime ? [{ offset, message: thousandsWarning(written) }] : []
}

/** The list as it reads if commas without a space are decimal commas. Undefined if it cannot be read so. */
function withDecimalCommas(written: string): string[] | undefined {
  const spaced = /,\s/.test(written)
  const entries = spaced ? written.split(/,\s+/) : (written.match(/[^,]+,[^,]+|[^,]+/g) as string[])
  const isDecimal = (entry: string) => /^-?\d+,\d+(e-?\d+)?$/i.test(entry)
  const sound = entries.every((entry) => isDecimal(entry) || (spaced && /^-?\d+$/.test(entry)))
  return sound && entries.some(isDecimal) ? entries.map((entry) => entry.replace(',', '.')) : undefined
}

/**
 * `[0,25,0,75]` may be two numbers. Most lists without spaces are just that, so it takes a sign: spaces after
 * some commas only, a value that comes twice, or one that is unusual while the other reading is not.
 */
function commaSlip(numerals: Numeral[], path: Path, text: string): Slip[] {
  const [first, last] = [numerals[0], numerals[numerals.length - 1]]
  const written = text.slice(first.offset, last.offset + last.written.length)
  const range = allowedAt([...path, 0])?.range
  const isPair = numerals.length === 2 && formsAt(path).includes('pair')
  const other = range && !range.integer && !isPair && withDecimalCommas(written)
  if (!other) return []
  const values = numerals.map((numeral) => Number(numeral.written))
  const isUsual = (value: number) => value >= range.min && Math.abs(value) <= USUAL_SIZE
  // Nobody writes 1,10 for 1.1, and a sweep may well go from 1 to 10.
  const odd = values.some((value) => value < range.min || (!isUsual(value) && value % 10 !== 0))
  const repeats = path[0] !== 'initial' && new Set(values).size < values.length
  if (!/,\s/.test(written) && !repeats && !(odd && other.map(Number).every(isUsual))) return []
  const list = (items: unknown[]) => `[${items.slice(0, 8).join(', ')}${items.length > 8 ? ', …' : ''}]`
  const message =
    `this is read as the ${values.length} numbers ${list(values)}. If you meant ${list(other)}, write decimal points. ` +
    'If not, put a space after every comma.'
  return [{ offset: first.offset, message }]
}

function* numberSlips({ text, format }: Source, root: Path): Generator<Slip> {
  if (!/\d,-?\d|\d\.\d{3}(?!\d)/.test(text)) return
  // To learn each number's key, the text is parsed again with a label in place of every number.
  const numerals = new Map<unknown, Numeral>()
  const labelled = replaceUnquoted(text, format, NUMBER, (written, offset) => {
    // The digits of a key, a date or 0x10 are no number.
    const end = offset + written.length
    const standsAlone =
      (format === 'json' || /[\s=,[]/.test(text[offset - 1])) && !/^[\w:-]/.test(text.charAt(end))
    if (standsAlone) numerals.set(`@${offset}`, { offset, written })
    return standsAlone ? `"@${offset}"` : written
  })
  const decimals = [...numerals.values()].flatMap(({ written }) => /\.\d+/.exec(written) ?? [])
  const padded = decimals.length > 1 && decimals.every(({ length }) => length === '.000'.length)

  function* walk(value: unknown, path: Path): Generator<Slip> {
    const numeral = numerals.get(value)
    if (numeral) yield* thousandsSlip(numeral, path, padded)
    if (typeof value !== 'object' || value === null) return
    const isList = Array.isArray(value)
    if (isList && value.length > 1 && value.every((item) => numerals.has(item)))
      yield* commaSlip(
        value.map((item) => numerals.get(item) as Numeral),
        path,
        text,
      )
    for (const [key, item] of Object.entries(value)) yield* walk(item, [...path, isList ? Number(key) : key])
  }
  yield* walk(normalise(parseText({ text: labelled, format }), root), root)
}

/** A warning for each likely slip in tidied text that parses. Its keys are those of an experiment at `root`. */
export function slipsIn(source: Source, root: Path): string[] {
  if (source.text.length > MOST_CHARACTERS) return []
  const slips = [...latexSlips(source), ...numberSlips(source, root)].sort((a, b) => a.offset - b.offset)
  const more = slips.splice(MOST_SLIPS).length
  const messages = slips.map(({ offset, message }) => `${placeOf(source, offset)}: ${message}`)
  return more > 0 ? [...messages, `… and ${more} more like these.`] : messages
}
