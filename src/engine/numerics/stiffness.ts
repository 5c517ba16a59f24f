import { STABLE_STEP } from './dop853'

/** Steps over which a pace is measured. */
const WINDOW = 24
/** The work of an explicit step. */
const EXPLICIT_WORK = 12

/**
 * Chooses between the explicit and the implicit stepper by trying the other now and then, and keeping
 * whichever covers more time for its work. Work is counted, not timed, so the choice is reproducible.
 */
export class StiffnessSwitch {
  implicit = false
  private steps = 0
  private time = 0
  private work = 0
  /** The pace to beat, during a trial. */
  private rival?: number
  private patience = 1
  private wait = 0

  /** `stiffness` gives the fastest rate of the system, and is called seldom. */
  record(h: number, work: number, stiffness: () => number): void {
    this.time += h
    this.work += work
    if (++this.steps < WINDOW) return
    const pace = this.time / this.work
    this.steps = this.time = this.work = 0
    if (this.rival !== undefined) {
      const lost = pace < this.rival
      if (lost) this.implicit = !this.implicit
      this.wait = this.patience = lost ? 2 * this.patience : 1
      this.rival = undefined
    } else if (--this.wait < 0) {
      const explicitLimit = STABLE_STEP / stiffness() / EXPLICIT_WORK
      if (this.implicit ? pace < explicitLimit : pace > 0.1 * explicitLimit) {
        this.implicit = !this.implicit
        this.rival = pace
      }
    }
  }
}
