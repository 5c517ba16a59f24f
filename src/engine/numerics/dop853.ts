import { COUPLING, DENSE, ERROR_3, ERROR_5, NODES } from './dop853-tableau'
import type { Vector, Weights } from './space'
import type { IntegratorStep, Stepper, System } from './system'

const STAGES = 12
/** Steps are held well below the tolerance, as their errors add up over many periods and grow in an escape. */
const MARGIN = 0.02
/** Below this the error estimate is mostly rounding. */
const FINEST_ERROR = 4e-15

/** The method damps a decay of rate λ only while hλ < 6.39. Past that, noise grows up to the tolerance. */
export const STABLE_STEP = 5.5

/** Explicit Runge–Kutta of order 8: the fastest choice at tight tolerances, unless the system is stiff. */
export class Dop853 implements Stepper {
  work = 0
  private readonly slopes: Vector[]
  private readonly stage: Vector
  private readonly coupling: Weights[]
  private readonly errors: Weights[]
  private readonly blend: Weights
  private stagesDone = 0

  constructor(
    private readonly system: System,
    private readonly tolerance: number,
  ) {
    const { space } = system
    this.slopes = space.rows(NODES.length)
    this.stage = space.vector()
    this.coupling = COUPLING.map((row) => space.weights(row))
    this.errors = [ERROR_5, ERROR_3].map((row) => space.weights(row))
    this.blend = space.weights(NODES)
  }

  attempt(step: IntegratorStep): number {
    const { system, slopes, stage, errors } = this
    const { space } = system
    slopes[0].values.set(step.slope.values)
    this.stagesDone = 1
    this.completeStages(step, STAGES)
    space.combine(step.next, step.y, step.h, this.coupling[STAGES], slopes[0])
    const allowed = Math.max(FINEST_ERROR, MARGIN * this.tolerance) * system.magnitude(step.y)
    const fifth = space.combine(stage, space.zero, step.h, errors[0], slopes[0]) / allowed
    const third = space.combine(stage, space.zero, step.h, errors[1], slopes[0]) / allowed
    // The two lower orders together behave like an estimate of order 8.
    return fifth === 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * (third / fifth) * (third / fifth))
  }

  interpolate(step: IntegratorStep, fraction: number, out: Vector): void {
    this.completeStages(step, NODES.length)
    const s = fraction
    const u = 1 - fraction
    for (let j = 0; j < NODES.length; j++) {
      const whole = j < STAGES ? COUPLING[STAGES][j] : 0
      const first = j === 0 ? 1 : 0
      const last = j === STAGES ? 1 : 0
      const high = DENSE[0][j] + s * (DENSE[1][j] + u * (DENSE[2][j] + s * DENSE[3][j]))
      this.blend.values[j] = s * (whole + u * (first - whole + s * (2 * whole - first - last + u * high)))
    }
    this.system.space.combine(out, step.y, step.h, this.blend, this.slopes[0])
  }

  private completeStages({ t, h, y }: IntegratorStep, count: number): void {
    const { system, slopes, stage, coupling } = this
    for (; this.stagesDone < count; this.stagesDone++, this.work++) {
      const i = this.stagesDone
      system.space.combine(stage, y, h, coupling[i], slopes[0])
      system.derivative(t + NODES[i] * h, stage, slopes[i])
    }
  }
}
