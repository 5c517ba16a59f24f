import { restPositions } from '../equilibrium/wells'
import type { ParameterValues } from '../model/parameters'
import { reproducible } from '../rounding'
import { firstValue } from './schedule'

/** The x₀ and r that a start in equilibrium has as N → ∞: at rest in the well asked for, or the deeper one, and kicked. */
export function restingStart({ theta, force, equilibrium, clamped, x0 }: ParameterValues): {
  x0: number
  r: number
} {
  const wells = restPositions(firstValue(theta), firstValue(force))
  const lower = equilibrium === 'negative' || (equilibrium === 'both' && firstValue(force) < 0)
  const rest = clamped ? x0 : wells[lower ? 0 : wells.length - 1]
  return { x0: clamped ? x0 : reproducible(rest) + x0, r: reproducible(Math.tanh(rest / firstValue(theta))) }
}

/** Whether a simulation draws its start from two wells, where a theory must choose one. */
export function startsInBothWells({ theta, force, equilibrium, clamped }: ParameterValues): boolean {
  return equilibrium === 'both' && !clamped && restPositions(firstValue(theta), firstValue(force)).length > 1
}
