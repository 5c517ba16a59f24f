// The manual as Help has it. build/manual.mts makes it from docs/.

/** A page of docs/, perhaps with the anchor of a heading, as in `window.md#the-queue`. */
export type Place = string

/** A heading, with what stands between it and the next. */
export interface Section {
  place: Place
  title: string
  depth: number
  html: string
  /** Its words, for the search. */
  text: string
}

export interface Page {
  file: string
  title: string
  sections: Section[]
}

export interface Manual {
  index: Page
  parts: { title: string; pages: Page[] }[]
}

export const INDEX = 'README.md'

/** As GitHub makes it, so that a link works both there and in Help. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd} _-]/gu, '')
    .replaceAll(' ', '-')
}

export const pagesOf = ({ index, parts }: Manual): Page[] => [index, ...parts.flatMap(({ pages }) => pages)]
