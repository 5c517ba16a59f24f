import type { Experiment } from './experiment/schema'
import type { Layout } from './layout'
import type { GatheredTotals } from './measure/gathered'
import type { Periods } from './measure/periods/gatherer'
import type { Warning } from './measure/warning'
import type { MethodName } from './model/methods'
import type { ColumnName, MeasuredName } from './model/observables'
import type { SweepValues } from './model/parameters'
import type { SolverCheckpoint } from './theory/checkpoint'

/** A row-major table. */
export interface Matrix<Data extends Float64Array | Uint8Array = Float64Array> {
  rows: number
  columns: number
  data: Data
}

export function matrix(rows: number, columns: number, fill = 0): Matrix {
  const data = new Float64Array(rows * columns)
  // Pages that are never written take no memory.
  return { rows, columns, data: fill === 0 ? data : data.fill(fill) }
}

export function rowOf(table: Matrix, row: number): Float64Array {
  return table.data.subarray(row * table.columns, (row + 1) * table.columns)
}

/** One value for each sample time. NaN marks a time that was not reached or a value that is undefined. */
export type Columns = Partial<Record<ColumnName, Float64Array>>

/** Cₙ for n = 1, 2, … along each row, with a row for each time. */
export interface Profile {
  t: Float64Array
  c: Matrix
  sem?: Matrix
}

/** Single trajectories, one to a row, with a column for each time. NaN where not yet computed. */
export interface Paths {
  t: Float64Array
  x: Matrix
  v: Matrix
  c1: Matrix
  /** Snapshots and groups have it only if the force varies. */
  work?: Matrix
}

export const POWERS = ['x_squared', 'v_squared', 'c1_squared', 'x_fourth'] as const

export type PowerName = (typeof POWERS)[number]

/**
 * Sums over independent groups of trajectories, one group to a row. Divide by `count` for their means.
 * A power has several parts, to be added, each with a row for every group. See ensemble/powers.ts for when they are absent.
 */
export interface Groups extends Paths, Partial<Record<PowerName, Matrix>> {
  count: Matrix
}

/** The first passage of |C₁| over the threshold, with one entry for each trajectory. */
export interface Escapes {
  threshold: number
  /** NaN unless the trajectory escaped. */
  time: Float64Array
  /** +1 or −1; 0 if it reached the end without escaping; NaN if it is not finished. */
  well: Float64Array
}

/** A stretch of the first trajectory's chain through time. `x` is NaN in rows not yet computed. */
export interface Strip {
  t: Float64Array
  x: Float64Array
  c1: Float64Array
  bonds: number
  /** Set if the walls are not the trajectory's own, but those of a short ring that its x drives. */
  driven?: boolean
  /** A row for each time. Bond i is a wall if bit i % 8 of byte ⌊i / 8⌋ is set. */
  walls: Matrix<Uint8Array>
}

/** Exact sums by name, with two numbers for each entry: see ensemble/sums.ts. */
export type Sums = Record<string, Float64Array>

/** What one unit of work adds to the sums at each sample: see ensemble/moments.ts. */
export type UnitPath = Record<string, Float64Array>

/** Sums of what is gathered along whole trajectories. Each table has all of it, and errors come from their rows. */
export interface Totals {
  /** A row for each stretch of the run, in order of time. */
  blocks: Matrix
  /** A row for each independent group of trajectories. */
  groups: Matrix
}

/** One unit's share of `Totals.blocks`, for each thing that is gathered. */
export type UnitTables = Record<string, Float64Array>

/** A unit of work that is under way. What it has added is kept, so that it can be taken out again. */
export interface BegunUnit {
  unit: number
  /** How many of its samples are in the sums. */
  samples: number
  /** Absent if a file of format 1 began the unit. */
  path?: UnitPath
  profile?: Float64Array
  /** What it had gathered by this time. That joins the exact totals only when the unit ends. */
  gathered?: { time: number; tables: UnitTables }
}

/** The time between samples is cut into `parts`, and x is read every `stride` of those. A segment has `length` values. */
export interface SpectrumPlan {
  parts: number
  stride: number
  length: number
}

