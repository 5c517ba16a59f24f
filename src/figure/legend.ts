import { distinctBy } from '../engine/collections'
import type { LegendEntry, Mark } from './figure'
import { joined } from './scene'
import { CHARCOAL, SYMBOLS } from './style'

/** Past this many, or with longer labels, methods and variants are listed apart rather than in every combination. */
const MOST_COMBINATIONS = 4
const LONGEST_COMBINATION = 30

/** The keys of the legend entries that a mark can be under: its name's, its variant's, and its own. */
export function keysOf({ name, variant }: Mark): string[] {
  return variant ? [name.key, variant.key, `${name.key} ${variant.key}`] : [name.key]
}

export function labelOf({ name, variant, label }: Mark): string {
  return label ?? joined(name, variant)?.label ?? ''
}

export function isHidden(mark: Mark, hidden: string[]): boolean {
  return keysOf(mark).some((key) => hidden.includes(key))
}

function swatchOf(mark: Mark): LegendEntry['swatch'] {
  if (mark.kind !== 'line') return mark.kind === 'dots' ? 'dots' : 'line'
  if (mark.unjoined) return 'dots'
  if (mark.style.symbol) return 'symbols'
  return mark.filled ? 'area' : mark.error ? 'band' : 'line'
}

type Entry = Omit<LegendEntry, 'hidden'>

function distinct(entries: Entry[]): Entry[] {
  return distinctBy(entries, ({ keys, label }) => `${keys.at(-1)} ${label}`)
}

function entryOf(mark: Mark, label: string, keys: string[]): Entry {
  return { label, keys, style: mark.style, swatch: swatchOf(mark) }
}

/** The look of a name, without the colour or the symbol of any one variant. */
function nameEntry(mark: Mark): Entry {
  const entry = entryOf(mark, mark.name.label, [mark.name.key])
  const symbol = hasVariantSymbol(mark) ? SYMBOLS[0] : mark.style.symbol
  return mark.tinted ? { ...entry, style: { ...mark.style, colour: CHARCOAL, shade: 0, symbol } } : entry
}

const hasVariantSymbol = ({ style }: Mark) => SYMBOLS.some((symbol) => symbol === style.symbol)

/** The colour and the symbol of a variant, without the dashes of any one theory. */
function variantEntries(mark: Mark, symbolic: Mark[]): Entry[] {
  const { symbol, shade } = symbolic.find(({ variant }) => variant?.key === mark.variant?.key)?.style ?? {}
  const style = { colour: mark.style.colour, shade, dash: [], width: symbol ? 1.4 : 2.5, symbol }
  return mark.variant ? [{ label: mark.variant.label, keys: [mark.variant.key], style, swatch: 'line' }] : []
}

export function legendOf(marks: Mark[], hidden: string[]): LegendEntry[] {
  const combined = distinct(marks.map((mark) => entryOf(mark, labelOf(mark), keysOf(mark))))
  const tinted = marks.filter((mark) => mark.tinted)
  const symbolic = tinted.filter((mark) => hasVariantSymbol(mark) && !hidden.includes(mark.name.key))
  const apart = distinct([
    ...marks.map(nameEntry),
    ...[...tinted, ...marks].flatMap((mark) => variantEntries(mark, symbolic)),
    ...marks.flatMap((mark) => (mark.label ? entryOf(mark, mark.label, keysOf(mark)) : [])),
  ])
  const curves = combined.filter(({ keys }) => keys.length > 1)
  const isBrief =
    curves.length <= MOST_COMBINATIONS && curves.every(({ label }) => label.length <= LONGEST_COMBINATION)
  return (isBrief ? combined : apart).map((one) => ({
    ...one,
    hidden: one.keys.some((key) => hidden.includes(key)),
  }))
}

/** A chart's `hidden` after a click on this entry. */
export function toggled(entry: LegendEntry, hidden: string[] = []): string[] | undefined {
  const next = entry.hidden
    ? hidden.filter((key) => !entry.keys.includes(key))
    : [...hidden, ...entry.keys.slice(-1)]
  return next.length > 0 ? next : undefined
}
