import { initialCorrelations } from '../../experiment/point'
import { firstValue } from '../../experiment/schedule'
import { tanh } from '../../numerics/elementary'
import type { Equations } from '../equations'
import { acceleration, amplitudeOf, conditionsAt, energyOf } from '../oscillator'
import type { Theory } from '../theory'

/** The limit N → ∞, (2.28)–(2.30): ẍ + x = C₁ + f, with the hierarchy at γ = tanh(2x/θ). It holds at any θ and δ. */
export const macroscopic: Theory = {
  at(point): Equations<'x' | 'v'> {
    const { x0, v0, clamped } = point
    const [c1] = initialCorrelations(point, 1)
    const firstEnergy = energyOf(x0, v0, { ...conditionsAt(point, 0), force: firstValue(point.force), c1 })
    return {
      start: { x: x0, v: v0 },
      rates(state, rate) {
        const { x, v, theta } = state
        rate.x = v
        rate.v = clamped ? 0 : acceleration(x, state)
        rate.gamma = tanh((2 * x) / theta)
      },
      observe(state) {
        const { x, v, c1, c2, work } = state
        const energy = energyOf(x, v, state)
        return {
          x,
          v,
          c1,
          c2,
          amplitude: amplitudeOf(x, v, state),
          energy,
          work,
          heat: energy - firstEnergy - work,
        }
      },
    }
  },
}