/** How a point is simulated. With the point, it fixes every number of the result. */
export interface Plan {
  algorithm: string
  /** Every revision of that kernel that took part, the latest last. */
  revisions: number[]
  /** The longest step, or 0 for none. */
  step: number
  /** Whatever else the kernel is set up with. */
  settings?: Record<string, number>
  spectrum?: SpectrumPlan
  /** From 2 it gathers a drive's periods and the switches under way, as version 0.2 did not, and from 3 those of each well. */
  gathering?: number
  /** The ensemble's size after each extension, which fixes how trajectories are put into batches. */
  rounds: number[]
}

/** What a simulation needs in order to be resumed, extended or merged. Only the engine reads it. */
export interface EnsembleCheckpoint {
  plan: Plan
  /** Finished units of work, as sorted half-open ranges. */
  done: [from: number, to: number][]
  begun: BegunUnit[]
  sums: Sums
  profileSums?: Sums
  /** Of the finished units: see ensemble/totals.ts. */
  totals?: Sums
}

/** What a simulation yields beyond its columns. */
export interface Ensemble extends GatheredTotals {
  /** How many trajectories have reached the end. */
  finished: number
  /** False under `multispin`, where only batches are independent. */
  independent: boolean
  /** The first `stochastic.keep` trajectories at every sample. */
  kept?: Paths & { c2: Matrix } & Partial<Record<MeasuredName, Matrix>>
  /** Many trajectories at the few times of `stochastic.snapshots`, for histograms and the entropy. */
  snapshots: Paths
  groups: Groups
  escapes?: Escapes
  /**
   * Under the reactive flux, all that is recorded: the well, ±1, that each trajectory reached, or NaN until it has.
   * They come in pairs, of which the first set out towards the positive well.
   */
  fates?: Float64Array
  strip: Strip
  /** Absent from the copies that the window is sent. */
  checkpoint?: EnsembleCheckpoint
  /** Those copies have the checkpoint's plan alone. */
  plan?: Plan
}

export type Provenance = Record<string, string | number>

/** What one method gave at one sweep point. */
export interface Series {
  method: MethodName
  state: 'complete' | 'partial' | 'failed'
  /** Why it failed. */
  error?: string
  columns: Columns
  /** The causes of its warnings, for whoever reads the file. Up to version 0.3 a theory had only these. */
  notes: string[]
  /** What a theory found as it was solved. Read them through `methodWarnings`, which has a simulation's too. */
  warnings?: Warning[]
  /** How it was computed: algorithm, step, tolerance, cutoff. */
  provenance: Provenance
  profile?: Profile
  /** Of a theory. An ensemble has them among its totals. */
  periods?: Periods & { sums: Float64Array }
  ensemble?: Ensemble
  /** A theory's first passage of |C₁| over the threshold, or NaN if there is none. Absent until that is known. */
  escapeTime?: number
  /** Where an unfinished theory goes on from. */
  checkpoint?: SolverCheckpoint
}

export interface PointResult {
  /** The swept parameters' values here. */
  values: SweepValues
  t: Float64Array
  /** In the order of `experiment.methods`. A method that has not begun is absent. */
  series: Series[]
}

/** Share `index` of `count`, counting from 1. */
export interface Shard {
  index: number
  count: number
}

export function sameShard(a: Shard | undefined, b: Shard | undefined): boolean {
  return a?.index === b?.index && a?.count === b?.count
}

export interface Result {
  /** The experiment that made these numbers, with its seed. */
  experiment: Experiment
  /** `partial` was stopped or is still running; `failed` ran to the end, but some series failed. */
  state: 'complete' | 'partial' | 'failed'
  shard?: Shard
  points: PointResult[]
  provenance: {
    /** The version of Glauber Lab that last worked on it. */
    version: string
    /** Every version that took part, the oldest first. */
    versions: string[]
    /** ISO 8601. */
    started: string
    /** Wall time, summed over every sitting. */
    seconds: number
    workers: number
  }
}

/** One experiment of a project. Its result is stale if `fingerprint` tells its two experiments apart. */
export interface Entry {
  id: string
  experiment: Experiment
  result?: Result
}

export interface Project {
  experiments: Entry[]
  /** Its multi-panel figure. */
  layout?: Layout
  /** What its file held besides, which a save puts back. Only src/project reads it. */
  extras?: object
}

/** An ensemble as the window needs it. */
export function withoutSums({ checkpoint, ...ensemble }: Ensemble): Ensemble {
  return checkpoint ? { ...ensemble, plan: checkpoint.plan } : ensemble
}
