// What the panels of one figure have in common: their letters, one legend, and one set of remarks.
import { METHOD_NAMES } from '../engine/model/methods'
import type { Figure, LegendEntry } from './figure'

export function panelLetter(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + index)
}

/** "a–c, e" for the panels 0, 1, 2 and 4. */
function letters(panels: number[]): string {
  const inner = (panel: number) => panels.includes(panel - 1) && panels.includes(panel + 1)
  const parts = panels.map((panel) => (inner(panel) ? '–' : panelLetter(panel)))
  return parts.join(', ').replace(/(, –)+, /g, '–')
}

/** Each distinct item of the panels once, with the panels that have it. */
function gathered<Item>(
  lists: Item[][],
  identity: (item: Item) => string,
): { item: Item; panels: number[] }[] {
  const found = new Map<string, { item: Item; panels: number[] }>()
  lists.forEach((items, panel) => {
    for (const item of items) {
      const { panels = [] } = found.get(identity(item)) ?? {}
      found.set(identity(item), { item, panels: [...new Set([...panels, panel])] })
    }
  })
  return [...found.values()]
}

const lookOf = ({ style, swatch }: LegendEntry) =>
  JSON.stringify([
    style.colour.light,
    style.shade ?? 0,
    style.dash,
    swatch === 'dots' && (style.corners ?? 0),
  ])

/** The entries of all panels. One whose label or look means something else in another panel names its own. */
export function sharedLegend(figures: Figure[]): LegendEntry[] {
  const shown = figures.map(({ legend }) => legend.filter(({ hidden }) => !hidden))
  const entries = gathered(shown, (entry) => `${entry.label} ${lookOf(entry)}`)
  const rank = ({ keys }: LegendEntry) => {
    const method = METHOD_NAMES.findIndex((name) => name === keys[0])
    return method < 0 ? METHOD_NAMES.length : method
  }
  if (figures.length > 1) entries.sort((a, b) => rank(a.item) - rank(b.item))
  return entries.map(({ item, panels }) => {
    const ambiguous = entries.some(
      (other) =>
        `${other.panels}` !== `${panels}` &&
        (other.item.label === item.label || lookOf(other.item) === lookOf(item)),
    )
    return ambiguous ? { ...item, label: `${item.label} (${letters(panels)})` } : item
  })
}

export function sharedRemarks(remarks: string[][]): string[] {
  return gathered(remarks, (remark) => remark).map(({ item, panels }) =>
    panels.length < remarks.length ? `(${letters(panels)}) ${item}` : item,
  )
}
