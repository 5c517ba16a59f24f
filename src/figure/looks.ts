// Gives marks their final looks, which depend on what else is drawn with them.
import type { Chart } from '../engine/experiment/charts'
import { isTheory, METHOD_NAMES } from '../engine/model/methods'
import type { Mark, Name } from './figure'
import { keysOf } from './legend'
import { LINE_STYLES, orderedColour, SYMBOLS } from './style'

function byOrder({ order: a = [] }: Name, { order: b = [] }: Name): number {
  const at = a.findIndex((value, i) => value !== b[i])
  return a[at] - b[at] || 0
}

/**
 * The first theory is solid. Where there are variants they take the colours and the symbols, in the order of
 * their values, and the theories keep their dashes.
 */
export function styled(marks: Mark[]): Mark[] {
  const variants = new Map(marks.flatMap(({ variant }) => (variant ? [[variant.label, variant]] : [])))
  const labels = variants.size > 1 ? [...variants.values()].sort(byOrder).map(({ label }) => label) : []
  const solid = METHOD_NAMES.find(
    (method) => isTheory(method) && marks.some(({ name }) => name.key === method),
  )
  return marks.map((mark) => {
    const style = { ...mark.style }
    if (mark.name.key === solid) style.dash = []
    if (mark.guide || mark.kind === 'rules' || (mark.kind === 'line' && mark.filled)) style.symbol = undefined
    const rank = mark.variant ? labels.indexOf(mark.variant.label) : -1
    if (rank < 0) return { ...mark, style }
    style.colour = orderedColour(rank, labels.length)
    // Symbols and dashes are deeper, so that they show on a solid line of their colour.
    style.shade = style.symbol || style.dash.length > 0 ? 0.35 : 0
    if (style.symbol === SYMBOLS[0]) style.symbol = SYMBOLS[rank % SYMBOLS.length]
    return { ...mark, style, tinted: true }
  })
}

/** A law ends where its range does. One that holds nowhere on a chart is faint, and the legend says why. */
export function outsideItsRange<One extends Mark>(mark: One): One {
  const name = { ...mark.name, label: `${mark.name.label}, outside its range` }
  return { ...mark, name, style: { ...mark.style, opacity: 0.45 } }
}

/** A mark with the colour, line style and label that the user gave to any legend entry that it is under. */
export function customised(mark: Mark, curves: Chart['curves'] = []): Mark {
  const own = { ...mark }
  // The entry for one curve comes last, and so overrides those for its method and its variant.
  keysOf(mark).forEach((key, level) => {
    const { colour, style, label } = curves.find(({ curve }) => curve === key) ?? {}
    if (colour) own.style = { ...own.style, colour: { light: colour, dark: colour }, shade: 0 }
    if (colour && level !== 1) own.tinted = false
    if (style) own.style = { ...own.style, dash: LINE_STYLES[style] }
    if (style && level !== 1 && mark.kind === 'line') own.style.symbol = undefined
    if (!label) return
    if (level === 0) own.name = { ...own.name, label }
    else if (level === 1) own.variant = own.variant && { ...own.variant, label }
    else own.label = label
  })
  return own
}
