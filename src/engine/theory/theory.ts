import type { Point } from '../experiment/point'
import { valueAt } from '../experiment/schedule'
import type { Remedy, Warning } from '../measure/warning'
import { symbolOf } from '../model/parameters'
import type { Series } from '../result'
import { rounded } from '../rounding'
import type { AnyEquations } from './equations'
import type { Conditions } from './oscillator'
import type { Recording, Sample } from './recording'

/** A deterministic method. */
export interface Theory {
  /** How the point lies outside the method's range; false for a condition that is met. */
  caveats?(point: Point): (Warning | false)[]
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
  describe(): Pick<Series, 'provenance' | 'escapeTime'> & { warnings: Warning[] }
  checkpoint?(): Series['checkpoint']
}

/** θ for the methods that follow no schedule. */
export const fixedTheta = (point: Point): number => valueAt(point.theta, 0)

export const shown = (value: number): number => rounded(value, 4)

/** A word on where a method holds. The macroscopic theory holds at any θ and δ, so it is the usual remedy. */
export function caveat(kind: string, cause: string, remedy: Remedy = { add: 'macroscopic' }): Warning {
  return { kind, cause, remedy, ofScope: true }
}

export function outOfRange(name: 'theta' | 'delta', value: number, range: string): Warning {
  return caveat(
    `${name}-out-of-range`,
    `${symbolOf(name)} = ${shown(value)} is outside this method’s range, ${range}.`,
  )
}

export function needsSlowSpins({ delta }: Point): Warning | false {
  return delta > 0.1 && outOfRange('delta', delta, 'δ ≤ 0.1, and its error grows in proportion to δ')
}

export function needsCriticalPoint(point: Point): Warning | false {
  const theta = fixedTheta(point)
  return (theta < 0.95 || theta > 1.05) && outOfRange('theta', theta, '0.95 ≤ θ ≤ 1.05')
}

export function needsSmallStart(size: number): Warning | false {
  const cause = `The start is ${shown(size)} from x = C₁ = 0. This method keeps only cubic terms, and needs at most 0.5.`
  return size > 0.5 && caveat('large-start', cause)
}

/** The well that a theory takes when the start is in both, for a simulation to take too. */
export const inOneWell = ({ r }: Point): Remedy => ({ set: { equilibrium: r > 0 ? 'positive' : 'negative' } })
