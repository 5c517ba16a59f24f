import { z } from 'zod'
import { allowing, count, listOf, numberIn, oneOf, time, type FieldInfo } from '../experiment/field'
import { LIMITS } from '../experiment/limits'
import type { Scheduled } from '../experiment/schedule'

/** The tables of an experiment that hold parameters, with their titles in the form. */
export const SECTIONS = {
  model: 'Model',
  initial: 'Initial state',
  time: 'Time',
  stochastic: 'Simulation',
  ode: 'Integrator',
  profile: 'Correlation profile',
  escape: 'Escape',
  spectrum: 'Spectrum',
  switching: 'Switching',
}

export type SectionName = keyof typeof SECTIONS

/** These say what happens. The others say how it is computed and what is recorded. */
const PHYSICAL: SectionName[] = ['model', 'initial', 'time']

export interface Parameter extends FieldInfo {
  /** Where it stands in an experiment. */
  key: `${SectionName}.${string}`
  values: z.ZodType
  /** Written into an experiment that lacks the key. */
  default?: unknown
  /** Under `measure` the default is not written in, since the plan chooses the value. */
  planned?: true
  /** Used if the key is absent, but not written in, since another key may stand instead of it. */
  implied?: number | boolean
  /** Makes it required. This is the advice if it is missing. */
  missing?: string
  /** The key that it replaces. The two cannot both be given. */
  instead?: string
  /** The key of the term that it shapes. Any other optional parameter of the model is a term of its own. */
  modifies?: string
  /** Lets a sweep or a case set it. This is the sweep that the form starts from. */
  sweep?: { from: number; to: number; count: number; scale?: 'log' }
  /** Lets it change in time. The form's schedules go between these values. */
  schedule?: { low: number; high: number }
  /** In the form it stands under the folded heading for forces and starts, and not among the expert settings. */
  folded?: boolean
  /** Its name in a chart, where the symbol would mislead. */
  legend?: string
}

export const ALGORITHMS = ['auto', 'exact', 'split', 'multispin', 'modes'] as const

export type Algorithm = (typeof ALGORITHMS)[number]

const duration = numberIn({ min: 1e-15, max: 1e12 })
const correlation = numberIn({ min: -1, max: 1 })

