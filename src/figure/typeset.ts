import { PLAIN, SUPER } from '../engine/print'

/** A stretch of a label in one face. */
export interface Span {
  text: string
  italic: boolean
  script?: 'sub' | 'super'
}

const SUB = '₀₁₂₃₄₅₆₇₈₉₋ₙ'

/** A symbol of the model that stands alone and is no panel's letter, or a small Greek letter that is not part of a word. */
const SYMBOL =
  /(?<![A-Za-zÀ-ÖØ-öø-ɏ’']|^\((?=.\) ))(?:[xvtrnhkNCRPVHTEFLQUW]|(?<!\d|(?<!P)\()f)(?![A-Za-zÀ-ÖØ-öø-ɏ])|(?<![Ά-ώ]{2})[α-ω](?![Ά-ώ]{2})/y

/**
 * Labels are plain Unicode, such as "x − C₁". This finds their italics and their scripts. There is no
 * markup, so nothing that a user types can be taken for any.
 */
export function typeset(label: string): Span[] {
  const spans: Span[] = []
  let at = 0
  for (const character of label) {
    const script = SUB.includes(character) ? 'sub' : SUPER.includes(character) ? 'super' : undefined
    const text = script ? PLAIN[(script === 'sub' ? SUB : SUPER).indexOf(character)] : character
    SYMBOL.lastIndex = at
    const italic = script ? text === 'n' : SYMBOL.test(label)
    const last = spans.at(-1)
    if (last && last.italic === italic && last.script === script) last.text += text
    else spans.push({ text, italic, script })
    at += character.length
  }
  return spans
}
