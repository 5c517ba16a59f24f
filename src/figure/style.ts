import type { LineStyleName } from '../engine/experiment/charts'

export type Theme = 'light' | 'dark'

export type Colour = Record<Theme, string>

/** Those that tell variants apart, in their order. */
export const SYMBOLS = ['circle', 'square', 'up', 'down', 'pentagon', 'left', 'right', 'star'] as const

export type SymbolName = (typeof SYMBOLS)[number] | 'diamond' | 'cross' | 'bound'

export interface Style {
  colour: Colour
  /** Pales or deepens the colour: from −1, the ground, through 0 to 1, the ink. */
  shade?: number
  /** Lengths in pixels of the window; none for a solid line. */
  dash: number[]
  width: number
  opacity?: number
  /** What is simulated is drawn as this open symbol. Theory has none, and is a line. */
  symbol?: SymbolName
}

export const INK: Colour = { light: '#000000', dark: '#ffffff' }
const GROUND: Colour = { light: '#ffffff', dark: '#16181d' }
export const CHARCOAL: Colour = { light: '#222222', dark: '#e4e4e4' }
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

export const EXACT_STYLE: Style = { colour: CHARCOAL, dash: [], width: 1.5 }

export const GUIDE_STYLE: Style = { colour: GREY, dash: [], width: 0.8 }

export const SCHEDULE_STYLES: Style[] = [[], ...LAW_DASHES].map((dash) => ({ colour: GREY, dash, width: 1 }))

/** What a user can choose for a curve. */
export const LINE_STYLES: Record<LineStyleName, number[]> = {
  solid: [],
  dashed: [8, 4.5],
  dotted: [1.8, 2.4],
  'dash-dot': [8, 3, 1.5, 3],
}

/** From cold to hot. Each is lighter than the last, so the order survives in grey and for every eye. */
const COLOUR_MAP: Record<Theme, string[]> = {
  light: ['#10248c', '#7020a8', '#b62d84', '#dc5846', '#d98c00'],
  dark: ['#426cfa', '#b070f8', '#f272b4', '#ff9e78', '#f5dc50'],
}

function mixed(from: string, to: string, part: number): string {
  const channel = (hex: string, at: number) => parseInt(hex.slice(at, at + 2), 16)
  const channels = [1, 3, 5].map((at) => (1 - part) * channel(from, at) + part * channel(to, at))
  return `#${channels.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`
}

/** The colour of one of `count` variants in order. */
export function orderedColour(index: number, count: number): Colour {
  const along = (stops: string[]) => {
    const place = ((stops.length - 1) * index) / Math.max(1, count - 1)
    const below = Math.min(stops.length - 2, Math.floor(place))
    return mixed(stops[below], stops[below + 1], place - below)
  }
  return { light: along(COLOUR_MAP.light), dark: along(COLOUR_MAP.dark) }
}

/** Shades for `count` trajectories, from pale to deep. One of a pair keeps the plain colour. */
export function shadeOf(index: number, count: number): number {
  if (count <= 2) return 0.35 * index
  return Math.min(0.9, 0.3 * (count - 1)) * (index / (count - 1) - 0.52)
}

export function colourOf({ colour, shade = 0 }: Pick<Style, 'colour' | 'shade'>, theme: Theme): string {
  // A colour is lost sooner in a dark ground than in a light one.
  const part = shade < 0 && theme === 'dark' ? -0.75 * shade : Math.abs(shade)
  return mixed(colour[theme], (shade < 0 ? GROUND : INK)[theme], part)
}
