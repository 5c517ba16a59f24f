import { forceAt, forceVaries } from '../experiment/force'
import { initialCorrelations, type Point } from '../experiment/point'
import { legsFrom } from '../experiment/schedule'
import { sin } from '../numerics/elementary'
import { firstPassage } from '../numerics/first-passage'
import { Integrator } from '../numerics/integrator'
import type { Vector } from '../numerics/space'
import { SOLVER_VERSION, type Findings, type SolverCheckpoint } from './checkpoint'
import type { AnyEquations, Equations } from './equations'
import { noFindings, notesOn, watchCooling } from './findings'
import { HEAD } from './hierarchy/basis'
import { CoupledSystem } from './hierarchy/coupled-system'
import {
  describeCutoff,
  initialState,
  isCutShort,
  outgrows,
  restoredState,
  widen,
  type Encoded,
} from './hierarchy/cutoff'
import { Sites } from './hierarchy/sites'
import { conditionsAt } from './oscillator'
import { SAMPLE_WORK, type Recording } from './recording'
import type { Solver } from './theory'
import { noWork, workAfter, type Work } from './work'

/** What a step costs besides its correlations. */
const STEP_WORK = 100

function withoutCorrelations(): Encoded {
  const basis = new Sites(0)
  return { basis, y: basis.space.vector() }
}

/** Integrates a method's equations from one knot of the schedule to the next, saving the samples on the way. */
export class Evolution implements Solver {
  private readonly equations: Equations
  private readonly integrator: Integrator
  private readonly findings: Findings
  private system!: CoupledSystem
  /** Where the proposed step will end, while its samples are being saved. */
  private proposed?: { elapsed: number; changesForm: boolean }
  /** Why the solution ended early. */
  private ending?: string
  /** Up to the last step accepted. Absent if the force never changes. */
  private work?: Work

  /** A checkpoint that cannot be used is passed over, and the solution starts from t = 0. */
  constructor(
    private readonly point: Point,
    equations: AnyEquations,
    private readonly recording: Recording,
    saved?: SolverCheckpoint,
  ) {
    this.equations = equations as Equations
    this.integrator = new Integrator(point.tolerance)
    if (forceVaries(point)) this.work = noWork(point)
    const restored = saved?.version === SOLVER_VERSION && restoredState(point, saved.basis, saved.y)
    if (restored) {
      this.load(restored, saved.origin, saved.form)
      this.integrator.restore(saved.integrator)
      this.findings = structuredClone(saved.findings)
      this.work = saved.work
      recording.skipTo(saved.sample)
      return
    }
    const start = equations.withoutSpins ? withoutCorrelations() : initialState(point)
    const variables = equations.start
    start.y.values.set('x' in variables ? [variables.x, variables.v] : [variables.amplitude])
    this.load(start, 0, equations.forms?.start ?? 0)
    this.integrator.restart(0)
    this.findings = noFindings(start.basis.space.norm(start.y))
    this.saveStart()
  }

  advance(): number {
    const { recording, proposed } = this
    const { basis, leg } = this.system
    if (!proposed) {
      this.propose()
      return 0
    }
    if (recording.due - leg.from > proposed.elapsed) {
      this.accept(proposed)
      return STEP_WORK + basis.size
    }
    this.saveSample()
    if (recording.due === Infinity) this.accept(proposed)
    return SAMPLE_WORK + basis.size / 16
  }

  time(): number {
    const { leg } = this.system
    const reached = leg.from + (this.proposed?.elapsed ?? this.integrator.step.t)
    return Math.min(reached, this.recording.due)
  }

  describe(): ReturnType<Solver['describe']> {
    const { point, findings, ending } = this
    const { explicit, implicit } = this.integrator.steps
    const { escapeTime } = findings
    const escapeIsKnown = escapeTime >= 0 || (this.awaitsEscape() && this.recording.due === Infinity)
    return {
      notes: [...(ending ? [ending] : []), ...notesOn(point, findings)],
      provenance: {
        algorithm: implicit > 0 ? 'DOP853 and Radau IIA' : 'DOP853',
        tolerance: point.tolerance,
        steps: explicit + implicit,
        ...(this.equations.withoutSpins ? {} : { cutoff: describeCutoff(point, this.system.basis) }),
      },
      ...(escapeIsKnown && { escapeTime }),
    }
  }

  /** It is of the last step accepted. If some of the next step's samples are saved, that step is taken again. */
  checkpoint(): SolverCheckpoint {
    const { basis, leg, form } = this.system
    return {
      version: SOLVER_VERSION,
      sample: this.recording.next,
      origin: leg.from,
      integrator: this.integrator.save(),
      basis: basis.kind,
      y: this.integrator.step.y.values.slice(0, HEAD + basis.size),
      form,
      findings: structuredClone(this.findings),
      ...(this.work && { work: this.work }),
    }
  }

  private load({ basis, y }: Encoded, origin: number, form: number): void {
    const { theta, force } = legsFrom(this.point, origin, this.point.end)
    this.system = new CoupledSystem(this.equations, basis, this.point, theta, force, form)
    this.integrator.load(this.system, y)
  }

