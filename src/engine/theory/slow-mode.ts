import { exp, expm1 } from '../numerics/elementary'

/** Solves dK/dτ = 2(1 − θ)K − ⅔K³: (b1a) and (b.10), in a form that holds through θ = 1. */
export function slowMode(theta: number, start: number, tau: number): number {
  if (start === 0) return 0
  const below = 1 - theta
  const span = below === 0 ? 4 * tau : -expm1(-4 * Math.abs(below) * tau) / Math.abs(below)
  const fading = exp(-2 * Math.abs(below) * tau)
  const saturation = (start * start * span) / 3
  return below > 0
    ? start / Math.sqrt(fading * fading + saturation)
    : (start * fading) / Math.sqrt(1 + saturation)
}
