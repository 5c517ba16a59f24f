/** Marks the words of a search under `root`, and gives the element that has the first of them. */
export function highlight(root?: Element | null, pattern?: RegExp): Element | undefined {
  const ranges: Range[] = []
  const walker = root && document.createTreeWalker(root, NodeFilter.SHOW_TEXT)
  while (pattern && walker?.nextNode()) {
    const node = walker.currentNode as Text
    if (node.parentElement?.closest('.math')) continue
    for (const { index, 0: word } of node.data.matchAll(pattern)) {
      const range = new Range()
      range.setStart(node, index)
      range.setEnd(node, index + word.length)
      ranges.push(range)
    }
  }
  CSS.highlights.set('found', new Highlight(...ranges))
  return ranges[0]?.startContainer.parentElement ?? undefined
}
