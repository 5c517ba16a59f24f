// The chance that a ring between the two thresholds reaches the upper one first. A slow crossing is a diffusion of
// C₁ in its equilibrium weight P, so the chance is the share of ∫ dC₁/(P D) that lies below it.
import type { Point } from '../../experiment/point'
import { steadyBarrier, switchThresholds } from '../../experiment/thresholds'

const STRETCHES = 512

/** Undefined unless the ring has two wells that stay as they are, with the barrier between the thresholds. */
export function committor(point: Point): ((c1: number) => number) | undefined {
  const barrier = steadyBarrier(point)
  const [low, high] = switchThresholds(point) ?? [-1, 1]
  if (!barrier) return undefined
  const [{ spins }, { theta, force, top }] = [point, barrier]
  if (!(-1 < low && low < top - force && top - force < high && high < 1)) return undefined
  const logs = Array.from({ length: STRETCHES }, (_, i) => {
    const c = low + ((high - low) * (i + 0.5)) / STRETCHES
    const order = c * Math.atanh(c) + Math.log1p(-c * c) / 2
    // D is in proportion to the rate at which walls are made.
    return spins * (order - (c * (c / 2 + force)) / theta) + Math.log((1 + c * c) / (1 - c * c) ** 1.5)
  })
  const [peak, below] = [Math.max(...logs), [0]]
  for (const log of logs) below.push(below[below.length - 1] + Math.exp(log - peak))
  return (c1) => {
    const place = Math.max(0, Math.min(STRETCHES - 1e-9, (STRETCHES * (c1 - low)) / (high - low)))
    const i = Math.floor(place)
    const chance = (below[i] + (place - i) * (below[i + 1] - below[i])) / below[STRETCHES]
    // Six decimals hide the last bits of the logarithms, which differ between runtimes.
    return Math.round(1e6 * chance) / 1e6
  }
}
