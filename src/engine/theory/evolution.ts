import { forceAt, forceVaries } from '../experiment/force'
import { initialCorrelations, type Point } from '../experiment/point'
import { warningsAmong, type Warning } from '../measure/warning'
import { sin } from '../numerics/elementary'
import type { Provenance } from '../result'
import { SOLVER_VERSION, type Findings, type HierarchyCheckpoint, type SolverCheckpoint } from './checkpoint'
import type { AnyEquations, Equations } from './equations'
import { noFindings, warningsOn, watchCooling } from './findings'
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
import type { Recording } from './recording'
import { Stepping } from './stepping'
import { noWork, workAfter, type Work } from './work'

function withoutCorrelations(): Encoded {
  const basis = new Sites(0)
  return { basis, y: basis.space.vector() }
}

/** Integrates a method's equations, joined to the hierarchy of correlations. */
export class Evolution extends Stepping {
  private readonly equations: Equations
  private readonly findings: Findings
  private system!: CoupledSystem
  /** Whether the proposed step ends where the equations change their form. */
  private changesForm = false
  /** Why the solution ended early. */
  private ending?: Warning
  /** Up to the last step accepted. Absent if the force never changes. */
  private work?: Work

  /** A checkpoint that cannot be used is passed over, and the solution starts from t = 0. */
  constructor(point: Point, equations: AnyEquations, recording: Recording, saved?: SolverCheckpoint) {
    super(point, recording, equations.withoutSpins ? undefined : point.escapeThreshold)
    this.equations = equations as Equations
    if (forceVaries(point)) this.work = noWork(point)
    const restored =
      saved?.version === SOLVER_VERSION && 'basis' in saved && restoredState(point, saved.basis, saved.y)
    if (restored) {
      this.load(restored, saved.form)
      this.resume(saved)
      const { escapeTime, ...findings } = structuredClone(saved.findings)
      this.findings = findings
      this.escapeTime = escapeTime
      this.work = saved.work
      return
    }
    const start = equations.withoutSpins ? withoutCorrelations() : initialState(point)
    const variables = equations.start
    start.y.values.set('x' in variables ? [variables.x, variables.v] : [variables.amplitude])
    this.load(start, equations.forms?.start ?? 0)
    this.integrator.restart(0)
    this.findings = noFindings(start.basis.space.norm(start.y))
    this.saveStart()
  }

  protected warnings(): Warning[] {
    return warningsAmong(this.ending, ...warningsOn(this.point, this.findings))
  }

  protected provenance(): Partial<Provenance> {
    return this.equations.withoutSpins ? {} : { cutoff: describeCutoff(this.point, this.system.basis) }
  }

  checkpoint(): HierarchyCheckpoint {
    const { basis, form } = this.system
    return {
      ...this.position(),
      basis: basis.kind,
      y: this.integrator.step.y.values.slice(0, HEAD + basis.size),
      form,
      findings: { ...structuredClone(this.findings), escapeTime: this.escapeTime },
      ...(this.work && { work: this.work }),
    }
  }

  protected size(): number {
    return this.system.basis.size
  }

  private load({ basis, y }: Encoded, form: number): void {
    this.system = new CoupledSystem(this.equations, basis, this.point, this.legs, form)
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
    this.watchStart(c1)
  }

  protected saveSample(elapsed: number): void {
    const { equations, system, recording } = this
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
    return workAfter(point, this.legs.force, work, [integrator.step.t, elapsed], force, xAt)
  }

  protected propose(): number | undefined {
    const { point, integrator, system, findings } = this
    const { step } = integrator
    const { forms, withoutSpins } = this.equations
    const { basis, form } = system
    this.proposeStep()
    if (!withoutSpins && outgrows(point, basis, step.next)) {
      this.load(widen(point, { basis, y: step.y }), form)
      integrator.restart(step.t)
      return undefined
    }
    findings.cutShort ||= isCutShort(point, basis, step.next)
    const crossing = forms && integrator.locate((elapsed, y) => forms.crossed(system.read(elapsed, y)))
    const elapsed = crossing ?? integrator.reach
    this.changesForm = crossing !== undefined
    this.watchStep(elapsed, (y) => system.read(step.t, y).c1)
    return elapsed
  }

  protected accept(elapsed: number): void {
    const { point, integrator, system, changesForm } = this
    const { y } = integrator.step
    this.work = this.workUpTo(elapsed)
    integrator.accept(elapsed)
    if (typeof point.theta !== 'number' && !this.work) {
      const { t, theta } = system.read(elapsed, y)
      watchCooling(this.findings, t, theta, system.space.norm(y))
    }
    const next = changesForm ? this.equations.forms?.next(system.read(elapsed, y)) : undefined
    if (typeof next === 'object') {
      this.ending = next
      this.recording.skipTo(point.samples)
    } else if (next !== undefined) {
      system.form = next
      integrator.restart(elapsed)
    }
  }
}
