import { z } from 'zod'
import { METHOD_NAMES } from '../model/methods'
import { chartSchema, MOST_CHARTS } from './charts'
import { allowedValues, allowing, field, listOf, numberIn, oneOf, textOf } from './field'
import { LIMITS } from './limits'
import { PARAMETERS, SWEEP_KEYS, type SweepKey } from '../model/parameters'

const { theta, delta, x0, v0, r, end, spins, trajectories, step } = PARAMETERS

const time = numberIn({ min: 0, max: 1e12 })
const count = (min: number, max: number) => numberIn({ min, max, integer: true })

const knot = allowing(z.tuple([time, theta.values]), 'a pair [t, theta]')
const temperature = allowing(
  z.union([theta.values, listOf(knot, LIMITS.schedulePoints)]),
  `${allowedValues.get(theta.values)?.allowed}, or a list of [t, theta] points (linear between them, held after the last, with the same t twice for a jump)`,
  allowedValues.get(theta.values)?.range,
)

const model = z.strictObject({
  theta: field(temperature.optional(), {
    label: 'Temperature',
    symbol: 'θ',
    help: 'T/Tc. Below 1 the potential has two wells.',
    absent: 'required unless swept',
  }),
  delta: field(delta.values.optional(), {
    label: 'Spin rate',
    symbol: 'δ',
    help: 'α/ω₀: the spins’ rate against the oscillator’s.',
    absent: 'required unless swept',
  }),
})

const initial = z.strictObject({
  x0: field(x0.values.default(0), { label: 'Position', symbol: 'x₀', help: 'Where the oscillator starts.' }),
  v0: field(v0.values.default(0), { label: 'Velocity', symbol: 'v₀', help: 'Its velocity at the start.' }),
  r: field(r.values.optional(), {
    label: 'Correlation',
    symbol: 'r',
    help: 'Cₙ(0) = rⁿ. Zero is random spins.',
    absent: '0',
  }),
  correlations: field(listOf(r.values, LIMITS.correlations).optional(), {
    label: 'Correlations',
    symbol: 'Cₙ',
    help: 'C₁, C₂, … in place of r, the rest being 0. For the deterministic methods only.',
    expert: true,
    absent: 'from r',
  }),
})

const span = z.strictObject({
  end: field(end.values.optional(), {
    label: 'End',
    symbol: 't',
    help: 'The last time, in units of 1/ω₀. One period is 2π.',
    absent: 'required unless end_tau is given',
  }),
  end_tau: field(end.values.optional(), {
    label: 'End in slow time',
    symbol: 'τ',
    help: 'The last time as τ = δt, in place of end.',
    expert: true,
    absent: 'from end',
  }),
  samples: field(count(2, LIMITS.samples).default(201), {
    label: 'Samples',
    help: 'Evenly spaced times, from 0 to the end.',
  }),
})

export const ALGORITHMS = ['auto', 'exact', 'split', 'multispin'] as const

const stochastic = z.strictObject({
  spins: field(spins.values.default(1e4), { label: 'Spins', symbol: 'N', help: 'The size of the ring.' }),
  trajectories: field(trajectories.values.default(100), {
    label: 'Trajectories',
    help: 'The size of the ensemble.',
  }),
  keep: field(count(0, LIMITS.keep).default(0), {
    label: 'Keep',
    help: 'Single trajectories stored beside the means.',
  }),
  seed: field(count(0, Number.MAX_SAFE_INTEGER).optional(), {
    label: 'Seed',
    help: 'One seed gives the same numbers anywhere.',
    expert: true,
    absent: 'drawn and recorded',
  }),
  algorithm: field(oneOf(ALGORITHMS).default('auto'), {
    label: 'Algorithm',
    help: 'auto takes the faster of exact and split. multispin is far faster for large ensembles, but its trajectories are correlated within batches.',
    expert: true,
  }),
  step: field(step.values.optional(), {
    label: 'Step',
    symbol: 'h',
    help: 'The longest step in t of split and multispin. The error goes as h².',
    expert: true,
    absent: 'bias below the sampling error',
  }),
  snapshots: field(count(1, LIMITS.snapshots).default(1), {
    label: 'Snapshots',
    help: 'How many evenly spaced times record each trajectory, for histograms and the entropy. One is the end alone.',
    expert: true,
  }),
})