/** By their names in a `Point`. Sweeps run, and their CSV columns stand, in this order. */
const TABLE = {
  theta: {
    key: 'model.theta',
    label: 'Temperature',
    symbol: 'θ',
    help: 'T/Tc. Below 1 the potential has two wells.',
    values: numberIn({ min: 1e-6, max: 1e9 }),
    missing: 'Give the temperature T/Tc, such as 0.9.',
    sweep: { from: 0.3, to: 1.2, count: 4 },
    schedule: { low: 0.5, high: 1.5 },
    slider: { min: 0.01, max: 1.5, step: 0.005 },
  },
  delta: {
    key: 'model.delta',
    label: 'Spin rate',
    symbol: 'δ',
    help: 'α/ω₀: the spins’ rate against the oscillator’s.',
    values: numberIn({ min: 1e-9, max: 1e9 }),
    missing: 'Give the spin rate α/ω₀, such as 0.1.',
    sweep: { from: 0.01, to: 1, count: 3, scale: 'log' },
    slider: { min: -3, max: 1, step: 0.05, log: true },
  },
  force: {
    key: 'model.force',
    label: 'Force',
    symbol: 'f',
    help: 'On the oscillator, for each spin: ẍ + x = C₁ + f.',
    values: numberIn({ min: -1e6, max: 1e6 }),
    implied: 0,
    absent: '0',
    sweep: { from: -0.2, to: 0.2, count: 5 },
    schedule: { low: -0.5, high: 0.5 },
    slider: { min: -1, max: 1, step: 0.01 },
    expert: true,
    folded: true,
  },
  drive_amplitude: {
    key: 'model.drive_amplitude',
    label: 'Drive amplitude',
    symbol: 'A',
    help: 'Adds A sin Ωt to the force.',
    values: numberIn({ min: -1e6, max: 1e6 }),
    implied: 0,
    absent: '0',
    sweep: { from: 0.001, to: 0.1, count: 3, scale: 'log' },
    slider: { min: 0, max: 0.3, step: 0.002 },
    expert: true,
    folded: true,
  },
  drive_frequency: {
    key: 'model.drive_frequency',
    label: 'Drive frequency',
    symbol: 'Ω',
    help: 'In units of ω₀, so the free oscillator resonates at 1.',
    values: numberIn({ min: 1e-9, max: 1e3 }),
    modifies: 'model.drive_amplitude',
    implied: 1,
    absent: '1',
    sweep: { from: 0.5, to: 1.5, count: 11 },
    slider: { min: 0.01, max: 3, step: 0.01 },
    expert: true,
    folded: true,
  },
  clamped: {
    key: 'model.clamped',
    label: 'Clamped',
    help: 'Holds x at x₀, which leaves the plain Glauber chain with the coupling x₀.',
    values: allowing(z.boolean(), 'true or false'),
    implied: false,
    absent: 'false',
    expert: true,
    folded: true,
  },
  x0: {
    key: 'initial.x0',
    label: 'Position',
    symbol: 'x₀',
    help: 'Where the oscillator starts.',
    values: numberIn({ min: -1e9, max: 1e9 }),
    default: 0,
    planned: true,
    sweep: { from: 0.1, to: 0.5, count: 3 },
    slider: { min: -2, max: 2, step: 0.01 },
  },
  v0: {
    key: 'initial.v0',
    label: 'Velocity',
    symbol: 'v₀',
    help: 'Its velocity at the start.',
    values: numberIn({ min: -1e9, max: 1e9 }),
    default: 0,
    planned: true,
    sweep: { from: 0, to: 0.2, count: 3 },
    slider: { min: -1, max: 1, step: 0.01 },
  },
  r: {
    key: 'initial.r',
    label: 'Correlation',
    symbol: 'r',
    help: 'Cₙ(0) = rⁿ. Zero is random spins.',
    values: correlation,
    implied: 0,
    absent: '0',
    sweep: { from: 0, to: 0.8, count: 3 },
    slider: { min: -1, max: 1, step: 0.01 },
  },
  correlations: {
    key: 'initial.correlations',
    label: 'Correlations',
    symbol: 'Cₙ',
    help: 'C₁, C₂, … in place of r, the rest being 0. For the deterministic methods only.',
    values: listOf(correlation, LIMITS.correlations),
    instead: 'initial.r',
    absent: 'from r',
    expert: true,
  },
  equilibrium: {
    key: 'initial.equilibrium',
    label: 'Equilibrium start',
    help: 'Starts in equilibrium at the first θ and f, in place of r. x₀ and v₀ are then added as a kick.',
    values: oneOf(['both', 'positive', 'negative']),
    instead: 'initial.r',
    absent: 'from x₀, v₀ and r',
    expert: true,
    folded: true,
  },
  end: {
    key: 'time.end',
    label: 'End',
    symbol: 't',
    legend: 'end',
    help: 'The last time, in units of 1/ω₀. One period is 2π.',
    values: duration,
    missing: 'Give the last time, such as 100.',
    absent: 'required unless end_tau or measure is given',
    sweep: { from: 100, to: 300, count: 3 },
  },
  endTau: {
    key: 'time.end_tau',
    label: 'End in slow time',
    symbol: 'τ',
    help: 'The last time as τ = δt, in place of end.',
    values: duration,
    instead: 'time.end',
    absent: 'from end',
    expert: true,
  },
  stretch: {
    key: 'time.stretch',
    label: 'Stretch',
    help: 'Multiplies the end and the times of every schedule, and divides the t of a formula. Sweep it to change the rate of a ramp.',
    values: numberIn({ min: 1e-9, max: 1e9 }),
    implied: 1,
    absent: '1',
    sweep: { from: 0.5, to: 8, count: 5, scale: 'log' },
    expert: true,
  },
  first: {
    key: 'time.first',
    label: 'First sample',
    symbol: 't',
    help: 'After t = 0, the samples go from here to the end in equal ratios. The stretch leaves it alone.',
    values: duration,
    absent: 'even samples',
    expert: true,
  },
  samples: {
    key: 'time.samples',
    label: 'Samples',
    help: 'How many times are recorded, from 0 to the end.',
    values: count(2, LIMITS.samples),
    default: 201,
    planned: true,
  },
  spins: {
    key: 'stochastic.spins',
    label: 'Spins',
    symbol: 'N',
    help: 'The size of the ring.',
    values: count(3, LIMITS.spins),
    default: 1e4,
    sweep: { from: 1e3, to: 1e5, count: 3, scale: 'log' },
  },
  trajectories: {
    key: 'stochastic.trajectories',
    label: 'Trajectories',
    help: 'The size of the ensemble.',
    values: count(1, LIMITS.trajectories),
    default: 100,
    planned: true,
    sweep: { from: 10, to: 1000, count: 3, scale: 'log' },
  },
  keep: {
    key: 'stochastic.keep',
    label: 'Keep',
    help: 'Single trajectories stored beside the means.',
    values: count(0, LIMITS.keep),
    default: 0,
  },
  seed: {
    key: 'stochastic.seed',
    label: 'Seed',
    help: 'One seed gives the same numbers anywhere.',
    values: count(0, Number.MAX_SAFE_INTEGER),
    absent: 'drawn and recorded',
    expert: true,
  },
  algorithm: {
    key: 'stochastic.algorithm',
    label: 'Algorithm',
    help: 'auto takes the fastest of modes, exact and split. The cost of modes does not grow with N; the others move real spins, which auto prefers if trajectories are kept.',
    values: oneOf(ALGORITHMS),
    default: 'auto',
    expert: true,
  },
  step: {
    key: 'stochastic.step',
    label: 'Step',
    symbol: 'h',
    help: 'The longest step in t. The error goes as h². With a step, auto takes split.',
    values: numberIn({ min: 1e-12, max: 1 }),
    absent: 'bias below the sampling error',
    sweep: { from: 0.025, to: 0.1, count: 3, scale: 'log' },
    expert: true,
  },
  earlierTrajectories: {
    key: 'stochastic.earlier_trajectories',
    label: 'Earlier trajectories',
    help: 'A run’s earlier counts, recorded if its numbers depend on them. It is set up for the first.',
    values: listOf(count(1, LIMITS.trajectories), 10_000),
    absent: 'none',
    expert: true,
  },
  snapshots: {
    key: 'stochastic.snapshots',
    label: 'Snapshots',
    help: 'How many of the samples, evenly chosen, record each trajectory, for histograms and the entropy. With 1, only the last does.',
    values: count(1, LIMITS.snapshots),
    default: 1,
    expert: true,
  },
  cutoff: {
    key: 'ode.cutoff',
    label: 'Cutoff',
    help: 'The n at which Cₙ is held at 0.',
    values: count(3, 1e6),
    absent: 'grown as needed',
    expert: true,
  },
  tolerance: {
    key: 'ode.tolerance',
    label: 'Tolerance',
    help: 'The integrator’s error for each step.',
    values: numberIn({ min: 1e-14, max: 1e-2 }),
    default: 1e-10,
    expert: true,
  },
  profileTimes: {
    key: 'profile.times',
    label: 'Profile times',
    symbol: 't',
    help: 'When to record Cₙ against n. Each moves to the nearest sample.',
    values: listOf(time, LIMITS.profileTimes),
    absent: 'no profile',
    expert: true,
  },
  profileLength: {
    key: 'profile.length',
    label: 'Profile length',
    symbol: 'n',
    help: 'The largest n recorded.',
    values: count(1, LIMITS.profileLength),
    default: 32,
    expert: true,
  },
  escapeThreshold: {
    key: 'escape.threshold',
    label: 'Escape threshold',
    symbol: '|C₁|',
    help: 'Record when each trajectory’s |C₁| first reaches this, and in which well.',
    values: numberIn({ min: 1e-9, max: 1 }),
    absent: 'not recorded',
    expert: true,
  },
  escapeTo: {
    key: 'escape.to',
    label: 'Escape to',
    help: 'Only the well on this side ends the wait, as when a ramp of the force pulls the ring across.',
    values: oneOf(['positive', 'negative']),
    absent: 'either well',
    expert: true,
  },
  spectrumFrom: {
    key: 'spectrum.from',
    label: 'Spectrum from',
    symbol: 't',
    help: 'Gathers the power spectrum and the autocorrelation of x from this time on. The run should have settled by then.',
    values: time,
    absent: 'not recorded',
    expert: true,
  },
  spectrumSegment: {
    key: 'spectrum.segment',
    label: 'Segment',
    symbol: 'T',
    help: 'The length of t that is transformed at once, rounded to 2ⁿ intervals, upwards if the run allows. Frequencies are 2π/T apart.',
    values: duration,
    absent: 'automatic',
    expert: true,
  },
  spectrumInterval: {
    key: 'spectrum.interval',
    label: 'Interval',
    symbol: 'Δt',
    help: 'The longest time between the values of x that the spectrum reads, whatever the samples. By default it is 0.5, or less under a fast drive.',
    values: numberIn({ min: 1e-4, max: 1e9 }),
    absent: 'automatic',
    expert: true,
  },
  switchThreshold: {
    key: 'switching.threshold',
    label: 'Switching threshold',
    symbol: '|C₁|',
    help: 'Counts a switch between the wells whenever C₁ goes from above this value to below its negative, or back.',
    values: numberIn({ min: 1e-9, max: 1 }),
    absent: 'one for each well if there is a method, or else not recorded',
    expert: true,
  },
  switchMethod: {
    key: 'switching.method',
    label: 'Switching method',
    help: 'Measures the rate of leaving each well. count waits for switches. flux reaches any barrier, by starting on its top, and ignores the start, the times and the threshold.',
    values: oneOf(['count', 'flux']),
    absent: 'count if there is a threshold, or else not recorded',
    expert: true,
  },
} satisfies Record<string, Parameter>

