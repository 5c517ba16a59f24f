import { exp } from '../../numerics/elementary'
import { oscillationOf } from '../oscillation'
import { slowMode } from '../slow-mode'
import { fixedTheta, needsCriticalPoint, needsSlowSpins, needsSmallStart, type Theory } from '../theory'

/** Result 2, (b1a)–(b1c): C₁ follows the amplitude equation of the pitchfork, Cₙ = C₁ⁿ, and R = R(0) e^(−τ). */
export const critical: Theory = {
  caveats(point) {
    const { initialC1, initialAmplitude } = oscillationOf(point)
    const size = Math.max(Math.abs(initialC1), initialAmplitude)
    return [needsCriticalPoint(point), needsSlowSpins(point), needsSmallStart(size)]
  },
  solve(point, recording) {
    const oscillation = oscillationOf(point)
    recording.tabulate((t) => {
      const tau = point.delta * t
      const c1 = slowMode(fixedTheta(point), oscillation.initialC1, tau)
      return oscillation.at(t, oscillation.initialAmplitude * exp(-tau), c1, c1 * c1)
    })
  },
}
