// How x fluctuates about a rest position, to leading order in 1/N.
import { susceptibility } from './susceptibility'

/** V″(x). */
export const curvatureAt = (theta: number, x: number): number => 1 - 1 / (theta * Math.cosh(x / theta) ** 2)

/** By the fluctuation–dissipation theorem. Over ω > 0 it integrates to the variance θ/NV″. */
export function spectralDensity(
  theta: number,
  delta: number,
  rest: number,
  spins: number,
  omega: number,
): number {
  const above = Math.max(omega, 1e-12 * Math.min(1, delta))
  return (-2 * theta * susceptibility(theta, delta, rest, above)[1]) / (Math.PI * spins * above)
}

/** Roughly, the slower of the rates at which a swing dies away and at which x creeps back to rest. */
export function slowestRate(theta: number, delta: number, rest: number, spins: number): number {
  /** The imaginary part of 1/χ is the spins' friction times ω. */
  const friction = (omega: number) => {
    const [re, im] = susceptibility(theta, delta, rest, omega)
    return -im / (omega * (re * re + im * im))
  }
  // Near θ = 1 a finite ring feels the quartic walls of the potential.
  const curvature = Math.max(curvatureAt(theta, rest), 0.5 / Math.sqrt(spins))
  const creep = (curvature * (1 - curvature)) / friction(1e-6 * Math.min(1, delta))
  return Math.min(friction(1) / 2, creep || Infinity) || 0
}
