import { scaledBessel } from '../../numerics/bessel'
import { asin, exp } from '../../numerics/elementary'
import type { Equations } from '../equations'
import { centreOf, oscillationOf } from '../oscillator'
import { caveat, fixedTheta, needsSlowSpins, outOfRange, shown, type Theory } from '../theory'

/** An R below this has reached 0: what remains of its fall is too brief to resolve in t. */
const COLLAPSED = 1e-12

/**
 * Result 3: the averaged equations with γ as a step. They change form where R crosses |C₁|. The form is the
 * sign of x while x stays on one side of 0, and 0 while it swings across.
 */
export const lowTemperature: Theory = {
  caveats: (point) => [
    fixedTheta(point) > 0.4 && outOfRange('theta', fixedTheta(point), 'θ ≤ 0.4'),
    needsSlowSpins(point),
  ],
  at(point): Equations<'amplitude'> {
    const { initialAmplitude, initialC1, observe } = oscillationOf(point)
    return {
      start: { amplitude: initialAmplitude },
      // The clamps continue each form a little past the crossing, where a step may look.
      rates(state, rate) {
        const { amplitude, c2, theta, form: side } = state
        const centre = centreOf(state)
        let drag
        if (side !== 0) {
          // (b2a), (b2b)
          const size = Math.abs(amplitude)
          const bessel = Math.sign(amplitude) * scaledBessel(1, (4 * size) / theta)[1]
          rate.gamma = side
          drag = 2 * bessel * exp(Math.min(0, (4 * (size - side * centre)) / theta))
        } else {
          // (b3a), (b3b)
          const ratio = centre === 0 ? 0 : centre / Math.max(amplitude, Math.abs(centre))
          rate.gamma = (2 / Math.PI) * asin(ratio)
          drag = (2 / Math.PI) * Math.sqrt(1 - ratio * ratio)
        }
        rate.amplitude = -point.delta * (1 + c2) * drag
      },
      observe,
      forms: {
        start: initialAmplitude > Math.abs(initialC1) ? 0 : Math.sign(initialC1),
        crossed(state) {
          const { amplitude, form: side } = state
          const centre = centreOf(state)
          return side === 0 ? amplitude < Math.max(Math.abs(centre), COLLAPSED) : amplitude > side * centre
        },
        next(state) {
          const centre = centreOf(state)
          if (state.form !== 0) return 0
          if (Math.abs(centre) >= COLLAPSED) return Math.sign(centre)
          return caveat('collapsed', `R reaches 0 at t = ${shown(state.t)}, where these equations end.`, {
            add: 'averaged',
          })
        },
      },
    }
  },
}