type Table = typeof TABLE

export type ParameterName = keyof Table

/** The parameters whose definitions have one of these properties. */
type Having<Property> = {
  [Name in ParameterName]: [Property & keyof Table[Name]] extends [never] ? never : Name
}[ParameterName]

export type SweepKey = Having<'sweep'>
export type ScheduleKey = Having<'schedule'>
/** A case may give a whole schedule, or a formula. */
export type CaseValues = { [Name in SweepKey]?: Name extends ScheduleKey ? Scheduled | string : number }
export type SweepValues = Partial<Record<SweepKey, number>>

type Value<Name extends ParameterName> = Name extends ScheduleKey
  ? Scheduled
  : z.output<Table[Name]['values']>

type Written<Name extends ParameterName> = Value<Name> | (Name extends ScheduleKey ? string : never)

/** Each parameter's value at one sweep point. */
export type ParameterValues = { [Name in ParameterName]?: Value<Name> } & {
  [Name in Having<'default' | 'implied' | 'missing'>]: Value<Name>
}

/** The type of one section's schema, by key. */
export type SectionShape<Section extends SectionName> = {
  [
    Name in ParameterName as Table[Name]['key'] extends `${Section}.${infer Key}` ? Key : never
  ]: Name extends Exclude<Having<'default'>, Having<'planned'>>
    ? z.ZodDefault<z.ZodType<Value<Name>, Value<Name>>>
    : z.ZodOptional<z.ZodType<Written<Name>, Written<Name>>>
}

