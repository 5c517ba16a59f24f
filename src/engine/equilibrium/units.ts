import { InputError } from '../input-error'
import { symbolOf, type ParameterName } from '../model/parameters'

/** J/K, exact in the SI. */
export const BOLTZMANN = 1.380649e-23

/** The oscillator and its coupling to the spins, in SI units. */
export interface Oscillator {
  /** m, in kg. */
  mass: number
  /** ω₀, in rad/s. */
  frequency: number
  /** μ₀, in N. */
  coupling: number
}

/** The bath, in physical units and as the model has it. */
export interface Bath {
  /** α, in 1/s. */
  attemptRate: number
  /** T, in K. */
  temperature: number
  theta: number
  delta: number
}

const SYMBOLS: Record<string, string> = {
  mass: 'm',
  frequency: 'ω₀',
  coupling: 'μ₀',
  attemptRate: 'α',
  temperature: 'T',
}

function requirePositive(values: Record<string, number>): void {
  const problems = Object.entries(values)
    .filter(([, value]) => !(value > 0 && Number.isFinite(value)))
    .map(([key, value]) => ({
      key,
      message: `${SYMBOLS[key] ?? symbolOf(key as ParameterName)} is ${value}, but it must be a positive number.`,
    }))
  if (problems.length > 0) throw new InputError(problems)
}

/** T_c = μ₀²/(m ω₀² k_B), (2.15), in K. Like the others here, it throws an `InputError` unless all is positive. */
export function criticalTemperature({ mass, frequency, coupling }: Oscillator): number {
  requirePositive({ mass, frequency, coupling })
  return (coupling / frequency) ** 2 / (mass * BOLTZMANN)
}

/** Fills in the other half of each pair, T and θ, α and δ. Where neither is given, the ratio is 1. */
export function completeBath(oscillator: Oscillator, given: Partial<Bath>): Bath {
  const { theta = 1, delta = 1 } = given
  requirePositive({ theta, delta })
  const [critical, { frequency }] = [criticalTemperature(oscillator), oscillator]
  const { temperature = theta * critical, attemptRate = delta * frequency } = given
  requirePositive({ attemptRate, temperature })
  return {
    temperature,
    attemptRate,
    theta: given.theta ?? temperature / critical,
    delta: given.delta ?? attemptRate / frequency,
  }
}

/** What one unit of x, v, t and f is, in m, m/s, s and N, and what an energy of 1 for each spin adds up to, in J. */
export function unitsOf(
  oscillator: Oscillator,
  spins: number,
): { length: number; velocity: number; time: number; force: number; energy: number } {
  const { mass, frequency, coupling } = oscillator
  requirePositive({ mass, frequency, coupling, spins })
  const velocity = (coupling * Math.sqrt(spins)) / (mass * frequency)
  const [length, force] = [velocity / frequency, coupling * Math.sqrt(spins)]
  return { length, velocity, time: 1 / frequency, force, energy: force * length }
}
