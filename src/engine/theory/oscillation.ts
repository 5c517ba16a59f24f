import { initialCorrelations, type Point } from '../experiment/point'
import { cos, hypot, sin } from '../numerics/elementary'
import type { Sample } from './recording'

/** The fast oscillation x = C₁ + R sin(t + φ), (b4b), with R(0) and φ from (b7). */
export interface Oscillation {
  initialC1: number
  initialAmplitude: number
  at(t: number, amplitude: number, c1: number, c2: number): Sample
}

export function oscillationOf(point: Point): Oscillation {
  const [initialC1] = initialCorrelations(point, 1)
  const initialAmplitude = hypot(point.x0 - initialC1, point.v0)
  const sinPhase = (point.x0 - initialC1) / initialAmplitude || 0
  const cosPhase = point.v0 / initialAmplitude || 0
  return {
    initialC1,
    initialAmplitude,
    at(t, amplitude, c1, c2) {
      const x = t === 0 ? point.x0 : c1 + amplitude * (sin(t) * cosPhase + cos(t) * sinPhase)
      const v = t === 0 ? point.v0 : amplitude * (cos(t) * cosPhase - sin(t) * sinPhase)
      // An R that has decayed to within the tolerance of 0 may have either sign.
      return { x, v, c1, c2, amplitude: Math.abs(amplitude) }
    },
  }
}
