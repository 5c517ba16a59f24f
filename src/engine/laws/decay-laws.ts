// Rates are per unit t.
import { restPosition } from '../equilibrium/rest'
import { initialCorrelations, type Point } from '../experiment/point'
import { GAUSS_LEGENDRE } from '../numerics/gauss-legendre'

/** R(0), (b7). */
export function initialAmplitude(point: Point): number {
  return Math.hypot(point.x0 - initialCorrelations(point, 1)[0], point.v0)
}

/** (5.7): the decay of R in an ordered chain at low θ. */
export const coldRate = (theta: number, delta: number): number => delta * (8 / theta) * Math.exp(-4 / theta)

/** (b5d): the decay of a small R among random spins. */
export const randomRate = (theta: number, delta: number): number => delta / theta

/** (b3bb): the steady fall of a large R among random spins. */
export const linearRate = (delta: number): number => (2 * delta) / Math.PI

/** (b3c): when that fall reaches 0. */
export const collapseTime = (point: Point): number => initialAmplitude(point) / linearRate(point.delta)

/** (b5b) for a small R about the rest position. It tends to (5.7) as θ → 0, and is (b5d) from θ = 1 up. */
export function restingRate(theta: number, delta: number): number {
  const rest = restPosition(theta)
  return (delta * (1 + rest * rest)) / (theta * Math.cosh((2 * rest) / theta) ** 2)
}

/** ∫ f from 0 to `end`, on panels that double in width from about `finest`. */
function integrateGraded(f: (x: number) => number, end: number, finest: number): number {
  let sum = 0
  for (let to = end; to > 0;) {
    const from = to > finest ? to / 2 : 0
    for (const { node, weight } of GAUSS_LEGENDRE) sum += weight * (to - from) * f(from + (to - from) * node)
    to = from
  }
  return sum
}

/** ln A in the late law R = A exp(−τ/θ), from integrating (b5b) at Cₙ = 0 down from R(0). */
export function logRandomPrefactor(theta: number, start: number): number {
  const drag = (amplitude: number) => {
    const pull = (chi: number) => Math.tanh((2 * amplitude * Math.sin(chi)) / theta) * Math.sin(chi)
    return integrateGraded(pull, Math.PI / 2, Math.max(1e-4, theta / amplitude)) / (Math.PI / 2)
  }
  return (
    Math.log(start) +
    integrateGraded((amplitude) => 1 / (theta * drag(amplitude)) - 1 / amplitude, start, theta)
  )
}
