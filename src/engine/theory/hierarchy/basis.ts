import type { Space, Vector } from '../../numerics/space'

/** A state vector holds two numbers for the oscillator, and then the correlations. */
export const HEAD = 2

/** Where the correlations begin in the routines' memory. */
export const correlationsAddress = (vector: Vector): number => vector.address + 8 * HEAD

export interface Nearest {
  c1: number
  c2: number
}

export type Complex = [re: Vector, im: Vector]

/** A way to hold the correlations, in which dCₙ/dt = gain (Cₙ₋₁ + Cₙ₊₁) − loss Cₙ can be worked with. */
export interface Basis {
  readonly kind: 'sites' | 'modes'
  readonly space: Space
  /** How many numbers stand for the correlations. */
  readonly size: number
  /** A state with these C₁, C₂, …, the rest being 0, and the oscillator's part left at 0. */
  encode(correlations: Float64Array): Vector
  /** C₁ … C_count. */
  decode(y: Vector, count: number): Float64Array
  readNearest(y: Vector, out: Nearest): void
  drift(y: Vector, gain: number, loss: number, out: Vector): void
  /** Prepares to solve (re + i·im) zₙ − gain (zₙ₋₁ + zₙ₊₁) = rₙ, with z₀ = 0. */
  factor(pivots: Complex, gain: number, re: number, im: number): void
  solve(pivots: Complex, gain: number, re: Vector, im: Vector): void
}