const ode = z.strictObject({
  cutoff: field(count(3, 1e6).optional(), {
    label: 'Cutoff',
    help: 'The n at which Cₙ is held at 0.',
    expert: true,
    absent: 'grown as needed',
  }),
  tolerance: field(numberIn({ min: 1e-14, max: 1e-2 }).default(1e-10), {
    label: 'Tolerance',
    help: 'The integrator’s error for each step.',
    expert: true,
  }),
})

const profile = z.strictObject({
  times: field(listOf(time, LIMITS.profileTimes).optional(), {
    label: 'Profile times',
    symbol: 't',
    help: 'When to record Cₙ against n. Each moves to the nearest sample.',
    expert: true,
    absent: 'no profile',
  }),
  length: field(count(1, LIMITS.profileLength).default(32), {
    label: 'Profile length',
    symbol: 'n',
    help: 'The largest n recorded.',
    expert: true,
  }),
})

const escape = z.strictObject({
  threshold: field(numberIn({ min: 1e-9, max: 1 }).optional(), {
    label: 'Escape threshold',
    symbol: '|C₁|',
    help: 'Record when each trajectory’s |C₁| first reaches this, and in which well.',
    expert: true,
    absent: 'not recorded',
  }),
})

function forEachParameter<Schema extends z.ZodType>(make: (values: z.ZodNumber) => Schema) {
  const entries = SWEEP_KEYS.map((key) => [key, make(PARAMETERS[key].values).optional()])
  return z.strictObject(Object.fromEntries(entries) as Record<SweepKey, z.ZodOptional<Schema>>)
}

function axis(values: z.ZodNumber) {
  const spaced = z.strictObject({
    from: values,
    to: values,
    count: count(1, LIMITS.points),
    scale: oneOf(['linear', 'log']).optional(),
  })
  return allowing(
    z.union([listOf(values, LIMITS.points), spaced]),
    'a list of values, or { from, to, count }',
  )
}

export const experimentSchema = z.strictObject({
  title: field(textOf(1000).default('Untitled experiment'), {
    label: 'Title',
    help: 'The experiment’s name in the project and on its figures.',
  }),
  notes: field(textOf(1e6).default(''), { label: 'Notes', help: 'Free text, saved with the experiment.' }),
  methods: field(listOf(oneOf(METHOD_NAMES), METHOD_NAMES.length).default(['stochastic', 'macroscopic']), {
    label: 'Methods',
    help: 'The levels of description to compute.',
  }),
  model: model.prefault({}),
  initial: initial.prefault({}),
  time: span.prefault({}),
  stochastic: stochastic.prefault({}),
  ode: ode.prefault({}),
  profile: profile.prefault({}),
  escape: escape.prefault({}),
  sweep: field(forEachParameter(axis).optional(), {
    label: 'Sweep',
    help: 'Runs every combination of these values.',
    absent: 'one point',
  }),
  cases: field(
    listOf(
      forEachParameter((values) => values),
      LIMITS.points,
    ).optional(),
    {
      label: 'Cases',
      help: 'Values that change together. Each case runs the whole sweep.',
      absent: 'one case',
    },
  ),
  charts: field(listOf(chartSchema, MOST_CHARTS).optional(), {
    label: 'Charts',
    help: 'How the results are drawn.',
    absent: 'x against t',
  }),
})

/** An experiment with its defaults filled in. `parseExperiment` accepts it again unchanged. */
export type Experiment = z.output<typeof experimentSchema>

export type ExperimentInput = z.input<typeof experimentSchema>

export type Algorithm = (typeof ALGORITHMS)[number]
