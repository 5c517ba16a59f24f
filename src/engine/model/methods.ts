/** What the form, the charts and the validation need to know of a method. */
export interface MethodInfo {
  label: string
  help: string
  /** A simulation samples an ensemble of trajectories. A theory is deterministic. */
  kind: 'simulation' | 'theory'
  /** Whether theta may be a schedule. */
  schedules: boolean
}

export const METHODS = {
  stochastic: {
    label: 'Simulation',
    help: 'The Markov process itself, for a ring of N spins.',
    kind: 'simulation',
    schedules: true,
  },
  macroscopic: {
    label: 'Macroscopic',
    help: 'The hierarchy of correlations, exact as N → ∞.',
    kind: 'theory',
    schedules: true,
  },
  averaged: {
    label: 'Averaged',
    help: 'The hierarchy averaged over the fast phase, for δ → 0.',
    kind: 'theory',
    schedules: true,
  },
  critical: {
    label: 'Critical',
    help: 'The amplitude equation, for θ → 1 and δ → 0.',
    kind: 'theory',
    schedules: false,
  },
  composite: {
    label: 'Composite',
    help: 'The amplitude equation with its initial layer, for θ → 1 at any δ.',
    kind: 'theory',
    schedules: false,
  },
  'low-temperature': {
    label: 'Low temperature',
    help: 'The averaged equations for θ → 0. They end where R reaches 0.',
    kind: 'theory',
    schedules: false,
  },
  'fast-spin': {
    label: 'Fast spin',
    help: 'A damped oscillator in the effective potential, for δ → ∞.',
    kind: 'theory',
    schedules: false,
  },
} satisfies Record<string, MethodInfo>

export type MethodName = keyof typeof METHODS

export const METHOD_NAMES = Object.keys(METHODS) as [MethodName, ...MethodName[]]

export type TheoryName = {
  [Name in MethodName]: (typeof METHODS)[Name]['kind'] extends 'theory' ? Name : never
}[MethodName]

export type SimulationName = Exclude<MethodName, TheoryName>

export function isTheory(method: MethodName): method is TheoryName {
  return METHODS[method].kind === 'theory'
}

export function isSimulation(method: MethodName): method is SimulationName {
  return !isTheory(method)
}

export function simulates({ methods }: { methods: readonly MethodName[] }): boolean {
  return methods.some(isSimulation)
}
