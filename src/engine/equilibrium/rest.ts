import { bisect } from '../numerics/bisect'
import { restPositions, vanishingForce } from './wells'

/** The stable root x ≥ 0 of x = tanh(x/θ), (2.24). Its mirror image is stable too. */
export function restPosition(theta: number): number {
  return theta >= 1 ? 0 : bisect((x) => x - Math.tanh(x / theta), 0, 1)
}

/** The root of x = f + tanh(x/θ) in the deeper well, which is on the side of the force. */
export function deepestRest(theta: number, force: number): number {
  if (force === 0) return restPosition(theta)
  const roots = restPositions(theta, force)
  return roots[force < 0 ? 0 : roots.length - 1]
}

export function hasTwoWells(theta: number, force: number): boolean {
  return Math.abs(force) < vanishingForce(theta)
}

/** √(3(1 − θ)), (2.25): the rest position just below θ = 1. */
export function criticalRestPosition(theta: number): number {
  return Math.sqrt(3 * Math.max(0, 1 - theta))
}

/** x²/2 − θ ln(2 cosh(x/θ)), (2.22), less f x. */
export function effectivePotential(x: number, theta: number, force = 0): number {
  return (x * x) / 2 - force * x - Math.abs(x) - theta * Math.log1p(Math.exp((-2 * Math.abs(x)) / theta))
}

/** V(x) − V(from), without the rounding of either, which would swamp a shallow well or the width of a narrow one. */
export function potentialAbove(x: number, from: number, theta: number, force = 0): number {
  const tilt = force * (x - from)
  const [end, start] = [Math.abs(x), Math.abs(from)]
  const u = (end - start) / theta
  if (Math.abs(u) < 1) {
    const coshRatio = Math.log1p(2 * Math.sinh(u / 2) ** 2 + Math.tanh(start / theta) * Math.sinh(u))
    return ((end - start) * (end + start)) / 2 - theta * coshRatio - tilt
  }
  const tail = (at: number) => Math.log1p(Math.exp((-2 * at) / theta))
  return ((end - start) * (end - 1 + (start - 1))) / 2 - theta * (tail(end) - tail(start)) - tilt
}

/**
 * How fast, per unit t, the macroscopic solution leaves x = 0 below θ = 1; 0 from there up. It is the
 * positive root of (s² + 1)(s + 2δ) = 2δ/θ, which tends to the 2δ(1/θ − 1) of (b5c) as δ → 0.
 */
export function growthRate(theta: number, delta: number): number {
  const averaged = 2 * delta * (1 / theta - 1)
  return theta >= 1 ? 0 : bisect((s) => s * (1 + s * (s + 2 * delta)) - averaged, 0, averaged)
}
