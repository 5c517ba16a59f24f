import {
  COLUMNS,
  OBSERVABLE_NAMES,
  type ColumnName,
  type ErrorKind,
  type ObservableName,
} from './observables'
import { isPhysical, type ParameterName, type ScheduleKey } from './parameters'

/** All that is known of a method without loading its solver. `model.test.ts` holds the solver to it. */
export interface Method {
  label: string
  help: string
  /** A simulation samples an ensemble of trajectories. A theory is deterministic. */
  kind: 'simulation' | 'theory'
  /** The parameters that it reads. Any other of the model, the start or the time is refused, if it is set. */
  uses: ParameterName[]
  /** Those of them that may be schedules. */
  schedules?: ScheduleKey[]
  /** Accepted, although they make no difference to it. */
  ignores?: ParameterName[]
  /** Why a parameter is refused, where that is not plain. */
  refusals?: Partial<Record<ParameterName, string>>
  gives: ObservableName[]
  /** Given for each of those observables that has such a column. */
  errors?: ErrorKind[]
  /** If set, its errors are relative to the state only down to this size. */
  leastSize?: number
  /** After the palettes of Okabe and Ito and of Tol. The dashes differ too, for print and for every eye. */
  style: { colour: { light: string; dark: string }; dash: number[]; width: number; symbol?: 'circle' }
}

const MOTION: ParameterName[] = [
  'theta',
  'delta',
  'x0',
  'v0',
  'equilibrium',
  'end',
  'endTau',
  'stretch',
  'first',
  'samples',
]
const FORCES: ParameterName[] = ['force', 'drive_amplitude', 'drive_frequency']
const SPINS: ParameterName[] = ['r', 'escapeThreshold', 'escapeTo']
const PROFILE: ParameterName[] = ['profileTimes', 'profileLength']
const ENSEMBLE: ParameterName[] = [
  'spins',
  'trajectories',
  'earlierTrajectories',
  'keep',
  'seed',
  'algorithm',
  'step',
  'snapshots',
]
const GATHERED: ParameterName[] = [
  'spectrumFrom',
  'spectrumSegment',
  'spectrumInterval',
  'switchThreshold',
  'switchMethod',
]
const CLOSED_FORM: ParameterName[] = [...MOTION, ...SPINS, 'correlations']
const HIERARCHY: ParameterName[] = [...CLOSED_FORM, ...PROFILE, 'cutoff', 'tolerance']

const UP_TO_C1: ObservableName[] = ['x', 'v', 'c1', 'walls', 'offset', 'amplitude']
const UP_TO_C2: ObservableName[] = [...UP_TO_C1, 'c2']

