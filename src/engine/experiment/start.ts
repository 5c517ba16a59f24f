import { restPositions } from '../equilibrium/wells'
import type { ParameterValues } from '../model/parameters'
import { firstValue } from './schedule'

/** Thirteen digits hide the last bits of tanh, which differ between runtimes. */
const steady = (value: number) => Number(value.toPrecision(13))

/** The x₀ and r that a start in equilibrium has as N → ∞: at rest in the well asked for, or the deeper one, and kicked. */
export function restingStart({ theta, force, equilibrium, clamped, x0 }: ParameterValues): {
  x0: number
  r: number
} {
  const wells = restPositions(firstValue(theta), firstValue(force))
  const lower = equilibrium === 'negative' || (equilibrium === 'both' && firstValue(force) < 0)
  const rest = clamped ? x0 : wells[lower ? 0 : wells.length - 1]
  return { x0: clamped ? x0 : steady(rest) + x0, r: steady(Math.tanh(rest / firstValue(theta))) }
}

export function startNotes({ theta, force, equilibrium, clamped, r }: ParameterValues): string[] {
  const choosesWell =
    equilibrium === 'both' && !clamped && restPositions(firstValue(theta), firstValue(force)).length > 1
  if (!choosesWell) return []
  const which = firstValue(force) === 0 ? 'the well' : 'the deeper well,'
  return [
    `A deterministic method cannot start in both wells. It starts at rest in ${which} at x ${r > 0 ? '>' : '<'} 0, while a simulation draws from both.`,
  ]
}
