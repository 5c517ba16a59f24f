// The oscillator's law, ẍ + x = C₁ + f, in each form that a theory needs.
import { forceAt } from '../experiment/force'
import { initialCorrelations, type Point } from '../experiment/point'
import { valueAt } from '../experiment/schedule'
import { cos, hypot, sin } from '../numerics/elementary'
import type { Sample } from './recording'

/** What is imposed on the system at one moment. Copy it field by field for each sample: a spread is ten times slower. */
export interface Conditions {
  t: number
  theta: number
  force: number
}

/** All that the oscillator can feel. */
export interface Surroundings extends Conditions {
  c1: number
}

export function conditionsAt(point: Point, t: number): Conditions {
  return { t, theta: valueAt(point.theta, t), force: forceAt(point, t, sin) }
}

/** The position at which the forces on the oscillator balance. The rest of this file follows from it. */
export function centreOf({ c1, force }: Surroundings): number {
  // Adding a force of 0 would turn −0 into 0.
  return force === 0 ? c1 : c1 + force
}

export function acceleration(x: number, around: Surroundings): number {
  return centreOf(around) - x
}

export function energyOf(x: number, v: number, around: Surroundings): number {
  return (x * x + v * v) / 2 - x * centreOf(around)
}

/** R, the radius on which x and v turn about the centre. */
export function amplitudeOf(x: number, v: number, around: Surroundings): number {
  return hypot(x - centreOf(around), v)
}

/** The fast oscillation x = C₁ + R sin(t + φ), (b4b), with R(0) and φ from (b7). */
export interface Oscillation {
  initialC1: number
  initialAmplitude: number
  observe(state: Surroundings & { amplitude: number; c2: number }): Sample & { c1: number }
}

export function oscillationOf(point: Point): Oscillation {
  const { x0, v0 } = point
  const start = { ...conditionsAt(point, 0), c1: initialCorrelations(point, 1)[0] }
  const initialAmplitude = amplitudeOf(x0, v0, start)
  const sinPhase = (x0 - centreOf(start)) / initialAmplitude || 0
  const cosPhase = v0 / initialAmplitude || 0
  return {
    initialC1: start.c1,
    initialAmplitude,
    observe(state) {
      const { t, amplitude, c1, c2 } = state
      const x = t === 0 ? x0 : centreOf(state) + amplitude * (sin(t) * cosPhase + cos(t) * sinPhase)
      const v = t === 0 ? v0 : amplitude * (cos(t) * cosPhase - sin(t) * sinPhase)
      // An R that has decayed to within the tolerance of 0 may have either sign.
      return { x, v, c1, c2, amplitude: Math.abs(amplitude) }
    },
  }
}
