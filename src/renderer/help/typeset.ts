import katex from 'katex'
import 'katex/dist/katex.min.css'

/** Builds nodes and never parses HTML, so it needs no inline styles that the security policy would block. */
export function typeset(element: HTMLElement): void {
  for (const math of element.querySelectorAll<HTMLElement>('.math'))
    katex.render(math.textContent ?? '', math, { displayMode: math.classList.contains('display') })
}
