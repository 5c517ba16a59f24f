import type { Point } from '../experiment/point'
import { towardsEscape } from '../experiment/thresholds'
import type { Warning } from '../measure/warning'
import { firstPassage } from '../numerics/first-passage'
import { Integrator } from '../numerics/integrator'
import type { Vector } from '../numerics/space'
import type { Provenance } from '../result'
import { SOLVER_VERSION, type Position } from './checkpoint'
import { Legs } from './legs'
import { SAMPLE_WORK, type Recording } from './recording'
import type { Solver } from './theory'

/** What a step costs besides its correlations. */
const STEP_WORK = 100

/** Integrates from one knot of the schedules to the next, saving the samples on the way. Times count from `legs.from`. */
export abstract class Stepping implements Solver {
  protected readonly integrator: Integrator
  protected readonly legs: Legs
  /** When |C₁| first reached `threshold`. NaN until it has. */
  protected escapeTime = NaN
  /** Where the proposed step will end, while its samples are being saved. */
  private proposed?: number

  constructor(
    protected readonly point: Point,
    protected readonly recording: Recording,
    private readonly threshold: number | undefined,
  ) {
    this.integrator = new Integrator(point.tolerance)
    this.legs = new Legs(point)
  }

  advance(): number {
    const { recording, proposed } = this
    if (proposed === undefined) {
      this.proposed = this.propose()
      return 0
    }
    const elapsed = recording.due - this.legs.from
    const isPast = elapsed > proposed
    if (!isPast) this.saveSample(elapsed)
    if (isPast || recording.due === Infinity) {
      this.proposed = undefined
      this.accept(proposed)
    }
    return isPast ? STEP_WORK + this.size() : SAMPLE_WORK + this.size() / 16
  }

  time(): number {
    return Math.min(this.legs.from + (this.proposed ?? this.integrator.step.t), this.recording.due)
  }

  describe(): ReturnType<Solver['describe']> {
    const { integrator, escapeTime, threshold } = this
    const { explicit, implicit } = integrator.steps
    const algorithm = implicit > 0 ? 'DOP853 and Radau IIA' : 'DOP853'
    const escapeIsKnown = escapeTime >= 0 || (threshold !== undefined && this.recording.due === Infinity)
    return {
      warnings: this.warnings(),
      provenance: {
        algorithm,
        tolerance: this.point.tolerance,
        steps: explicit + implicit,
        ...this.provenance(),
      },
      ...(escapeIsKnown && { escapeTime }),
    }
  }

  protected abstract warnings(): Warning[]
  protected abstract provenance(): Partial<Provenance>
  /** How many numbers a step moves. */
  protected abstract size(): number
  /** Calls `proposeStep`, and returns how far to follow that step, or nothing if it must be proposed again. */
  protected abstract propose(): number | undefined
  protected abstract saveSample(elapsed: number): void
  protected abstract accept(elapsed: number): void

  protected proposeStep(): void {
    const { point, integrator, legs } = this
    const { step, lastSize } = integrator
    if (step.t >= legs.to - legs.from) this.beginLegs(legs.to)
    // Counting time afresh lets the steps shrink below the last bit of t, as they must where R collapses.
    else if (lastSize < 1e-8 * step.t && legs.from + step.t < legs.to) this.beginLegs(legs.from + step.t)
    // The error of a step that spans whole periods of a faint drive could pass unseen.
    const longest = point.drive_amplitude === 0 ? Infinity : 2 / point.drive_frequency
    integrator.propose(Math.min(legs.to - legs.from, step.t + longest))
  }

  protected watchStart(c1: number): void {
    if (towardsEscape(this.point, c1) >= (this.threshold ?? Infinity)) this.escapeTime = 0
  }

  /** Looks for the escape in the proposed step, up to `until`. */
  protected watchStep(until: number, c1Of: (y: Vector) => number): void {
    const { integrator, legs, threshold } = this
    if (threshold === undefined || this.escapeTime >= 0) return
    const { t, h, y, slope, next } = integrator.step
    // C₁ is linear in the state, so this also gives the slope of C₁ from that of the state.
    const size = (vector: Vector) => Math.abs(c1Of(vector))
    // A cubic with these ends and slopes overshoots them by less than a sixth of this allowance.
    const allowance = h * (size(slope) + size(integrator.endSlope()))
    if (Math.max(size(y), size(next)) + allowance < threshold) return
    const reach = (elapsed: number) => towardsEscape(this.point, c1Of(integrator.at(elapsed)))
    this.escapeTime = legs.from + (firstPassage(reach, threshold, t, until) ?? NaN)
  }

  /** It is of the last step accepted. If some of the next step's samples are saved, that step is taken again. */
  protected position(): Position {
    const { recording, legs, integrator } = this
    return {
      version: SOLVER_VERSION,
      sample: recording.next,
      tick: recording.tick,
      origin: legs.from,
      integrator: integrator.save(),
    }
  }

  /** Goes on from there, once the integrator has the saved state. */
  protected resume({ sample, tick, origin, integrator }: Position): void {
    this.legs.begin(origin)
    this.integrator.restore(integrator)
    this.recording.resume(sample, tick)
  }

  private beginLegs(from: number): void {
    this.legs.begin(from)
    this.integrator.restart(0)
  }
}
