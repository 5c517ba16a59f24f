// Renders the pages of docs/ for the window's Help, which imports them as `virtual:manual`.
import { Marked, type Token, type TokenizerAndRendererExtension, type Tokens } from 'marked'
import { readFileSync } from 'node:fs'
import type { Plugin } from 'vite'
import { anchorOf, INDEX, type Manual, type Page } from '../src/renderer/help/manual'

const MODULE = 'virtual:manual'
const escaped = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)

/** GitHub's $…$ and $$…$$. The window typesets them, since KaTeX's HTML has styles that the security policy forbids. */
const math: TokenizerAndRendererExtension = {
  name: 'math',
  level: 'inline',
  start: (source) => source.indexOf('$'),
  tokenizer(source) {
    const [raw, display, inline] = /^\$\$([^$]+)\$\$|^\$(?!\s)([^$]+)(?<!\s)\$/.exec(source) ?? []
    return raw ? { type: 'math', raw, tex: display ?? inline, display: Boolean(display) } : undefined
  },
  renderer: ({ tex, display }) => `<span class="math${display ? ' display' : ''}">${escaped(tex)}</span>`,
}

const isPage = (href: string) => /^([\w-]+\.md)?(#|$)/.test(href)

function markdownFor(file: string): Marked {
  return new Marked({
    extensions: [math],
    renderer: {
      // A long list of columns may wrap at its commas.
      codespan: ({ text }) => `<code>${escaped(text).replaceAll(',', ',<wbr>')}</code>`,
      // Help shows only the manual. The web gets its address to copy, and a file of the source just its name.
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens)
        if (isPage(href)) return `<a href="${escaped(href.startsWith('#') ? file + href : href)}">${text}</a>`
        const isAddressHidden = /^https?:/.test(href) && text !== href
        return isAddressHidden ? `${text} <span class="hint">(${escaped(href)})</span>` : text
      },
    },
  })
}

/** The words of some Markdown, without its mathematics. */
function wordsOf(tokens: Token[]): string {
  const pieces = tokens.map((token) => {
    if (token.type === 'table') {
      const cells: Tokens.TableCell[] = [token.header, ...token.rows].flat()
      return cells.map((cell) => wordsOf(cell.tokens)).join(' ')
    }
    if (token.type === 'list') return token.items.map((item: Token) => wordsOf([item])).join(' ')
    if (token.type === 'html') return ''
    if ('tokens' in token && token.tokens) return wordsOf(token.tokens)
    if (token.type === 'math') return '…'
    return 'text' in token ? token.text : ' '
  })
  return pieces.join('').replace(/\s+/g, ' ')
}

function underHeadings(tokens: Token[]): [Tokens.Heading, ...Token[]][] {
  const starts = tokens.flatMap(({ type }, i) => (type === 'heading' ? [i] : []))
  return starts.map((start, i) => [
    tokens[start] as Tokens.Heading,
    ...tokens.slice(start + 1, starts[i + 1]),
  ])
}

export function renderPage(file: string, source: string): Page {
  const markdown = markdownFor(file)
  const sections = underHeadings(markdown.lexer(source)).map(([heading, ...body]) => {
    const title = wordsOf([heading])
    const html = markdown.parser([heading, ...body])
    return {
      place: `${file}#${anchorOf(title)}`,
      title,
      depth: heading.depth,
      html,
      text: wordsOf(body).trim(),
    }
  })
  return { file, title: sections[0].title, sections }
}

/** The pages that the index lists, in its parts. */
export function readManual(): Manual {
  const read = (file: string) => renderPage(file, readFileSync(`docs/${file}`, 'utf8'))
  const index = read(INDEX)
  const parts = index.sections.slice(1).map(({ title, html }) => ({
    title,
    pages: [...html.matchAll(/<li><a href="(.*?)"/g)].map(([, file]) => read(file)),
  }))
  return { index, parts }
}

export function manual(): Plugin {
  return {
    name: 'manual',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load(id) {
      if (id !== `\0${MODULE}`) return undefined
      const json = JSON.stringify(readManual())
      for (const fileName of new Set(json.match(/(?<=<img src=\\")images\/[\w-]+\.png/g)))
        this.emitFile({ type: 'asset', fileName, source: readFileSync(`docs/${fileName}`) })
      return `export default ${json}`
    },
  }
}
