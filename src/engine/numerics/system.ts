import type { Space, Vector } from './space'

/** Solves (μ − J) z = r for one complex μ, where J is the Jacobian of the last `linearise`. */
export interface Resolvent {
  factor(re: number, im: number): void
  /** Replaces r by z. */
  solve(re: Vector, im: Vector): void
}

/** Differential equations y′ = f(t, y), as the integrator sees them. */
export interface System {
  space: Space
  derivative(t: number, y: Vector, out: Vector): void
  /** The size that errors are measured against. */
  magnitude(y: Vector): number
  /** A bound on the decay rates at the last `derivative`, as far as one is known without work; else 0. */
  knownStiffness(): number
  /** Takes the Jacobian here, and returns an estimate of its fastest rate. */
  linearise(t: number, y: Vector): number
  resolvent(): Resolvent
  /** How many times dearer than usual an implicit step is, beside an explicit one. */
  implicitCost?: number
}

/** A step from y at time t, where the derivative is `slope`, to `next` at t + h. */
export interface IntegratorStep {
  t: number
  h: number
  y: Vector
  slope: Vector
  next: Vector
}

export interface Stepper {
  /** Fills `step.next`, and returns its error as a multiple of what is allowed. */
  attempt(step: IntegratorStep): number
  /** The solution at a fraction of the step just attempted. */
  interpolate(step: IntegratorStep, fraction: number, out: Vector): void
  /** The cost so far, in evaluations of the derivative or their equivalent. */
  work: number
}
