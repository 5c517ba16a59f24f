// What a force or a clamp changes for the analysis of a point.
import { restPositions } from '../equilibrium/wells'
import { forceAt } from '../experiment/force'
import type { Point } from '../experiment/point'
import { constantValue, lastChange, valueAt } from '../experiment/schedule'
import { OBSERVABLES, type ObservableName } from '../model/observables'
import { clampedCorrelation } from './clamped'

/** The time from which θ and the scheduled force stay as they are at the end. */
export function steadyFrom({ theta, force, end }: Point): number {
  return Math.max(lastChange(theta, end), lastChange(force, end))
}

export function isForced({ force, drive_amplitude }: Point): boolean {
  return drive_amplitude !== 0 || constantValue(force) !== 0
}

/** f at these times, from which R is measured. Undefined if there is no force. */
export function forceCurve(point: Point, t: Float64Array): Float64Array | undefined {
  return isForced(point) ? t.map((time) => forceAt(point, time)) : undefined
}

/** x, C₁ or C₂ of an endless chain whose oscillator rests at x. */
export function valueAtRest(quantity: ObservableName, x: number, theta: number): number {
  return quantity === 'x' ? x : Math.tanh(x / theta) ** (OBSERVABLES[quantity].restPower ?? 1)
}

/** x, C₁ or C₂ at each rest position, stable or not, under the θ and the scheduled force of the time t. */
export function restingValues(point: Point, quantity: ObservableName, t: number): number[] {
  const theta = valueAt(point.theta, t)
  if (!point.clamped)
    return restPositions(theta, valueAt(point.force, t)).map((x) => valueAtRest(quantity, x, theta))
  const n = OBSERVABLES[quantity].restPower ?? 1
  return [quantity === 'x' ? point.x0 : clampedCorrelation(point.x0, theta, point.spins, n)]
}

export function nearest(values: number[], to: number): number {
  return values.reduce((best, value) => (Math.abs(value - to) < Math.abs(best - to) ? value : best))
}
