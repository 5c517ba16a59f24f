import { hypot, tanh } from '../../numerics/elementary'
import type { Equations } from '../equations'
import { evolve } from '../evolve'
import type { Theory } from '../theory'

/** The limit N → ∞, (2.28)–(2.30): ẍ + x = C₁, with the hierarchy at γ = tanh(2x/θ). It holds at any θ and δ. */
export const macroscopic: Theory = {
  solve(point, recording) {
    const equations: Equations = {
      start: [point.x0, point.v0],
      rates({ first: x, second: v, c1, theta }, rate) {
        rate.first = v
        rate.second = c1 - x
        rate.gamma = tanh((2 * x) / theta)
      },
      observe: (_t, { first: x, second: v, c1, c2 }) => ({ x, v, c1, c2, amplitude: hypot(x - c1, v) }),
    }
    evolve(point, equations, recording)
  },
}
