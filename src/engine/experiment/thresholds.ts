// The values of C₁ at which a ring has escaped, or has reached a well.
import { barrierOf, WELLS, type Barrier } from '../equilibrium/barrier'
import { lawAllows } from '../laws/laws'
import type { ParameterValues } from '../model/parameters'
import { rounded } from '../rounding'
import { constantValue } from './schedule'

export type Thresholds = [low: number, high: number]

export const NEVER: Thresholds = [-Infinity, Infinity]

export function escapeThresholds({ escapeThreshold = Infinity, escapeTo }: ParameterValues): Thresholds {
  return [
    escapeTo === 'positive' ? -Infinity : -escapeThreshold,
    escapeTo === 'negative' ? Infinity : escapeThreshold,
  ]
}

/** What is compared with the escape threshold. */
export function towardsEscape({ escapeTo }: ParameterValues, c1: number): number {
  return escapeTo === undefined ? Math.abs(c1) : escapeTo === 'positive' ? c1 : -c1
}

export const usesFlux = ({ switchMethod }: ParameterValues): boolean => switchMethod === 'flux'

export const countsSwitches = ({ switchMethod, switchThreshold }: ParameterValues): boolean =>
  switchMethod ? switchMethod === 'count' : switchThreshold !== undefined

/** Undefined unless the point has two wells that stay as they are. */
export function steadyBarrier(point: ParameterValues): Barrier | undefined {
  const [theta, force] = [constantValue(point.theta), constantValue(point.force)]
  if (theta === undefined || force === undefined || !lawAllows('eyring-kramers', point)) return undefined
  return barrierOf(theta, force)
}

/** Nearer to the top, attempts that fall back would count. Beyond the bottom, visits would be missed. */
const SHARE_OF_THE_WAY = 0.85

/** Most of the way from the barrier's top to the bottom of each well. */
export function wellThresholds({ force, top, bottoms }: Barrier, spins: number): Thresholds {
  // Ten digits hide the last bits of tanh, which differ between runtimes.
  const [high, low] = WELLS.map((well) => rounded(top - force + SHARE_OF_THE_WAY * (bottoms[well] - top), 10))
  // An odd ring cannot be all walls.
  return [Math.max(low, (2 * (spins % 2)) / spins - 1), high]
}

/** Those given, or else those of the wells, which a force that changes is taken to leave in place. Undefined with neither. */
export function switchThresholds(point: ParameterValues): Thresholds | undefined {
  const { theta, force, spins, clamped, switchThreshold } = point
  if (switchThreshold !== undefined) return [-switchThreshold, switchThreshold]
  const barrier = !clamped && barrierOf(constantValue(theta) ?? Infinity, constantValue(force) ?? 0)
  return barrier ? wellThresholds(barrier, spins) : undefined
}
