import { tanh } from '../../numerics/elementary'
import type { Equations } from '../equations'
import { acceleration, amplitudeOf } from '../oscillator'
import type { Theory } from '../theory'

/** The limit N → ∞, (2.28)–(2.30): ẍ + x = C₁, with the hierarchy at γ = tanh(2x/θ). It holds at any θ and δ. */
export const macroscopic: Theory = {
  at: (point): Equations<'x' | 'v'> => ({
    start: { x: point.x0, v: point.v0 },
    rates(state, rate) {
      const { x, v, theta } = state
      rate.x = v
      rate.v = acceleration(x, state)
      rate.gamma = tanh((2 * x) / theta)
    },
    observe(state) {
      const { x, v, c1, c2 } = state
      return { x, v, c1, c2, amplitude: amplitudeOf(x, v, state) }
    },
  }),
}
