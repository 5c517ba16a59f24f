/** In the order in which the keys first occur. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key)?.push(item)
  }
  return [...groups.values()]
}

/** The first item with each key. */
export function distinctBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] {
  return groupedBy(items, keyOf).map(([first]) => first)
}

/** At most `most` of the indices below `count`, evenly spread from the first to the last. */
export function evenIndices(count: number, most: number): number[] {
  const length = Math.min(count, most)
  return Array.from({ length }, (_, i) => (length === 1 ? 0 : Math.round((i * (count - 1)) / (length - 1))))
}

export function spreadEvenly<Item>(items: Item[], most: number): Item[] {
  return evenIndices(items.length, most).map((index) => items[index])
}
