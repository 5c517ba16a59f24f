// The barrier between two wells under a constant force, and the rates of crossing it. A large ring's rates
// underflow, so all are logarithms.
import { bisect } from '../numerics/bisect'
import { curvatureAt } from './fluctuations'
import { potentialAbove } from './rest'
import { integrate, logParity } from './ring'
import { stiffness } from './susceptibility'
import { DEPTH } from './walls'
import { restPositions } from './wells'

export const WELLS = ['positive', 'negative'] as const

/** The one of larger x, and the one of smaller. */
export type Well = (typeof WELLS)[number]

export type ByWell<Value = number> = Record<Well, Value>

export const byWell = <Value>(of: (well: Well) => Value): ByWell<Value> => ({
  positive: of('positive'),
  negative: of('negative'),
})

export interface Barrier {
  theta: number
  force: number
  /** Values of x. */
  top: number
  bottoms: ByWell
}

/** Undefined if there is one well. */
export function barrierOf(theta: number, force: number): Barrier | undefined {
  const [negative, top, positive] = restPositions(theta, force)
  return top === undefined ? undefined : { theta, force, top, bottoms: { positive, negative } }
}

/** How far x lies below the top, for the whole ring and over the temperature. */
export function depthAt({ theta, force, top }: Barrier, spins: number, x: number): number {
  return (spins * potentialAbove(top, x, theta, force)) / theta
}

/** NΔV/θ, as seen from the shallower well. */
export function lesserHeight(barrier: Barrier, spins: number): number {
  return Math.min(...WELLS.map((well) => depthAt(barrier, spins, barrier.bottoms[well])))
}

/** How fast x leaves the top: the pole of `susceptibility` at ω = −is. With no force it is `growthRate`. */
export function growthAtTop({ theta, top }: Barrier, delta: number): number {
  return bisect((s) => stiffness(theta, delta, top, [s, 0])[0], 0, 1 / theta)
}

/** The share of the rate of transition states that is left as N → ∞, once recrossings are taken off. */
export function transmissionLimit(barrier: Barrier, delta: number): number {
  return growthAtTop(barrier, delta) / Math.sqrt(-curvatureAt(barrier.theta, barrier.top))
}

/** ln of the Eyring–Kramers rate of leaving each well, which is for a high barrier. */
export function kramersLogRates(barrier: Barrier, delta: number, spins: number): ByWell {
  const transmission = transmissionLimit(barrier, delta)
  return byWell((well) => {
    const bottom = barrier.bottoms[well]
    const attempts = Math.sqrt(curvatureAt(barrier.theta, bottom)) / (2 * Math.PI)
    return Math.log(transmission * attempts) - depthAt(barrier, spins, bottom)
  })
}

/** ln of the rate at which x passes the top from each side, in the finite ring's exact equilibrium. */
export function passingLogRates(barrier: Barrier, spins: number): ByWell {
  const { theta, force, top } = barrier
  const speed = Math.sqrt(theta / (2 * Math.PI * spins))
  return byWell((well) => {
    const bottom = barrier.bottoms[well]
    const above = (x: number) => (spins * potentialAbove(x, bottom, theta, force)) / theta
    const reach = 2 + Math.sqrt((2 * DEPTH * theta) / spins)
    const [low, high] = well === 'positive' ? [top, bottom + reach] : [bottom - reach, top]
    const from = bisect((x) => DEPTH - above(x), low, bottom)
    const to = bisect((x) => above(x) - DEPTH, bottom, high)
    // The parity of an odd, cold ring may weigh on a whole well, and underflow.
    const parity = (x: number) => logParity(x, theta, spins) - logParity(bottom, theta, spins)
    const mass = integrate((x) => Math.exp(parity(x) - above(x)), [[from, to]])
    return Math.log(speed / mass) + parity(top) - depthAt(barrier, spins, bottom)
  })
}
