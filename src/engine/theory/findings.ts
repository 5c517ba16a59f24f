// What a solution shows on its way that the user should be told of.
import type { Point } from '../experiment/point'
import { warningsAmong, type Warning } from '../measure/warning'
import { SIMULATION } from '../model/methods'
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

function fellTooFar({ t, size }: Findings['cooled']): Warning {
  const fell = `Before the cooling that follows t = ${shown(t)}, x fell`
  const noise = 'far below the noise of any ring, which is about 1/√N'
  const cause =
    size < SMALLEST_MAGNITUDE
      ? `${fell} below what the solver resolves, and ${noise}. What follows means nothing.`
      : `${fell} to about ${size.toExponential(0)}, ${noise}. A ring would leave x = 0 much sooner, into either well.`
  return {
    kind: 'below-noise',
    cause,
    remedy: { add: SIMULATION, advice: 'Less time above θ = 1 avoids it.' },
  }
}

export function warningsOn(point: Point, { cutShort, cooled }: Findings): Warning[] {
  const cause = `The correlations reach the cutoff at n = ${point.cutoff}, which may alter the solution.`
  return warningsAmong(
    cutShort && { kind: 'cut-short', cause, remedy: { clear: 'cutoff' } },
    !Number.isNaN(cooled.t) && fellTooFar(cooled),
  )
}
