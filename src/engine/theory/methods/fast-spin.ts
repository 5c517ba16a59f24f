import { initialCorrelations } from '../../experiment/point'
import { exp, tanh } from '../../numerics/elementary'
import type { Equations } from '../equations'
import { acceleration } from '../oscillator'
import { caveat, fixedTheta, outOfRange, shown, type Theory } from '../theory'

/** Friction past this holds x still to rounding over any allowed time; cosh itself would overflow. */
const MOST_FRICTION = 1e40

const cosh = (z: number) => (exp(z) + exp(-z)) / 2

/**
 * δ → ∞: the spins lag just behind equilibrium, which gives ẍ + cosh(2x/θ)/(2δθ) ẋ + x = tanh(x/θ) + f.
 * This limit is from the companion paper: Prados, Bonilla and Carpio, arXiv:1004.3215.
 */
export const fastSpin: Theory = {
  caveats(point) {
    const { delta, x0 } = point
    const theta = fixedTheta(point)
    // The slowest correlations relax at 2δ(1 − |γ|). Below θ = 1 the oscillator heads for about √(1 − θ) or more.
    const furthest = Math.max(Math.abs(x0), Math.sqrt(Math.max(0, 1 - theta)))
    const slowest = 2 * delta * (1 - tanh((2 * furthest) / theta))
    const lag = initialCorrelations(point, 1)[0] - tanh(x0 / theta)
    return [
      delta < 10 && outOfRange('delta', delta, 'δ ≥ 10'),
      delta >= 10 &&
        slowest < 1 &&
        caveat(
          'slow-spins',
          `At θ = ${shown(theta)} and |x| = ${shown(furthest)} the spins relax more slowly than x moves, which is outside this method’s range.`,
        ),
      Math.abs(lag) > 0.1 &&
        caveat(
          'lagging-start',
          'This method takes the spins to start in equilibrium with x₀, and ignores the given correlations.',
        ),
    ]
  },
  at: (point): Equations<'x' | 'v'> => ({
    start: { x: point.x0, v: point.v0 },
    withoutSpins: true,
    rates({ t, x, v, theta, force }, rate) {
      const friction = Math.min(MOST_FRICTION, cosh((2 * x) / theta) / (2 * point.delta * theta))
      rate.x = v
      rate.v = acceleration(x, { t, theta, force, c1: tanh(x / theta) }) - friction * v
    },
    observe: ({ x, v }) => ({ x, v }),
  }),
}
