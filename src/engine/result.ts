import type { ColumnName } from './model/observables'
import type { SweepValues } from './model/parameters'
import type { Experiment } from './experiment/schema'
import type { MethodName } from './model/methods'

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
}

/** Sums over independent groups of trajectories, one group to a row. Divide by `count` for their means. */
export interface Groups extends Paths {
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
  /** A row for each time. Bond i is a wall if bit i % 8 of byte ⌊i / 8⌋ is set. */
  walls: Matrix<Uint8Array>
}

/** What a simulation needs in order to be resumed, extended or merged. Only the engine reads it. */
export interface Ledger {
  algorithm: string
  step: number
  /** The ensemble's size after each extension, which fixes how `multispin` forms its batches. */
  rounds: number[]
  /** Finished units of work, as sorted half-open ranges. */
  done: [from: number, to: number][]
  /** Units under way, with how many of their samples are in the sums. */
  partial: [unit: number, samples: number][]
  sums: Matrix
  profileSums?: Matrix
}

/** What a simulation yields beyond its columns. */
export interface Ensemble {
  /** How many trajectories have reached the end. */
  finished: number
  /** False under `multispin`, where only batches are independent. */
  independent: boolean
  /** The first `stochastic.keep` trajectories at every sample. */
  kept?: Paths & { c2: Matrix }
  /** Many trajectories at the few times of `stochastic.snapshots`, for histograms and the entropy. */
  snapshots: Paths
  groups: Groups
  escapes?: Escapes
  strip: Strip
  /** Absent from the copies that the window is sent. */
  ledger?: Ledger
}

export type Provenance = Record<string, string | number>

/** What one method gave at one sweep point. */
export interface Series {
  method: MethodName
  state: 'complete' | 'partial' | 'failed'
  /** Why it failed. */
  error?: string
  columns: Columns
  /** Remarks for the user, such as a method being outside its range. */
  notes: string[]
  /** How it was computed: algorithm, step, tolerance, cutoff. */
  provenance: Provenance
  profile?: Profile
  ensemble?: Ensemble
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
    version: string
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
}
