import type { Point } from '../../experiment/point'
import { firstValue } from '../../experiment/schedule'
import type { Vector } from '../../numerics/space'
import type { Group, RowName, StateLayout } from './state'

/** A group's share of C₁ where Cₙ = rⁿ, with its first two derivatives by r, and N times its variance. */
function shareAt(r: number, { cosine, fromZero, fromPi, source }: Group) {
  const gap = 1 - Math.abs(r)
  const inverse = 1 / (gap * gap + 4 * Math.abs(r) * (r > 0 ? fromZero : fromPi))
  const slope = source * (1 - r * r) * inverse * inverse
  return {
    mean: source * r * inverse,
    slope,
    bend: -2 * r * source * inverse * inverse - 4 * (r - cosine) * inverse * slope,
    variance: (1 - r * r) * slope,
  }
}

/** The second, third and fourth derivatives of the effective potential, where tanh(x/θ) = r. */
export function potentialDerivatives(r: number, theta: number): [number, number, number] {
  const slope = (1 - r * r) / theta
  return [1 - slope, (2 * r * slope) / theta, (2 * (1 - 3 * r * r) * slope) / (theta * theta)]
}

/**
 * The spins start at r, with x and v sharp. In equilibrium x instead has the weight exp(−NV/θ) about its rest
 * position, and the spins follow it, at r = tanh(x/θ).
 */
export function writeStart(point: Point, layout: StateLayout, y: Vector): void {
  const { x0, v0, r, equilibrium, clamped } = point
  const write = (row: RowName, x: number, v: number, groups: number[]) =>
    y.values.set([x, v, ...groups], layout.start(row))
  const shares = layout.groups.map((group) => shareAt(r, group))
  const own = (j: number, k: number) => (j === k ? shares[j].variance : 0)
  write(
    'mean',
    x0,
    v0,
    shares.map(({ mean }) => mean),
  )
  if (!equilibrium || clamped) return layout.setPairs(y, own)

  const theta = firstValue(point.theta)
  const [second, third, fourth] = potentialDerivatives(r, theta)
  const variance = theta / Math.max(0, second)
  const shift = (-third * variance) / (2 * second)
  const rByX = (1 - r * r) / theta
  const byX = shares.map(({ slope }) => slope * rByX)
  const shifts = shares.map(
    ({ bend }, k) => byX[k] * shift + (variance / 2) * (bend * rByX * rByX - (2 * r * byX[k]) / theta),
  )
  write('shift', shift, 0, shifts)
  write(
    'withX',
    variance,
    0,
    byX.map((slope) => slope * variance),
  )
  write('withV', 0, theta, [])
  layout.setPairs(y, (j, k) => own(j, k) + byX[j] * byX[k] * variance)
  // The correction is only an estimate, so its x is simply shared out among the groups.
  const stiffening = (third * shift + (fourth * variance) / 2) / second
  const correction = (-stiffening * variance) / Math.sqrt(variance + theta)
  write(
    'correction',
    correction,
    0,
    shares.map(({ slope }) => slope * correction),
  )
}
