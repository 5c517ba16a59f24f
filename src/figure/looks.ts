// Gives marks their final looks, which depend on what else is drawn with them.
import type { Chart } from '../engine/experiment/charts'
import { isTheory, METHOD_NAMES, SIMULATION } from '../engine/model/methods'
import type { Mark, Name } from './figure'
import { keysOf } from './legend'
import { LINE_STYLES, orderedColour, type Colour, type Style } from './style'

/**
 * The line that the others are compared with is a little wider and paler, so that they show on it.
 * Any more, and it would be taken for an error band.
 */
const UNDERLAY = { dash: [], shade: -0.3, width: 2.6 }
const ALONE = { dash: [], width: 1.8 }
/** The simulation and the first theory are never dashed. */
const SOLID = { dash: [], width: 1.2 }

function byOrder({ order: a = [] }: Name, { order: b = [] }: Name): number {
  const at = a.findIndex((value, i) => value !== b[i])
  return a[at] - b[at] || 0
}

/** A colour for each variant's label, in the order of their values. None if there is only one. */
function variantColours(marks: Mark[]): Map<string, Colour> {
  const variants = new Map(marks.flatMap(({ variant }) => (variant ? [[variant.label, variant]] : [])))
  const sorted = variants.size > 1 ? [...variants.values()].sort(byOrder) : []
  return new Map(sorted.map(({ label }, index) => [label, orderedColour(index, sorted.length)]))
}

/**
 * Styles a mark among those of its chart, or of all the charts of a multi-panel figure.
 * Where there are variants they take the colours, and the methods keep their line styles.
 */
export function styleAmong(charts: Mark[][], hidden: string[][]): (mark: Mark) => Mark {
  const company = charts.flat()
  const colours = variantColours(company)
  const lines = company.filter((mark) => mark.kind === 'line')
  const linesOf = (key: string) => lines.filter(({ name }) => name.key === key)
  const methods = METHOD_NAMES.filter((method) => linesOf(method).length > 0)
  const firstTheory = methods.find(isTheory)
  const reference = methods.find((method) => linesOf(method).every((line) => line.reference)) ?? methods[0]
  // A pale mean would be lost among its trajectories.
  const crowded =
    reference === SIMULATION &&
    charts.some(
      (marks, i) => !hidden[i].includes(SIMULATION) && marks.some(({ name }) => name.key === 'trajectories'),
    )
  return (mark) => {
    const colour = mark.variant && colours.get(mark.variant.label)
    const style: Style = { ...mark.style, ...(colour && { colour, shade: mark.guide ? 0.4 : 0 }) }
    const styled = { ...mark, style, tinted: colour !== undefined }
    if (styled.kind !== 'line' || styled.filled) return styled
    const { key } = mark.name
    // Two shaded bands would mix into a third colour.
    if (
      styled.error &&
      methods.some((method) => method === key && isTheory(method)) &&
      linesOf(SIMULATION).some(({ error }) => error)
    )
      styled.outlined = true
    if (key === reference) {
      styled.underlay = methods.length > 1 && !crowded
      if (!crowded) Object.assign(style, styled.underlay ? UNDERLAY : ALONE)
    } else if (key === firstTheory || key === SIMULATION) Object.assign(style, SOLID)
    return styled
  }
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
    if (!label) return
    if (level === 0) own.name = { ...own.name, label }
    else if (level === 1) own.variant = own.variant && { ...own.variant, label }
    else own.label = label
  })
  return own
}
