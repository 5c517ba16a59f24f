import type { Point } from '../experiment/point'
import type { Words } from '../experiment/words'
import type { Warning } from '../measure/warning'
import type { ParameterName, ParameterValues } from '../model/parameters'

/** The setting up of one sweep point. */
export interface Setup {
  /** With the choices so far. */
  readonly point: Point
  /** Where it stands in the measurement's own sweep, from −1 to 1. It is 0 without one. */
  place: number
  /** The time that one thread should spend on it. */
  seconds: number
  isGiven(name: ParameterName): boolean
  /**
   * Takes those of these values that the user has not given. Round them first: few digits read well, and hide the
   * last bits of the elementary functions, which differ between runtimes.
   */
  choose(values: Partial<ParameterValues>): void
}

/** How a measurement sets up its run. The number of trajectories then follows from `scatter`. */
export interface Planner {
  /** Why the question has no answer here, and what would give it one. */
  obstacle?(point: Point, words: Words): string | undefined
  /** How many points its own sweep has here. */
  sweepSize?(point: Point): number
  setUp(setup: Setup): void
  /** The relative error of the answer, times the root of the number of trajectories. */
  scatter(point: Point): number
  /** What is known before the run to limit the answer. */
  caveat?(point: Point): Warning | undefined
}

/** The relative error that a plan aims at. */
export const AIM = 0.012

export const WELLS_IN_NOISE =
  'the wells lie within the noise of so small a ring. Lower θ, or take more spins.'
