// What a solution shows on its way that the user should be told of.
import type { Point } from '../experiment/point'
import type { Findings } from './checkpoint'
import { SMALLEST_MAGNITUDE } from './hierarchy/coupled-system'
import { shown } from './theory'

/** A ring of N spins has a noise of about 1/√N. This is that of a mole of them. */
const LEAST_NOISE = 1e-12

export function noFindings(initialSize: number): Findings {
  // A state that the user chose to be tiny, or exactly 0, has not fallen there.
  const cooled = { t: NaN, size: Math.min(LEAST_NOISE, initialSize) }
  return { cutShort: false, lastHot: { t: NaN, size: Infinity }, cooled }
}

/** Below θ = 1 the state grows again from whatever the heat has left of it, so that size decides all that follows. */
export function watchCooling(findings: Findings, t: number, theta: number, size: number): void {
  if (theta >= 1) findings.lastHot = { t, size }
  else if (findings.lastHot.size < findings.cooled.size) findings.cooled = findings.lastHot
}

function coolingNote({ t, size }: Findings['cooled']): string {
  const fell = `Before the cooling that follows t = ${shown(t)}, x fell`
  const noise = 'far below the noise of any ring, which is about 1/√N'
  const remedy = 'Simulate a ring, or shorten the time above θ = 1.'
  return size < SMALLEST_MAGNITUDE
    ? `${fell} below what the solver resolves, and ${noise}. What follows means nothing. ${remedy}`
    : `${fell} to about ${size.toExponential(0)}, ${noise}. A ring would leave x = 0 much sooner, into either well. ${remedy}`
}

export function notesOn(point: Point, { cutShort, cooled }: Findings): string[] {
  const cut = `The correlations reach the cutoff at n = ${point.cutoff}, which may alter the solution. Raise ode.cutoff, or remove it.`
  return [...(cutShort ? [cut] : []), ...(Number.isNaN(cooled.t) ? [] : [coolingNote(cooled)])]
}
