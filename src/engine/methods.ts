/** What the form, the charts and the validation need to know of a method. */
export interface MethodInfo {
  label: string
  help: string
  /** Whether theta may be a schedule. */
  schedules: boolean
}

export const METHODS = {
  stochastic: {
    label: 'Simulation',
    help: 'The Markov process itself, for a ring of N spins.',
    schedules: true,
  },
  macroscopic: {
    label: 'Macroscopic',
    help: 'The hierarchy of correlations, exact as N → ∞.',
    schedules: true,
  },
  averaged: {
    label: 'Averaged',
    help: 'The hierarchy averaged over the fast phase, for δ → 0.',
    schedules: true,
  },
  critical: {
    label: 'Critical',
    help: 'The amplitude equation, for θ → 1 and δ → 0.',
    schedules: false,
  },
  composite: {
    label: 'Composite',
    help: 'The amplitude equation with its initial layer, for θ → 1 at any δ.',
    schedules: false,
  },
  'low-temperature': {
    label: 'Low temperature',
    help: 'The averaged equations for θ → 0. They end where R reaches 0.',
    schedules: false,
  },
  'fast-spin': {
    label: 'Fast spin',
    help: 'A damped oscillator in the effective potential, for δ → ∞.',
    schedules: false,
  },
} satisfies Record<string, MethodInfo>

export type MethodName = keyof typeof METHODS

export const METHOD_NAMES = Object.keys(METHODS) as [MethodName, ...MethodName[]]
