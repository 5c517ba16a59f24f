import type { LegendEntry, Mark } from './figure'
import { joined } from './scene'

/** Past this many, methods and variants are listed apart rather than in every combination. */
const MOST_COMBINATIONS = 5

function keysOf({ name, variant }: Mark): string[] {
  return variant ? [name.key, variant.key, `${name.key} ${variant.key}`] : [name.key]
}

export function isHidden(mark: Mark, hidden: string[]): boolean {
  return keysOf(mark).some((key) => hidden.includes(key))
}

function swatchOf(mark: Mark): LegendEntry['swatch'] {
  if (mark.kind !== 'line') return mark.kind === 'dots' ? 'dots' : 'line'
  return mark.filled ? 'area' : mark.error ? 'band' : 'line'
}

type Entry = Omit<LegendEntry, 'hidden'>

function distinct(entries: Entry[]): Entry[] {
  const byKey = new Map<string | undefined, Entry>()
  for (const entry of entries) if (!byKey.has(entry.keys.at(-1))) byKey.set(entry.keys.at(-1), entry)
  return [...byKey.values()]
}

export function legendOf(marks: Mark[], hidden: string[]): LegendEntry[] {
  const entry = (mark: Mark, label: string, keys: string[], style = mark.style) => ({
    label,
    keys,
    style,
    swatch: swatchOf(mark),
  })
  const combined = distinct(
    marks.map((mark) => entry(mark, joined(mark.name, mark.variant)?.label ?? '', keysOf(mark))),
  )
  const apart = distinct([
    ...marks.map((mark) =>
      entry(mark, mark.name.label, [mark.name.key], mark.variant && { ...mark.style, shade: 0 }),
    ),
    ...marks.flatMap((mark) => (mark.variant ? [entry(mark, mark.variant.label, [mark.variant.key])] : [])),
  ])
  return (combined.length <= MOST_COMBINATIONS ? combined : apart).map((one) => ({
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
