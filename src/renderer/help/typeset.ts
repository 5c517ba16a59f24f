import katex from 'katex'
import 'katex/dist/katex.min.css'
import type { Block } from './topics'

/** Builds nodes and never parses HTML, so it needs no inline styles that the security policy would block. */
export function typeset(element: HTMLElement, block: Block): void {
  if (typeof block !== 'string') return katex.render(block.equation, element, { displayMode: true })
  const parts = block.split(/(\$.*?\$|\*.*?\*)/).map((part, i) => {
    if (i % 2 === 0) return part
    const marked = document.createElement(part.startsWith('$') ? 'span' : 'b')
    if (part.startsWith('$')) katex.render(part.slice(1, -1), marked)
    else marked.textContent = part.slice(1, -1)
    return marked
  })
  element.replaceChildren(...parts)
}
