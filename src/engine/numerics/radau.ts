import { exp, log } from './elementary'
import { EIGENVALUES, FIRST_SLOPE, FROM_EIGENBASIS, NODES, SLOPES, TO_EIGENBASIS } from './radau-tableau'
import type { Vector, Weights } from './space'
import type { Resolvent, IntegratorStep, Stepper, System } from './system'

const STAGES = NODES.length
const MOST_ITERATIONS = 10
/** Newton's iteration cannot get below rounding, which the change of basis magnifies. */
const FINEST_TOLERANCE = 1e-12
/** The cost of one iteration with its linear algebra, in explicit stages. */
const ITERATION_WORK = 3 * STAGES
/** An error that halves the step. */
const NOT_CONVERGED = 100
/** Brings the miss of the stages' extrapolation to the start to the scale of the defect. */
const ROUGHNESS_WEIGHT = 0.1

/** The Lagrange polynomial that is 1 at node i and 0 at the others. */
function lagrange(i: number, fraction: number): number {
  let product = 1
  for (let j = 0; j < STAGES; j++) if (j !== i) product *= (fraction - NODES[j]) / (NODES[i] - NODES[j])
  return product
}

/** Implicit collocation of order 15, stable at any step. The high order pays where x keeps oscillating. */
export class Radau implements Stepper {
  work = 0
  /** Each stage minus y. */
  private readonly changes: Vector[]
  private readonly residuals: Vector[]
  private readonly corrections: Vector[]
  private readonly resolvents: Resolvent[]
  private readonly slopes: Weights[]
  private readonly toEigenbasis: Weights[]
  private readonly fromEigenbasis: Weights[]
  /** `toEigenbasis` for a residual that is the same at every stage. */
  private readonly constantToEigenbasis: Weights[]
  private readonly firstSlope: Weights
  private readonly backToStart: Weights
  private readonly one: Weights
  private readonly blend: Weights
  private readonly tolerance: number
  private readonly defectTolerance: number

  constructor(
    private readonly system: System,
    tolerance: number,
  ) {
    const { space } = system
    const table = (rows: number[][]) => rows.map((row) => space.weights(row))
    this.changes = space.rows(STAGES)
    this.residuals = space.rows(STAGES)
    this.corrections = space.rows(STAGES)
    this.resolvents = EIGENVALUES.map(() => system.resolvent())
    this.slopes = table(SLOPES)
    this.toEigenbasis = table(TO_EIGENBASIS)
    this.fromEigenbasis = table(FROM_EIGENBASIS)
    this.constantToEigenbasis = table(TO_EIGENBASIS.map((row) => [row.reduce((sum, entry) => sum + entry)]))
    this.firstSlope = space.weights(FIRST_SLOPE)
    this.backToStart = space.weights(NODES.map((_, i) => lagrange(i, 0)))
    this.one = space.weights([1])
    this.blend = space.weights(NODES)
    this.tolerance = Math.max(tolerance, FINEST_TOLERANCE)
    // The estimate is of order 8. It overstates the interpolant's error, and the step's by far.
    this.defectTolerance = exp(0.8 * log(this.tolerance))
  }

  attempt(step: IntegratorStep): number {
    const { system, resolvents, changes } = this
    const { space } = system
    system.linearise(step.t, step.y)
    resolvents.forEach((resolvent, k) =>
      resolvent.factor(EIGENVALUES[k][0] / step.h, EIGENVALUES[k][1] / step.h),
    )
    const magnitude = system.magnitude(step.y)
    if (!this.collocate(step, this.tolerance * magnitude)) return NOT_CONVERGED
    space.combine(step.next, step.y, 1, this.one, changes[STAGES - 1])

    // How far the polynomial misses the equations at the start, with the stiff components damped.
    const [re, im] = this.corrections
    space.combine(re, step.slope, -1 / step.h, this.firstSlope, changes[0])
    im.values.fill(0)
    resolvents[0].solve(re, im)
    // Stiff components are right at the nodes however long the step, so their polynomial needs a check of its own.
    const roughness = space.combine(im, space.zero, ROUGHNESS_WEIGHT, this.backToStart, changes[0])
    return Math.max(space.norm(re), roughness) / (this.defectTolerance * magnitude)
  }

  interpolate(step: IntegratorStep, fraction: number, out: Vector): void {
    for (let i = 0; i < STAGES; i++) this.blend.values[i] = (fraction / NODES[i]) * lagrange(i, fraction)
    this.system.space.combine(out, step.y, 1, this.blend, this.changes[0])
  }

  /** Newton's iteration with a frozen Jacobian, from the solution of the linearised equations. */
  private collocate({ t, h, y, slope, next: stage }: IntegratorStep, allowed: number): boolean {
    const { system, changes, residuals } = this
    const { space } = system
    for (const change of changes) change.values.fill(0)
    this.correct(this.constantToEigenbasis, slope)
    for (let left = MOST_ITERATIONS, last = NaN; left > 0; left--) {
      for (let i = 0; i < STAGES; i++) {
        space.combine(stage, y, 1, this.one, changes[i])
        system.derivative(t + NODES[i] * h, stage, residuals[i])
        space.combine(residuals[i], residuals[i], -1 / h, this.slopes[i], changes[0])
      }
      const size = this.correct(this.toEigenbasis, residuals[0])
      const contraction = size / last
      if (size <= allowed || (contraction < 0.5 && size * contraction <= 0.3 * allowed)) return true
      // Over thousands of stiff components, rounding alone can keep the corrections from shrinking.
      if (contraction > 0.7 || !Number.isFinite(size)) return size <= 30 * allowed
      last = size
    }
    return false
  }

  /** Moves the stages so as to cancel the residuals, and returns the largest move. */
  private correct(toEigenbasis: Weights[], residuals: Vector): number {
    const { changes, corrections } = this
    const { space } = this.system
    for (let i = 0; i < STAGES; i++) space.combine(corrections[i], space.zero, 1, toEigenbasis[i], residuals)
    for (let i = 0; i < STAGES; i += 2) this.resolvents[i / 2].solve(corrections[i], corrections[i + 1])
    let largest = 0
    for (let i = 0; i < STAGES; i++) {
      largest = Math.max(
        largest,
        space.combine(changes[i], changes[i], 1, this.fromEigenbasis[i], corrections[0]),
      )
    }
    this.work += ITERATION_WORK * (this.system.implicitCost ?? 1)
    return largest
  }
}
