import metrics from '../font/widths.json'
import { typeset } from '../typeset'

/** A stretch of text in one face and size, placed relative to the start of its line. */
export interface Glyphs {
  text: string
  italic: boolean
  size: number
  along: number
  /** Below the baseline. */
  drop: number
}

export interface Lettering {
  glyphs: Glyphs[]
  width: number
}

export interface Text extends Lettering {
  /** The start of the baseline. */
  x: number
  y: number
  /** Reading upwards. */
  turned?: boolean
}

/** An italic letter leans into whatever follows it by this many ems. */
export const ITALIC_LEAN = 0.04

const SCRIPT = {
  sub: { size: 0.72, drop: 0.2 },
  super: { size: 0.72, drop: -0.38 },
  none: { size: 1, drop: 0 },
}

/** In ems. A character that the font lacks is given a whole one. */
function advance(character: string, italic: boolean): number {
  const { characters, widths } = metrics[italic ? 'italic' : 'regular']
  return (widths[characters.indexOf(character)] ?? 1000) / 1000
}

export function inFont(character: string): boolean {
  return metrics.regular.characters.includes(character)
}

/** For a format that has no other font to fall back on. */
export function unsetWarning(texts: Lettering[], format: string): string | undefined {
  const characters = texts.flatMap(({ glyphs }) => glyphs.flatMap(({ text }) => [...text]))
  const lacking = [...new Set(characters)].filter((character) => !inFont(character))
  if (lacking.length === 0) return undefined
  const listed = lacking.slice(0, 12).join(' ') + (lacking.length > 12 ? ' …' : '')
  return `The ${format} cannot show ${listed}, which its font lacks. Change the title or label, or export SVG.`
}

/** XML can hold neither control characters nor halves of surrogate pairs. */
export function printable(label: string): string {
  return label.normalize().replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\s]+/gu, ' ')
}

export function letter(label: string, size: number): Lettering {
  let width = 0
  const glyphs = typeset(printable(label)).map(({ text, italic, script }): Glyphs => {
    const place = SCRIPT[script ?? 'none']
    const along = width
    for (const character of text) width += advance(character, italic) * place.size * size
    if (italic) width += ITALIC_LEAN * place.size * size
    return { text, italic, size: place.size * size, along, drop: place.drop * size }
  })
  return { glyphs, width }
}

/** Breaks a label between words, but not at an equals sign, into at most `most` lines, and cuts short whatever still does not fit. */
export function wrap(label: string, size: number, width: number, most: number): Lettering[] {
  const fits = (text: string) => letter(text, size).width <= width
  const lines: string[] = []
  for (const word of label.trim().split(/(?<![=\s])\s+(?![=\s])/)) {
    const longer = `${lines.at(-1)} ${word}`
    if (lines.length > 0 && (lines.length === most || fits(longer))) lines[lines.length - 1] = longer
    else lines.push(word)
  }
  return lines.map((line) => {
    if (fits(line)) return letter(line, size)
    const kept = [...line].slice(0, Math.ceil((4 * width) / size))
    while (kept.length > 0 && !fits(`${kept.join('')}…`)) kept.pop()
    return letter(`${kept.join('')}…`, size)
  })
}
