import { Dop853, STABLE_STEP } from './dop853'
import { Radau } from './radau'
import type { Vector } from './space'
import { StiffnessSwitch } from './stiffness'
import type { Step, Stepper, System } from './system'

/** The step shrank to nothing. */
export class StallError extends Error {}

/** By how much to change a step whose error was this multiple of the allowed one. */
function stepFactor(error: number): number {
  if (Number.isNaN(error)) return 0.2
  return Math.min(6, Math.max(0.2, 0.9 / Math.sqrt(Math.sqrt(Math.sqrt(error)))))
}

/** Adaptive steps with dense output. `propose` finds a step, which the caller inspects and then accepts. */
export class Integrator {
  readonly steps = { explicit: 0, implicit: 0 }
  /** The step proposed; between steps, its `t` and `y` are the current ones. */
  step!: Step
  /** Where the proposed step ends. */
  reach = 0
  private system!: System
  private explicit!: Stepper
  private implicit?: Stepper
  private stepper!: Stepper
  private between!: Vector
  private readonly choice = new StiffnessSwitch()
  private nextSize = Infinity
  private work = 0
  private readonly stiffness = () => this.system.linearise(this.step.t, this.step.y)

  constructor(private readonly tolerance: number) {}

  /** Takes up a system, or a larger form of the same one. Call `restart` next. */
  load(system: System, y: Vector): void {
    const { space } = system
    this.system = system
    this.step = { t: 0, h: 0, y, slope: space.vector(), next: space.vector() }
    this.between = space.vector()
    this.explicit = new Dop853(system, this.tolerance)
    this.implicit = undefined
  }

  /** Goes on from the current y as time t, after any change in the equations. */
  restart(t: number): void {
    const { step, system } = this
    step.t = t
    system.derivative(t, step.y, step.slope)
    if (this.nextSize === Infinity) this.nextSize = 0.1 / this.stiffness()
  }

  /** Finds a step within the tolerance that goes no further than `limit`. */
  propose(limit: number): void {
    const { step, system } = this
    const { implicit } = this.choice
    const stepper = implicit ? (this.implicit ??= new Radau(system, this.tolerance)) : this.explicit
    const workBefore = stepper.work
    let size = implicit ? this.nextSize : Math.min(this.nextSize, STABLE_STEP / system.knownStiffness())
    for (let growth = Infinity; ; growth = 1) {
      this.reach = Math.min(step.t + size, limit)
      step.h = this.reach - step.t
      if (!(step.h > 0)) throw new StallError()
      const error = stepper.attempt(step)
      const fitting = Math.min(size, step.h) * Math.min(growth, stepFactor(error))
      if (error <= 1) {
        // A step cut short by the limit says nothing against a longer one.
        this.nextSize = this.reach === limit && size < Infinity ? Math.max(size, fitting) : fitting
        break
      }
      size = fitting
    }
    this.stepper = stepper
    this.work = stepper.work - workBefore
  }

  /** The solution at a time within the proposed step. The vector is valid until the next call. */
  at(t: number): Vector {
    const { step, between } = this
    if (t >= this.reach) return step.next
    this.stepper.interpolate(step, Math.max(0, t - step.t) / step.h, between)
    return between
  }

  /** The first time in the proposed step at which `happened` holds, if it does at the step's end. */
  locate(happened: (y: Vector) => boolean): number | undefined {
    if (!happened(this.step.next)) return undefined
    let before = this.step.t
    let after = this.reach
    for (let middle; (middle = (before + after) / 2) > before && middle < after;) {
      if (happened(this.at(middle))) after = middle
      else before = middle
    }
    return after
  }

  /** Moves to a time within the proposed step. */
  accept(t: number): void {
    const { step, choice } = this
    step.y.values.set(this.at(t).values)
    this.steps[choice.implicit ? 'implicit' : 'explicit']++
    this.restart(t)
    choice.record(step.h, this.work, this.stiffness)
  }
}
