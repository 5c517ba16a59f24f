export type Theme = 'light' | 'dark'

export type Colour = Record<Theme, string>

export interface Style {
  colour: Colour
  /** Tells variants of one colour apart: from −1, the ground, through 0 to 1, the ink. */
  shade?: number
  /** Lengths in pixels of the window; none for a solid line. */
  dash: number[]
  width: number
  opacity?: number
  /** The corners of a dot; none for a circle. */
  corners?: number
}

export const INK: Colour = { light: '#000000', dark: '#ffffff' }
const GROUND: Colour = { light: '#ffffff', dark: '#16181d' }
const CHARCOAL: Colour = { light: '#222222', dark: '#e4e4e4' }
const GREY: Colour = { light: '#777777', dark: '#9a9a9a' }

const LAW_DASHES = [
  [1.5, 2.5],
  [6, 4],
  [9, 3, 1.5, 3],
  [3, 6],
]

/** Closed forms have no hue, so that none is taken for a method. */
export function lawStyle(index: number): Style {
  return { colour: CHARCOAL, dash: LAW_DASHES[index % LAW_DASHES.length], width: 1.2 }
}

/** For an exact curve. One of several is grey, which leaves room for shades on both sides. */
export function exactStyle(shade = 0, count = 1): Style {
  return { colour: count > 1 ? GREY : CHARCOAL, shade: shade * (shade > 0 ? 2.2 : 1.1), dash: [], width: 1.5 }
}

export const GUIDE_STYLE: Style = { colour: GREY, dash: [], width: 0.8 }

/** Shades for `count` variants, from pale to deep. One of a pair keeps the plain colour. */
export function shadeOf(index: number, count: number): number {
  if (count <= 2) return 0.35 * index
  return Math.min(0.9, 0.3 * (count - 1)) * (index / (count - 1) - 0.52)
}

export function colourOf({ colour, shade = 0 }: Pick<Style, 'colour' | 'shade'>, theme: Theme): string {
  const channel = (hex: string, at: number) => parseInt(hex.slice(at, at + 2), 16)
  const towards = (shade < 0 ? GROUND : INK)[theme]
  const part = Math.abs(shade)
  const mixed = [1, 3, 5].map((at) => (1 - part) * channel(colour[theme], at) + part * channel(towards, at))
  return `#${mixed.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`
}
