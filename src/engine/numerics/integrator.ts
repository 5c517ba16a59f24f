import { bisect } from './bisect'
import { Dop853, STABLE_STEP } from './dop853'
import { Radau } from './radau'
import type { Vector } from './space'
import { StiffnessSwitch, type SwitchState } from './stiffness'
import type { IntegratorStep, Stepper, System } from './system'

/** The step shrank to nothing. */
export class StallError extends Error {}

/** By how much to change a step whose error was this multiple of the allowed one. */
function stepFactor(error: number): number {
  if (Number.isNaN(error)) return 0.2
  return Math.min(6, Math.max(0.2, 0.9 / Math.sqrt(Math.sqrt(Math.sqrt(error)))))
}

/** All that the next steps depend on, besides the equations and y. */
export interface IntegratorState {
  t: number
  lastSize: number
  nextSize: number
  steps: { explicit: number; implicit: number }
  choice: SwitchState
}

/** Adaptive steps with dense output. `propose` finds a step, which the caller inspects and then accepts. */
export class Integrator {
  readonly steps = { explicit: 0, implicit: 0 }
  /** The step proposed; between steps, its `t` and `y` are the current ones. */
  step!: IntegratorStep
  /** Where the proposed step ends. */
  reach = 0
  /** The size of the last step accepted, or 0 if none was since `load`. */
  lastSize = 0
  private system!: System
  private explicit!: Stepper
  private implicit?: Stepper
  private stepper!: Stepper
  private between!: Vector
  private readonly choice = new StiffnessSwitch()
  private nextSize = Infinity
  /** What `nextSize` becomes when the proposed step is left behind. */
  private laterSize = Infinity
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
    this.lastSize = 0
    this.nextSize = this.laterSize
  }

  /** A step that is only proposed leaves no trace in this, so after `restore` the same step is proposed again. */
  save(): IntegratorState {
    const { step, lastSize, nextSize, steps, choice } = this
    return { t: step.t, lastSize, nextSize, steps: { ...steps }, choice: { ...choice.state } }
  }

  /** Takes the place of `restart` after `load`. */
  restore({ t, lastSize, nextSize, steps, choice }: IntegratorState): void {
    this.lastSize = lastSize
    this.nextSize = nextSize
    Object.assign(this.steps, steps)
    Object.assign(this.choice.state, choice)
    this.restart(t)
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
    const { implicit } = this.choice.state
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
        this.laterSize = this.reach === limit && size < Infinity ? Math.max(size, fitting) : fitting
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

  /** The derivative where the proposed step ends. The vector is valid until the next call of this or `at`. */
  endSlope(): Vector {
    this.system.derivative(this.reach, this.step.next, this.between)
    return this.between
  }

  /** The first time in the proposed step at which `happened` holds, if it does at the step's end. */
  locate(happened: (t: number, y: Vector) => boolean): number | undefined {
    const { step, reach } = this
    if (!happened(reach, step.next)) return undefined
    return bisect((t) => (happened(t, this.at(t)) ? 1 : -1), step.t, reach)
  }

  /** Moves to a time within the proposed step. */
  accept(t: number): void {
    const { step, choice } = this
    step.y.values.set(this.at(t).values)
    this.steps[choice.state.implicit ? 'implicit' : 'explicit']++
    this.lastSize = step.h
    this.nextSize = this.laterSize
    this.restart(t)
    choice.record(step.h, this.work, this.stiffness, this.system.implicitCost)
  }
}
