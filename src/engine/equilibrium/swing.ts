// The small free motions about a rest position, which are the poles of the susceptibility.
import { over, type Complex } from '../complex'
import { bisect } from '../numerics/bisect'
import { curvatureAt } from './fluctuations'
import { stiffness } from './susceptibility'

/** x swings as exp(−rate·t) cos(frequency·t). */
export interface Swing {
  frequency: number
  rate: number
}

/** The rate of the motion that does not swing. It is exact from θ = 1 up, where the spins relax at a single rate. */
export function creepRate(theta: number, delta: number, rest: number): number {
  const slow = 1e-6 * Math.min(1, delta)
  const pull = 1 - curvatureAt(theta, rest)
  const lag = stiffness(theta, delta, rest, [0, slow])[1] / slow / pull
  return lag > 0 ? bisect((rate) => pull - (1 + rate * rate) * (1 - rate * lag), 0, 1 / lag) : 0
}

/** Undefined if x only creeps back to rest, as it does with fast spins near θ = 1. */
export function swingOf(theta: number, delta: number, rest: number): Swing | undefined {
  const at = (s: Complex) => stiffness(theta, delta, rest, s)
  let s: Complex = [0, 1]
  for (let round = 0; round < 100; round++) {
    const [here, step] = [at(s), 1e-6 * s[1]]
    const beside = at([s[0], s[1] + step])
    const [re, im] = over(here, [(beside[1] - here[1]) / step, (here[0] - beside[0]) / step])
    // Newton's method, kept above the real axis.
    s = [s[0] - re, Math.max(s[1] / 4, s[1] - im)]
    if (Math.abs(im) < 1e-12 * s[1] && Math.abs(re) <= -1e-12 * s[0]) return { frequency: s[1], rate: -s[0] }
  }
  return undefined
}
