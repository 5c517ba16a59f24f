import { initialCorrelations, type Point } from '../experiment/point'
import { legFrom, valueAt } from '../experiment/schedule'
import { Integrator } from '../numerics/integrator'
import type { Equations } from './equations'
import { CoupledSystem } from './hierarchy/coupled-system'
import { describeCutoff, initialChain, isCutShort, outgrows, widen, type Chain } from './hierarchy/cutoff'
import { Sites } from './hierarchy/sites'
import type { Recording } from './recording'

/** What a step costs besides its correlations. */
const STEP_WORK = 100

function emptyChain(): Chain {
  const basis = new Sites(0)
  return { basis, y: basis.space.vector() }
}

function saveStart(point: Point, equations: Equations, recording: Recording): void {
  const [first, second] = equations.start
  const { cutoff = Infinity } = point
  const correlations = (count: number) => initialCorrelations(point, count).fill(0, cutoff - 1)
  const [c1, c2] = correlations(2)
  const sample = equations.observe(0, { first, second, c1, c2, theta: valueAt(point.theta, 0) })
  recording.save(sample, equations.withoutSpins ? undefined : correlations)
}

/** Integrates a method's equations from one knot of the schedule to the next, saving the samples on the way. */
export function evolve(point: Point, equations: Equations, recording: Recording): void {
  const { event, withoutSpins } = equations
  const integrator = new Integrator(point.tolerance)
  let leg = legFrom(point.theta, 0, point.end)
  let cutShort = false

  function load({ basis, y }: Chain, elapsed: number): CoupledSystem {
    const loaded = new CoupledSystem(equations, basis, point.delta, leg)
    integrator.load(loaded, y)
    integrator.restart(elapsed)
    return loaded
  }

  function beginLeg(from: number): void {
    system.leg = leg = legFrom(point.theta, from, point.end)
    integrator.restart(0)
  }

  function saveUpTo(elapsed: number): void {
    while (recording.due - leg.from <= elapsed && !recording.stopped) {
      const t = recording.due
      const y = integrator.at(t - leg.from)
      const correlations = withoutSpins ? undefined : (count: number) => system.basis.decode(y, count)
      recording.save(equations.observe(t, system.read(t - leg.from, y)), correlations)
      recording.spend(system.basis.size / 16, t)
    }
  }

  /** Takes one step, or makes room for it. Returns a note if the solution ends. */
  function advance(): string | undefined {
    const { step } = integrator
    const { basis } = system
    integrator.propose(leg.to - leg.from)
    recording.spend(STEP_WORK + basis.size, leg.from + step.t)
    if (!withoutSpins && outgrows(point, basis, step.next)) {
      system = load(widen(point, { basis, y: step.y }), step.t)
      return undefined
    }
    cutShort ||= isCutShort(point, basis, step.next)
    const eventTime = event && integrator.locate((y) => event.happened(system.read(step.t, y)))
    saveUpTo(eventTime ?? integrator.reach)
    integrator.accept(eventTime ?? integrator.reach)
    if (eventTime === undefined) return undefined
    const ending = event?.handle(leg.from + step.t, system.read(step.t, step.y))
    integrator.restart(step.t)
    return ending
  }

  saveStart(point, equations, recording)
  const chain = withoutSpins ? emptyChain() : initialChain(point)
  chain.y.values.set(equations.start)
  let system = load(chain, 0)
  let ending: string | undefined
  while (recording.due < Infinity && !recording.stopped && !ending) {
    const { t: elapsed, h } = integrator.step
    if (elapsed >= leg.to - leg.from) beginLeg(leg.to)
    // Counting time afresh lets the steps shrink below the last bit of t, as they must where R collapses.
    else if (h < 1e-8 * elapsed && leg.from + elapsed < leg.to) beginLeg(leg.from + elapsed)
    ending = advance()
  }

  if (ending) recording.notes.push(ending)
  if (cutShort) {
    recording.notes.push(
      `The correlations reach the cutoff at n = ${point.cutoff}, which may alter the solution. Raise ode.cutoff, or remove it.`,
    )
  }
  const { explicit, implicit } = integrator.steps
  recording.provenance = {
    algorithm: implicit > 0 ? 'DOP853 and Radau IIA' : 'DOP853',
    tolerance: point.tolerance,
    steps: explicit + implicit,
    ...(withoutSpins ? {} : { cutoff: describeCutoff(point, system.basis) }),
  }
}
