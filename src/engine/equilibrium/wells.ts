// Where the oscillator can rest under a constant force: x = f + tanh(x/θ).
import { bisect } from '../numerics/bisect'

/** Below θ = 1 the slope of x − tanh(x/θ) is negative within this distance of 0. */
const inflection = (theta: number) => theta * Math.acosh(1 / Math.sqrt(theta))

/** The size of force at which the shallower well vanishes; 0 from θ = 1 up. */
export function vanishingForce(theta: number): number {
  return theta >= 1 ? 0 : Math.sqrt(1 - theta) - inflection(theta)
}

/** One well, or a well, the barrier and a well, in rising order. */
export function restPositions(theta: number, force: number): number[] {
  const excess = (x: number) => x - force - Math.tanh(x / theta)
  if (Math.abs(force) >= vanishingForce(theta)) {
    if (force === 0) return [0]
    return [force > 0 ? bisect(excess, force, force + 1) : bisect(excess, force - 1, force)]
  }
  const edge = inflection(theta)
  const barrier = force === 0 ? 0 : bisect((x) => -excess(x), -edge, edge)
  const upper = bisect(excess, edge, force + 1)
  return [force === 0 ? -upper : bisect(excess, force - 1, -edge), barrier, upper]
}

/** The rest positions without the barrier. */
export function wellPositions(theta: number, force: number): number[] {
  return restPositions(theta, force).filter((_, i) => i !== 1)
}

/** The force under which the ring rests at this C₁. */
export const holdingForce = (theta: number, c1: number): number => theta * Math.atanh(c1) - c1
