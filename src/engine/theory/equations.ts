import type { Sample } from './recording'

/** All that a method's equations can depend on. `first` and `second` describe the oscillator: x and v, or R alone. */
export interface State {
  first: number
  second: number
  c1: number
  c2: number
  theta: number
}

export interface Rates {
  first: number
  second: number
  /** The γ in dCₙ/dt = δγ (Cₙ₋₁ + Cₙ₊₁) − 2δCₙ. */
  gamma: number
}

/** An oscillator that drives the hierarchy of correlations through γ, and feels C₁ and C₂. */
export interface Equations {
  start: [first: number, second: number]
  /** True where the correlations have been eliminated. */
  withoutSpins?: boolean
  /** Sets the derivatives in t. Those left alone are 0. */
  rates(state: State, rate: Rates): void
  observe(t: number, state: State): Sample
  /** Where the equations change or end. */
  event?: {
    happened(state: State): boolean
    /** Returns a note if the solution ends here. */
    handle(t: number, state: State): string | undefined
  }
}