const TABLE = {
  stochastic: {
    label: 'Simulation',
    help: 'The Markov process itself, for a ring of N spins.',
    kind: 'simulation',
    uses: [...MOTION, ...SPINS, ...PROFILE, ...ENSEMBLE, ...GATHERED, ...FORCES, 'clamped'],
    schedules: ['theta', 'force'],
    refusals: {
      correlations: 'a list of correlations need not belong to any spin configuration',
    },
    gives: OBSERVABLE_NAMES,
    errors: ['sem', 'sd'],
    style: { colour: { light: '#0072b2', dark: '#4aa8e8' }, dash: [], width: 1.2, symbol: 'circle' },
  },
  macroscopic: {
    label: 'Macroscopic',
    help: 'The hierarchy of correlations, exact as N → ∞.',
    kind: 'theory',
    uses: [...HIERARCHY, ...FORCES, 'clamped'],
    schedules: ['theta', 'force'],
    gives: OBSERVABLE_NAMES,
    style: { colour: { light: '#dd2211', dark: '#ff6a45' }, dash: [8, 4.5], width: 1.4 },
  },
  averaged: {
    label: 'Averaged',
    help: 'The hierarchy averaged over the fast phase, for δ → 0.',
    kind: 'theory',
    uses: [...HIERARCHY, 'force'],
    schedules: ['theta'],
    gives: UP_TO_C2,
    style: { colour: { light: '#009e73', dark: '#2fd0a2' }, dash: [6.5, 5.5], width: 1.4 },
  },
  critical: {
    label: 'Critical',
    help: 'The amplitude equation, for θ → 1 and δ → 0.',
    kind: 'theory',
    uses: CLOSED_FORM,
    gives: UP_TO_C2,
    style: { colour: { light: '#882255', dark: '#e58ac0' }, dash: [8, 3, 1.5, 3], width: 1.4 },
  },
  composite: {
    label: 'Composite',
    help: 'The amplitude equation with its initial layer, for θ → 1 at any δ.',
    kind: 'theory',
    uses: CLOSED_FORM,
    gives: UP_TO_C1,
    style: { colour: { light: '#8866ff', dark: '#8866ff' }, dash: [1.8, 2.4], width: 1.7 },
  },
  'low-temperature': {
    label: 'Low temperature',
    help: 'The averaged equations for θ → 0. They end where R reaches 0.',
    kind: 'theory',
    uses: HIERARCHY,
    gives: UP_TO_C2,
    style: {
      colour: { light: '#332288', dark: '#c9c2ff' },
      dash: [7, 2.5, 1.5, 2.5, 1.5, 2.5],
      width: 1.4,
    },
  },
  'fast-spin': {
    label: 'Fast spin',
    help: 'A damped oscillator in the effective potential, for δ → ∞.',
    kind: 'theory',
    uses: [...MOTION, 'force', 'tolerance'],
    ignores: ['r', 'correlations'],
    gives: ['x', 'v'],
    style: { colour: { light: '#663300', dark: '#a8795a' }, dash: [14, 3, 4, 3], width: 1.4 },
  },
  'linear-noise': {
    label: 'Linear noise',
    help: 'The spreads, and the mean with its 1/N shift, for a large ring of N spins.',
    kind: 'theory',
    uses: [...MOTION, ...SPINS, ...FORCES, 'clamped', 'spins', 'tolerance'],
    schedules: ['theta', 'force'],
    refusals: {
      correlations: 'a list of correlations does not say how the spins fluctuate',
    },
    gives: UP_TO_C2,
    errors: ['sd'],
    // Less than the spread of the largest ring.
    leastSize: 1e-8,
    style: { colour: { light: '#bb8844', dark: '#ffcc11' }, dash: [4, 2.5], width: 1.4 },
  },
} satisfies Record<string, Method>

export type MethodName = keyof typeof TABLE

export const METHODS: Record<MethodName, Method> = TABLE

export const METHOD_NAMES = Object.keys(TABLE) as MethodName[]

export const DEFAULT_METHODS: MethodName[] = ['stochastic', 'macroscopic']

export type TheoryName = {
  [Name in MethodName]: (typeof TABLE)[Name]['kind'] extends 'theory' ? Name : never
}[MethodName]

export type SimulationName = Exclude<MethodName, TheoryName>

export function isTheory(method: MethodName): method is TheoryName {
  return METHODS[method].kind === 'theory'
}

export function isSimulation(method: MethodName): method is SimulationName {
  return !isTheory(method)
}

/** The method behind whatever is drawn from an ensemble. */
export const SIMULATION = METHOD_NAMES.find(isSimulation) as SimulationName

export function refuses(method: MethodName, parameter: ParameterName): boolean {
  const { uses, ignores = [] } = METHODS[method]
  return isPhysical(parameter) && !uses.includes(parameter) && !ignores.includes(parameter)
}

/** Whether a parameter makes a difference to any of an experiment's methods. */
export function isUsed({ methods }: { methods: readonly MethodName[] }, parameter: ParameterName): boolean {
  return methods.some((method) => METHODS[method].uses.includes(parameter))
}

/** The columns of the observables that a method gives, and of their errors. */
export function columnsGiven(method: MethodName): ColumnName[] {
  const { gives, errors = [] } = METHODS[method]
  const names = gives.flatMap((name) => [name, ...errors.map((kind) => `${name}_${kind}`)])
  return COLUMNS.filter((column) => names.includes(column))
}

export function simulates({ methods }: { methods: readonly MethodName[] }): boolean {
  return methods.some(isSimulation)
}
