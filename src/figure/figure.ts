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
}

interface Named {
  /** What it is, such as a method. */
  name: Name
  /** Which of several: a sweep point, a quantity, an experiment. */
  variant?: Name
  style: Style
  /** A guide to the eye, which the axes do not stretch to hold. */
  guide?: boolean
}

export interface Line extends Named {
  kind: 'line'
  /** Ascending, unless `winding`. */
  x: Float64Array
  y: Float64Array
  /** The half-width of a band around y. */
  error?: Float64Array
  winding?: boolean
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
  swatch: 'line' | 'band' | 'area' | 'dots'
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
  /** Those that are not hidden, from back to front. */
  marks: Mark[]
  legend: LegendEntry[]
  tables: Table[]
  notes: string[]
  /** Set if there is nothing to draw: why, and what to do about it. */
  missing?: string
}
