import type { IntegratorState } from '../numerics/integrator'
import type { Work } from './work'

/** Raise this when a change to the solvers alters their bytes. Older checkpoints are then passed over. */
export const SOLVER_VERSION = 1

/** What the solution has shown so far, from which its warnings are written. */
export interface Findings {
  /** Whether the correlations have reached the user's cutoff. */
  cutShort: boolean
  /** The size of the state when θ was last 1 or more. */
  lastHot: { t: number; size: number }
  /** The smallest such state that was then cooled. Its time is NaN until one is small enough for a warning. */
  cooled: { t: number; size: number }
}

/** What the linear noise theory has found of its own limits. Each time is NaN until it has come. */
export interface Limits {
  /** When the estimated error of the spread grew too large, and whether switches between the wells were the cause. */
  holdsUntil: number
  bySwitching: boolean
  /** The estimated share of trajectories that have left their well. */
  switched: number
  /** When the correlations came to reach round the ring. */
  ringTooShort: number
}

/** How far an integration has come. */
export interface Position {
  version: number
  /** The number of the next sample. */
  sample: number
  /** Of the clock of a periodic force. */
  tick?: number
  /** The integrator counts its time from this t. */
  origin: number
  integrator: IntegratorState
}

export interface HierarchyCheckpoint extends Position {
  basis: 'sites' | 'modes'
  y: Float64Array
  form: number
  findings: Findings & { escapeTime: number }
  work?: Work
}

export interface NoiseCheckpoint extends Position {
  y: Float64Array
  limits: Limits
  escapeTime: number
}

/** All that an unfinished integration needs in order to end with the same bytes as an unbroken one. */
export type SolverCheckpoint = HierarchyCheckpoint | NoiseCheckpoint

/** The t that an integration has reached. */
export function timeOf({ origin, integrator }: SolverCheckpoint): number {
  return origin + integrator.t
}
