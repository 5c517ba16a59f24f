import { STABLE_STEP } from './dop853'

/** Steps over which a speed is measured. */
const WINDOW = 24
/** The work of an explicit step. */
const EXPLICIT_WORK = 12

export interface SwitchState {
  implicit: boolean
  /** The steps of the present window, the time that they covered, and their work. */
  steps: number
  time: number
  work: number
  /** While one stepper is on trial, the speed of the other; else 0. */
  speedToBeat: number
  /** Windows from one trial to the next, which double whenever a trial fails, and how many of them are left. */
  interval: number
  wait: number
}

/**
 * Chooses between the explicit and the implicit stepper by trying the other now and then, and keeping
 * whichever covers more time for its work. Work is counted, not timed, so the choice is reproducible.
 */
export class StiffnessSwitch {
  readonly state: SwitchState = {
    implicit: false,
    steps: 0,
    time: 0,
    work: 0,
    speedToBeat: 0,
    interval: 1,
    wait: 0,
  }

  /** `stiffness` gives the fastest rate of the system, and is called seldom. A dearer implicit step is tried later. */
  record(h: number, work: number, stiffness: () => number, implicitCost = 1): void {
    const { state } = this
    state.time += h
    state.work += work
    if (++state.steps < WINDOW) return
    const speed = state.time / state.work
    state.steps = state.time = state.work = 0
    if (state.speedToBeat > 0) {
      const lost = speed < state.speedToBeat
      if (lost) state.implicit = !state.implicit
      state.wait = state.interval = lost ? 2 * state.interval : 1
      state.speedToBeat = 0
    } else if (--state.wait < 0) {
      const explicitLimit = STABLE_STEP / stiffness() / EXPLICIT_WORK
      if (state.implicit ? speed < explicitLimit : speed > 0.1 * implicitCost * explicitLimit) {
        state.implicit = !state.implicit
        state.speedToBeat = speed
      }
    }
  }
}
