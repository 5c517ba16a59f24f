import { bisect } from '../numerics/bisect'

/** The stable root x ≥ 0 of x = tanh(x/θ), (2.24). Its mirror image is stable too. */
export function restPosition(theta: number): number {
  return theta >= 1 ? 0 : bisect((x) => x - Math.tanh(x / theta), 0, 1)
}

/** √(3(1 − θ)), (2.25): the rest position just below θ = 1. */
export function criticalRestPosition(theta: number): number {
  return Math.sqrt(3 * Math.max(0, 1 - theta))
}

/** x²/2 − θ ln(2 cosh(x/θ)), (2.22). */
export function effectivePotential(x: number, theta: number): number {
  return (x * x) / 2 - Math.abs(x) - theta * Math.log1p(Math.exp((-2 * Math.abs(x)) / theta))
}

/** V(x) − V(from), without the rounding of either, which would swamp a shallow well or the width of a narrow one. */
export function potentialAbove(x: number, from: number, theta: number): number {
  const [end, start] = [Math.abs(x), Math.abs(from)]
  const u = (end - start) / theta
  if (Math.abs(u) < 1) {
    const coshRatio = Math.log1p(2 * Math.sinh(u / 2) ** 2 + Math.tanh(start / theta) * Math.sinh(u))
    return ((end - start) * (end + start)) / 2 - theta * coshRatio
  }
  const tail = (at: number) => Math.log1p(Math.exp((-2 * at) / theta))
  return ((end - start) * (end - 1 + (start - 1))) / 2 - theta * (tail(end) - tail(start))
}

/**
 * How fast, per unit t, the macroscopic solution leaves x = 0 below θ = 1; 0 from there up. It is the
 * positive root of (s² + 1)(s + 2δ) = 2δ/θ, which tends to the 2δ(1/θ − 1) of (b5c) as δ → 0.
 */
export function growthRate(theta: number, delta: number): number {
  const averaged = 2 * delta * (1 / theta - 1)
  return theta >= 1 ? 0 : bisect((s) => s * (1 + s * (s + 2 * delta)) - averaged, 0, averaged)
}

export interface Branch {
  stable: boolean
  theta: number[]
  x: number[]
}

/** The rest positions between two temperatures, as curves to draw. */
export function bifurcationBranches(lowest: number, highest: number, samples = 200): Branch[] {
  const branches: Branch[] = []
  if (highest > 1) branches.push({ stable: true, theta: [Math.max(1, lowest), highest], x: [0, 0] })
  if (lowest >= 1) return branches
  const top = Math.min(1, highest)
  // Squaring spaces the points evenly in x near the pitchfork.
  const theta = Array.from(
    { length: samples },
    (_, i) => lowest + (top - lowest) * (1 - (i / (samples - 1)) ** 2),
  )
  const x = theta.map(restPosition)
  return [
    ...branches,
    { stable: true, theta, x },
    { stable: true, theta, x: x.map((value) => -value) },
    { stable: false, theta: [lowest, top], x: [0, 0] },
  ]
}
