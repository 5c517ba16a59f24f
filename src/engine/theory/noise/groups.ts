// The groups of modes: a quadrature over q, as fine near 0 and π as the longest correlations of the run need.
import { forceVaries } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { firstValue, valueRange } from '../../experiment/schedule'
import { bisect } from '../../numerics/bisect'
import { exp, log, tanh } from '../../numerics/elementary'
import { gradingOf, levelsDownTo, type Grading } from '../hierarchy/wavenumbers'

/** The cost goes as the square of the groups, so they are held to a looser tolerance than the steps. */
const LOOSER = 1000
const LOOSEST = 1e-2
/** Rounding hides walls that are much rarer than this. */
const NARROWEST = 1e-10

/**
 * A bound on |x|/θ. At constant θ and f the free energy can only fall, and it is at least the effective potential.
 * With a schedule or a drive there is no such bound.
 */
function strongestCoupling(point: Point): number {
  const { x0, v0, r, clamped } = point
  const { lowest: theta, highest } = valueRange(point.theta)
  if (clamped) return Math.abs(x0) / theta
  if (theta < highest || forceVaries(point)) return Infinity
  const force = firstValue(point.force)
  const mixing = (share: number) => (share > 0 ? -share * log(share) : 0)
  const entropy = mixing((1 - r) / 2) + mixing((1 + r) / 2)
  const start = (x0 * x0 + v0 * v0) / 2 - x0 * (r + force) - theta * entropy
  // On the side of the force, where the potential is lower.
  const pull = 1 + Math.abs(force)
  const potential = (x: number) => (x * x) / 2 - pull * x - theta * log(1 + exp((-2 * x) / theta))
  const furthest = pull + Math.sqrt(Math.max(0, pull * pull + 2 * (start + theta)))
  // Past the bottom of the well, the potential rises.
  const isBeyond = (x: number) => x > pull - 1 + tanh(x / theta) && potential(x) > start
  return bisect((x) => (isBeyond(x) ? 1 : -1), 0, furthest) / theta
}

export function groupsFor(point: Point): Grading {
  const { r, delta, end, tolerance } = point
  // Correlations that fall as rⁿ make a peak of width −ln r in q. They spread no further than √τ.
  const ofStart = Math.abs(r) === 1 ? Infinity : -log(Math.abs(r))
  const reached = Math.max(-log(tanh(strongestCoupling(point))), 1 / Math.sqrt(delta * end))
  const narrowest = Math.max(NARROWEST, Math.min(ofStart, reached))
  // A cold chain's walls, and so the variance of C₁, all lie in that peak, which needs its relative accuracy.
  const allowed = Math.min(LOOSEST, LOOSER * tolerance) * Math.min(1, 4000 * narrowest)
  return gradingOf(levelsDownTo(narrowest, allowed), 2)
}
