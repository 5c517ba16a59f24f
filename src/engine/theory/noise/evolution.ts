import type { Point } from '../../experiment/point'
import type { Warning } from '../../measure/warning'
import type { Vector } from '../../numerics/space'
import type { Provenance } from '../../result'
import { SOLVER_VERSION, type Limits, type NoiseCheckpoint, type SolverCheckpoint } from '../checkpoint'
import { amplitudeOf, conditionsAt } from '../oscillator'
import type { Recording, Sample } from '../recording'
import { Stepping } from '../stepping'
import { shown } from '../theory'
import { groupsFor } from './groups'
import { limitWarnings, MOST_ERROR, noLimits, nonlinearError, reachesRound, Switching } from './limits'
import { writeStart } from './start'
import { StateLayout } from './state'
import { NoiseSystem } from './system'

/** Integrates the linear noise equations, and watches for where they stop holding. */
export class NoiseEvolution extends Stepping {
  private readonly system: NoiseSystem
  private readonly switching: Switching
  /** Up to the last step accepted. */
  private limits = noLimits()
  /** When the spread or the shift became impossible. The solution ends there, before it overflows. */
  private endsAt?: number

  /** A checkpoint that cannot be used is passed over, and the solution starts from t = 0. */
  constructor(point: Point, recording: Recording, saved?: SolverCheckpoint) {
    super(point, recording, point.escapeThreshold)
    const layout = new StateLayout(groupsFor(point))
    this.system = new NoiseSystem(point, layout, this.legs)
    this.switching = new Switching(point, this.system)
    const y = this.system.space.vector()
    this.integrator.load(this.system, y)
    if (saved?.version === SOLVER_VERSION && 'limits' in saved && saved.y.length === layout.length) {
      y.values.set(saved.y)
      this.limits = saved.limits
      this.escapeTime = saved.escapeTime
      this.resume(saved)
      return
    }
    writeStart(point, layout, y)
    this.integrator.restart(0)
    const sample = this.sampleOf(y, 0)
    if (this.isImpossible(y)) {
      recording.save(Object.fromEntries(Object.keys(sample).map((name) => [name, NaN])))
      this.end(0)
      return
    }
    // The sum over the groups would round r.
    recording.save(point.equilibrium && !point.clamped ? sample : { ...sample, ...this.sharpStart() })
    this.watchStart(point.r)
    if (nonlinearError(point, this.system, y) > MOST_ERROR) this.limits.holdsUntil = 0
    if (reachesRound(point, this.system.conditions(0), point.r)) this.limits.ringTooShort = 0
  }

  protected warnings(): Warning[] {
    return limitWarnings(this.limits, this.endsAt)
  }

  protected provenance(): Partial<Provenance> {
    const { holdsUntil } = this.limits
    return {
      groups: this.system.layout.groups.length,
      ...(holdsUntil >= 0 && { holds_until: shown(holdsUntil) }),
    }
  }

  checkpoint(): NoiseCheckpoint {
    const { integrator, limits, escapeTime } = this
    return { ...this.position(), y: integrator.step.y.values.slice(), limits: { ...limits }, escapeTime }
  }

  protected size(): number {
    return this.system.layout.length
  }

  protected propose(): number {
    this.proposeStep()
    const elapsed = this.integrator.locate((_, y) => this.isImpossible(y)) ?? this.integrator.reach
    this.watchStep(elapsed, (y) => this.mean('c1', y))
    return elapsed
  }

  protected saveSample(elapsed: number): void {
    this.recording.save(this.sampleOf(this.integrator.at(elapsed), this.recording.due))
  }

  protected accept(elapsed: number): void {
    const { integrator } = this
    const ends = elapsed < integrator.reach || this.isImpossible(integrator.step.next)
    this.limits = this.limitsAfterStep()
    integrator.accept(elapsed)
    if (ends) this.end(this.legs.from + elapsed)
  }

  private end(t: number): void {
    this.endsAt = t
    if (!(this.limits.holdsUntil <= t)) this.limits.holdsUntil = t
    this.recording.skipTo(this.point.samples)
  }

  /** The limits where the proposed step ends. */
  private limitsAfterStep(): Limits {
    const { point, system, integrator, legs } = this
    const limits = { ...this.limits }
    if (Number.isNaN(limits.ringTooShort)) {
      const found = integrator.locate((elapsed, y) =>
        reachesRound(point, system.conditions(elapsed), system.c1(y, 'mean')),
      )
      limits.ringTooShort = legs.from + (found ?? NaN)
    }
    if (limits.holdsUntil >= 0 || point.clamped) return limits

    const { rate, errorPerShare } = this.switching.at(
      system.conditions(integrator.reach),
      integrator.step.next,
    )
    const switchedAt = (elapsed: number) => this.limits.switched + rate * (elapsed - integrator.step.t)
    const ofSwitches = (elapsed: number) => errorPerShare * switchedAt(elapsed)
    const found = integrator.locate(
      (elapsed, y) => nonlinearError(point, system, y) + ofSwitches(elapsed) > MOST_ERROR,
    )
    limits.switched = switchedAt(integrator.reach)
    if (found === undefined) return limits
    return { ...limits, holdsUntil: legs.from + found, bySwitching: ofSwitches(found) > MOST_ERROR / 2 }
  }

  /** With its shift. */
  private mean(name: 'x' | 'v' | 'c1' | 'c2', y: Vector): number {
    return this.system[name](y, 'mean') + this.system[name](y, 'shift') / this.point.spins
  }

  private isImpossible(y: Vector): boolean {
    const { system, point } = this
    return !(Math.max(system.c1Variance(y), Math.abs(system.c1(y, 'shift'))) <= point.spins)
  }

  private sharpStart(): Sample {
    const { x0, v0, r } = this.point
    return { c1: r, c2: r * r, amplitude: amplitudeOf(x0, v0, { ...conditionsAt(this.point, 0), c1: r }) }
  }

  private sampleOf(y: Vector, t: number): Sample {
    const { system, point } = this
    const { spins } = point
    // A variance that is all but 0 may come out just below it.
    const spread = (variance: number) => Math.sqrt(Math.max(0, variance) / spins)
    const [x, v, c1] = [this.mean('x', y), this.mean('v', y), this.mean('c1', y)]
    const { theta, force } = conditionsAt(point, t)
    return {
      x,
      v,
      c1,
      c2: this.mean('c2', y),
      amplitude: amplitudeOf(x, v, { t, theta, force, c1 }),
      x_sd: spread(system.x(y, 'withX')),
      v_sd: spread(system.v(y, 'withV')),
      c1_sd: spread(system.c1Variance(y)),
    }
  }
}
