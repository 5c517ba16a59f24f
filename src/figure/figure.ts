import type { Caution, Warning } from '../engine/measure/warning'
import type { Style } from './style'

export type Interval = [low: number, high: number]

export interface Axis {
  label: string
  log: boolean
  /** Absent if the axis is to fit the data. */
  range?: Interval
  /** Whether a linear axis that fits the data must reach zero. */
  fromZero?: boolean
  /** Whether only whole numbers make sense as ticks. */
  whole?: boolean
}

/** Part of a mark's name. `key` is what a chart's `hidden` lists. */
export interface Name {
  key: string
  label: string
  /** The values that place a variant along the colour map, the most significant first. */
  order?: number[]
}

interface Named {
  /** What it is, such as a method. */
  name: Name
  /** Which of several: a sweep point, a quantity, an experiment. */
  variant?: Name
  /** The user's label for this one curve, in place of both. */
  label?: string
  style: Style
  /** Whether its colour is its variant's. */
  tinted?: boolean
  /** A result for the caption, such as a fitted rate. */
  finding?: string
  /** A guide to the eye, of which the axes stretch to hold only a peak. */
  guide?: boolean
}

export interface Line extends Named {
  kind: 'line'
  /** Ascending, unless `winding`. */
  x: Float64Array
  y: Float64Array
  /** Half the length of an error bar, or half the width of a theory's band. */
  error?: Float64Array
  /** The amplitude of an oscillation about y that the samples don't resolve. Its envelope is drawn. */
  radius?: Float64Array
  /** Drawn as dots, because what lies between the samples is unknown. */
  unjoined?: boolean
  /** A path in the plane, in the order of time. */
  winding?: boolean
  /** Whether arrows show the direction of that path. */
  directed?: boolean
  /** Whether y belongs to the right-hand axis. */
  onRight?: boolean
  /** Shaded down to zero, as a histogram is. */
  filled?: boolean
}

export interface Dots extends Named {
  kind: 'dots'
  x: Float64Array
  y: Float64Array
  /** The ends of error bars. */
  low?: Float64Array
  high?: Float64Array
}

/** Straight lines across the whole chart, at these values of one axis. */
export interface Rules extends Named {
  kind: 'rules'
  axis: 'x' | 'y'
  at: number[]
}

export type Mark = Line | Dots | Rules

export interface LegendEntry {
  label: string
  style: Style
  swatch: 'line' | 'band' | 'area' | 'symbols' | 'dots'
  /** Any of these hides it. The last is its own. */
  keys: string[]
  hidden: boolean
}

export interface Table {
  caption: string
  columns: string[]
  rows: string[][]
}

/** What a chart shows, in the units of the data. The window and every export draw from this. */
export interface Figure {
  /** A few words for a tab or a file name. */
  name: string
  heading: string
  x: Axis
  y: Axis
  right?: Axis
  /** Those that are not hidden, from back to front. */
  marks: Mark[]
  legend: LegendEntry[]
  tables: Table[]
  /** For the window and the terminal. They may give advice. */
  notes: string[]
  /** Changes that would let it show more. */
  tips: Warning[]
  /** On its numbers. */
  warnings: Caution[]
  /** The main ones that all its curves share, each as "θ = 0.9". */
  parameters: string[]
  /** What its error bars and bands mean. */
  key: string[]
  /** What else its caption must say. */
  remarks: string[]
  /** Set if its result is stale or unfinished. An export is marked with it. */
  status?: string
  /** Whether the sweep no longer has any of the points that were chosen for it. */
  pointsLost: boolean
  /** Set if there is nothing to draw: why, and what to do about it. */
  missing?: Warning
}

/** Several figures as the panels of one, in reading order. */
export interface Sheet {
  heading: string
  columns: number
  /** `title` follows the panel's letter, and says what sets it apart. */
  panels: { figure: Figure; title: string }[]
}
