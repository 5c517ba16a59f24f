import MiniSearch from 'minisearch'
import type { Page, Place } from './manual'

export interface Hit {
  place: Place
  title: string
  page: string
  excerpt: string
  /** Finds the words that matched. */
  pattern: RegExp
}

const MOST_HITS = 30

const wordsIn = (text: string) => text.match(/[\p{L}\p{N}]+/gu) ?? []

function excerptOf(text: string, pattern: RegExp): string {
  const from = text.lastIndexOf(' ', text.search(pattern) - 25) + 1
  return (from > 0 ? '… ' : '') + text.slice(from, from + 160)
}

/** A search for the sections that have all the words of a query, the best first. */
export function searchIn(pages: Page[]): (query: string) => Hit[] {
  const sections = pages.flatMap((page) => page.sections.map((one) => ({ ...one, page: page.title })))
  const index = new MiniSearch({
    fields: ['title', 'text'],
    tokenize: wordsIn,
    searchOptions: { combineWith: 'AND', prefix: (word) => word.length > 1, boost: { title: 5 } },
  })
  index.addAll(sections.map((section, id) => ({ ...section, id })))
  return (query) => {
    const exact = index.search(query)
    const found = exact.length > 0 ? exact : index.search(query, { fuzzy: 0.2 })
    return found.slice(0, MOST_HITS).map(({ id, terms }) => {
      const { place, title, page, text } = sections[id]
      const pattern = RegExp(`(?<![\\p{L}\\p{N}])(${terms.join('|')})(?![\\p{L}\\p{N}])`, 'giu')
      return { place, title, page, excerpt: excerptOf(text, pattern), pattern }
    })
  }
}
