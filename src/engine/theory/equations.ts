import type { Warning } from '../measure/warning'
import type { Surroundings } from './oscillator'
import type { Sample } from './recording'

/** The names by which a method may describe the oscillator: x and v, or its amplitude alone. */
export type Variable = 'x' | 'v' | 'amplitude'

/** All that a method's equations can depend on. */
export type State<Name extends Variable = Variable> = Record<Name, number> &
  Surroundings & {
    c2: number
    /** The work done so far. It is known only at the samples. */
    work: number
    /** Which of their forms the equations have now, if they have several. */
    form: number
  }

/** The variables' derivatives in t, and the γ in dCₙ/dt = δγ (Cₙ₋₁ + Cₙ₊₁) − 2δCₙ. */
export type Rates<Name extends Variable = Variable> = Record<Name | 'gamma', number>

/** An oscillator that drives the hierarchy of correlations through γ, and feels C₁ and C₂. */
export interface Equations<Name extends Variable = Variable> {
  /** The variables, one or two, at t = 0. */
  start: Record<Name, number>
  /** True where the correlations have been eliminated. */
  withoutSpins?: boolean
  /** Fills in `rate`, rather than returning one, since it is called millions of times. */
  rates(state: State<Name>, rate: Rates<Name>): void
  observe(state: State<Name>): Sample
  /** For equations that change their form, or end, when the state crosses some boundary. */
  forms?: {
    start: number
    crossed(state: State<Name>): boolean
    /** The form past the boundary, or a warning that says why the solution ends there. */
    next(state: State<Name>): number | Warning
  }
}

export type AnyEquations = Equations<'x' | 'v'> | Equations<'amplitude'>
