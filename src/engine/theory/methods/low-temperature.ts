import { scaledBessel } from '../../numerics/bessel'
import { asin, exp } from '../../numerics/elementary'
import type { Equations } from '../equations'
import { evolve } from '../evolve'
import { oscillationOf } from '../oscillation'
import { fixedTheta, needsSlowSpins, shown, type Theory } from '../theory'

/** An R below this has reached 0: what remains of its fall is too brief to resolve in t. */
const COLLAPSED = 1e-12

/** Result 3: the averaged equations with γ as a step. They change form where R crosses |C₁|. */
export const lowTemperature: Theory = {
  caveats: (point) => [
    fixedTheta(point) > 0.4 && `θ = ${shown(fixedTheta(point))} is outside this method’s range, θ ≤ 0.4.`,
    needsSlowSpins(point),
  ],
  solve(point, recording) {
    const oscillation = oscillationOf(point)
    const { initialAmplitude, initialC1 } = oscillation
    /** S while x stays on one side of 0, and 0 while it swings across. */
    let side = initialAmplitude > Math.abs(initialC1) ? 0 : Math.sign(initialC1)

    const equations: Equations = {
      start: [initialAmplitude, 0],
      // The clamps continue each form a little past the crossing, where a step may look.
      rates({ first: amplitude, c1, c2, theta }, rate) {
        let drag
        if (side !== 0) {
          // (b2a), (b2b)
          const size = Math.abs(amplitude)
          const bessel = Math.sign(amplitude) * scaledBessel(1, (4 * size) / theta)[1]
          rate.gamma = side
          drag = 2 * bessel * exp(Math.min(0, (4 * (size - side * c1)) / theta))
        } else {
          // (b3a), (b3b)
          const ratio = c1 === 0 ? 0 : c1 / Math.max(amplitude, Math.abs(c1))
          rate.gamma = (2 / Math.PI) * asin(ratio)
          drag = (2 / Math.PI) * Math.sqrt(1 - ratio * ratio)
        }
        rate.first = -point.delta * (1 + c2) * drag
      },
      observe: (t, { first: amplitude, c1, c2 }) => oscillation.at(t, amplitude, c1, c2),
      event: {
        happened: ({ first: amplitude, c1 }) =>
          side === 0 ? amplitude < Math.max(Math.abs(c1), COLLAPSED) : amplitude > side * c1,
        handle(t, { c1 }) {
          if (side === 0 && Math.abs(c1) < COLLAPSED) {
            return `R reaches 0 at t = ${shown(t)}, where these equations end. Use averaged to go further.`
          }
          side = side === 0 ? Math.sign(c1) : 0
          return undefined
        },
      },
    }
    evolve(point, equations, recording)
  },
}