export const PARAMETERS: Record<ParameterName, Parameter> & Table = TABLE
export const PARAMETER_NAMES = Object.keys(TABLE) as ParameterName[]
export const SWEEP_KEYS = PARAMETER_NAMES.filter((name) => PARAMETERS[name].sweep) as SweepKey[]
export const SCHEDULE_KEYS = PARAMETER_NAMES.filter((name) => PARAMETERS[name].schedule) as ScheduleKey[]

export function parameterAt(key: string): ParameterName | undefined {
  return PARAMETER_NAMES.find((name) => PARAMETERS[name].key === key)
}

export function pathOf(name: ParameterName): [section: SectionName, key: string] {
  return PARAMETERS[name].key.split('.') as [SectionName, string]
}

export function isPhysical(name: ParameterName): boolean {
  return PHYSICAL.includes(pathOf(name)[0])
}

/** Keys that stand for one another count as one, so that a given r leaves no room for a start in equilibrium. */
export const roleOf = (name: ParameterName): string => PARAMETERS[name].instead ?? PARAMETERS[name].key

export function symbolOf(name: ParameterName): string {
  return PARAMETERS[name].symbol ?? name
}

export function legendName(name: ParameterName): string {
  return PARAMETERS[name].legend ?? symbolOf(name)
}
