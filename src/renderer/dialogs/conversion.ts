import { completeBath, criticalTemperature, unitsOf } from '../../engine/equilibrium/units'
import { messageOf } from '../../engine/input-error'
import { rounded } from '../../engine/rounding'
import { readNumber, type Typed } from '../form/number-text'

export const QUANTITIES = {
  mass: 'Mass m (kg)',
  frequency: 'Frequency ω₀ (rad/s)',
  coupling: 'Coupling μ₀ (N)',
  temperature: 'Temperature T (K)',
  attemptRate: 'Attempt rate α (1/s)',
  theta: 'θ = T/Tc',
  delta: 'δ = α/ω₀',
}

export type Quantity = keyof typeof QUANTITIES

/** Of each pair, T or θ and α or δ, only the one that was typed last is present. */
export type Given = Partial<Record<Quantity, Typed>>

const PARTNERS: Partial<Record<Quantity, Quantity>> = {
  temperature: 'theta',
  theta: 'temperature',
  attemptRate: 'delta',
  delta: 'attemptRate',
}

export function giving(given: Given, quantity: Quantity, value: Typed): Given {
  const kept = Object.entries(given).filter(([name]) => name !== PARTNERS[quantity])
  return { ...Object.fromEntries(kept), [quantity]: value }
}

export interface Conversion {
  values: Given
  scales?: ReturnType<typeof unitsOf> & { critical: number }
  problem?: string
}

export const SHOWN_DIGITS = 6

/** Fills in the other half of each pair. */
export function convert(given: Given, spins: number): Conversion {
  for (const [name, value] of Object.entries(given)) {
    if (typeof value === 'number') continue
    const problem = typeof value === 'string' ? readNumber(value).problem : 'give a number.'
    return { values: given, problem: `${QUANTITIES[name as Quantity]}: ${problem}` }
  }
  const numbers = given as Record<Quantity, number>
  try {
    const both = completeBath(numbers, numbers)
    const derived = Object.fromEntries(
      Object.entries(both).map(([name, value]) => [name, rounded(value, SHOWN_DIGITS)]),
    )
    return {
      values: { ...derived, ...given },
      scales: { ...unitsOf(numbers, spins), critical: criticalTemperature(numbers) },
    }
  } catch (error) {
    return { values: given, problem: messageOf(error) }
  }
}