  /** From the given numbers themselves, which sine modes would round. */
  private saveStart(): void {
    const { point, equations, system } = this
    const { cutoff = Infinity } = point
    const correlations = (count: number) => initialCorrelations(point, count).fill(0, cutoff - 1)
    const [c1, c2] = correlations(2)
    const now = conditionsAt(point, 0)
    const work = this.work ? 0 - point.x0 * (now.force - this.work.force) : 0
    const state = { ...equations.start, ...now, c1, c2, work, form: system.form }
    this.recording.save(equations.observe(state), equations.withoutSpins ? undefined : correlations)
    if (this.awaitsEscape() && Math.abs(c1) >= (point.escapeThreshold as number)) this.findings.escapeTime = 0
  }

  private saveSample(): void {
    const { equations, system, recording } = this
    const elapsed = recording.due - system.leg.from
    const work = this.workUpTo(elapsed)
    const y = this.integrator.at(elapsed)
    const state = system.read(elapsed, y)
    // The origin plus the time elapsed may differ from the sample's time in the last bit.
    state.t = recording.due
    if (work) {
      // A sample at the time of a jump is taken after it.
      state.force = forceAt(this.point, state.t, sin)
      state.work = work.done - state.x * (state.force - work.force)
    }
    const correlations = equations.withoutSpins ? undefined : (count: number) => system.basis.decode(y, count)
    recording.save(equations.observe(state), correlations)
  }

  /** The work up to a time within the proposed step. */
  private workUpTo(elapsed: number): Work | undefined {
    const { point, integrator, system, work } = this
    if (!work) return undefined
    const { force } = system.read(elapsed, integrator.step.y)
    const xAt = (time: number) => integrator.at(time).values[0]
    return workAfter(point, system.forceLeg, work, [integrator.step.t, elapsed], force, xAt)
  }

  private beginLeg(from: number): void {
    const { theta, force } = legsFrom(this.point, from, this.point.end)
    this.system.leg = theta
    this.system.forceLeg = force
    this.integrator.restart(0)
  }

  /** Finds the next step, or makes room for it. */
  private propose(): void {
    const { point, integrator, system, findings } = this
    const { step, lastSize } = integrator
    const { forms, withoutSpins } = this.equations
    const { from, to } = system.leg
    if (step.t >= to - from) this.beginLeg(to)
    // Counting time afresh lets the steps shrink below the last bit of t, as they must where R collapses.
    else if (lastSize < 1e-8 * step.t && from + step.t < to) this.beginLeg(from + step.t)

    const { basis, leg, form } = system
    // The error of a step that spans whole periods of a faint drive could pass unseen.
    const longest = point.drive_amplitude === 0 ? Infinity : 2 / point.drive_frequency
    integrator.propose(Math.min(leg.to - leg.from, step.t + longest))
    if (!withoutSpins && outgrows(point, basis, step.next)) {
      this.load(widen(point, { basis, y: step.y }), leg.from, form)
      integrator.restart(step.t)
      return
    }
    findings.cutShort ||= isCutShort(point, basis, step.next)
    const crossing = forms && integrator.locate((elapsed, y) => forms.crossed(system.read(elapsed, y)))
    this.proposed = { elapsed: crossing ?? integrator.reach, changesForm: crossing !== undefined }
    if (this.awaitsEscape()) findings.escapeTime = leg.from + this.escapeWithin(this.proposed.elapsed)
  }

  private accept({ elapsed, changesForm }: NonNullable<Evolution['proposed']>): void {
    const { point, integrator, system } = this
    const { y } = integrator.step
    this.proposed = undefined
    this.work = this.workUpTo(elapsed)
    integrator.accept(elapsed)
    if (typeof point.theta !== 'number' && !this.work) {
      const { t, theta } = system.read(elapsed, y)
      watchCooling(this.findings, t, theta, system.space.norm(y))
    }
    const next = changesForm ? this.equations.forms?.next(system.read(elapsed, y)) : undefined
    if (typeof next === 'string') {
      this.ending = next
      this.recording.skipTo(point.samples)
    } else if (next !== undefined) {
      system.form = next
      integrator.restart(elapsed)
    }
  }

  private awaitsEscape(): boolean {
    const wanted = this.point.escapeThreshold !== undefined && !this.equations.withoutSpins
    return wanted && Number.isNaN(this.findings.escapeTime)
  }

  /** When |C₁| first reaches the threshold in the proposed step, up to `until`; NaN if it does not. */
  private escapeWithin(until: number): number {
    const { integrator, system } = this
    const { t, h, y, slope, next } = integrator.step
    const threshold = this.point.escapeThreshold as number
    // C₁ is linear in the state, so this also gives the slope of C₁ from that of the state.
    const size = (vector: Vector) => Math.abs(system.read(t, vector).c1)
    // A cubic with these ends and slopes overshoots them by less than a sixth of this allowance.
    const allowance = h * (size(slope) + size(integrator.endSlope()))
    if (Math.max(size(y), size(next)) + allowance < threshold) return NaN
    return firstPassage((elapsed) => size(integrator.at(elapsed)), threshold, t, until) ?? NaN
  }
}
