import { exp } from '../../numerics/elementary'
import { oscillationOf } from '../oscillator'
import { slowMode } from '../slow-mode'
import {
  fixedTheta,
  needsCriticalPoint,
  needsSlowSpins,
  needsSmallStart,
  type ClosedForm,
  type Theory,
} from '../theory'

/** Result 2, (b1a)–(b1c): C₁ follows the amplitude equation of the pitchfork, Cₙ = C₁ⁿ, and R = R(0) e^(−τ). */
export const critical: Theory = {
  caveats(point) {
    const { initialC1, initialAmplitude } = oscillationOf(point)
    const size = Math.max(Math.abs(initialC1), initialAmplitude)
    return [needsCriticalPoint(point), needsSlowSpins(point), needsSmallStart(size)]
  },
  at(point): ClosedForm {
    const { initialC1, initialAmplitude, observe } = oscillationOf(point)
    const c1At = (t: number) => slowMode(fixedTheta(point), initialC1, point.delta * t)
    return {
      at({ t, theta, force }) {
        const c1 = c1At(t)
        const amplitude = initialAmplitude * exp(-point.delta * t)
        return observe({ t, theta, force, amplitude, c1, c2: c1 * c1 })
      },
      // The slow mode is monotonic.
      boundC1: (from, to) => Math.max(Math.abs(c1At(from)), Math.abs(c1At(to))),
    }
  },
}
