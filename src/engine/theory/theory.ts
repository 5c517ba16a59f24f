import type { Point } from '../experiment/point'
import { valueAt } from '../experiment/schedule'
import type { Series } from '../result'
import type { AnyEquations } from './equations'
import type { Conditions } from './oscillator'
import type { Recording, Sample } from './recording'

/** A deterministic method. */
export interface Theory {
  /** Sentences on how the point lies outside the method's range; false for a condition that is met. */
  caveats?(point: Point): (string | false)[]
  at(point: Point): AnyEquations | ClosedForm | OwnSolver
}

/** A solution that can be written down. */
export interface ClosedForm {
  at(now: Conditions): Sample & { c1: number }
  /** A number that |C₁| does not exceed between two times. It lets the search for an escape skip them. */
  boundC1(from: number, to: number): number
  /** The period with which C₁ oscillates, if it does. */
  period?: number
}

/** For a method whose state is not the hierarchy of correlations. */
export interface OwnSolver {
  solver(recording: Recording, saved: Series['checkpoint']): Solver
}

/** A theory being solved at one point. It can be left between any two calls of `advance`. */
export interface Solver {
  /** Saves one sample, or takes one step. Returns its work, in correlations taken through a step. */
  advance(): number
  /** The t that has been reached. */
  time(): number
  describe(): Pick<Series, 'notes' | 'provenance' | 'escapeTime'>
  checkpoint?(): Series['checkpoint']
}

/** θ for the methods that follow no schedule. */
export const fixedTheta = (point: Point): number => valueAt(point.theta, 0)

export const shown = (value: number): number => Number(value.toPrecision(4))

export function needsSlowSpins({ delta }: Point): string | false {
  return (
    delta > 0.1 &&
    `δ = ${shown(delta)} is outside this method’s range, δ ≤ 0.1. Its error grows in proportion to δ.`
  )
}

export function needsCriticalPoint(point: Point): string | false {
  const theta = fixedTheta(point)
  return (
    (theta < 0.95 || theta > 1.05) && `θ = ${shown(theta)} is outside this method’s range, 0.95 ≤ θ ≤ 1.05.`
  )
}

export function needsSmallStart(size: number): string | false {
  return (
    size > 0.5 &&
    `The start is ${shown(size)} from x = C₁ = 0, which is outside this method’s range: it keeps only cubic terms, and needs at most 0.5.`
  )
}
