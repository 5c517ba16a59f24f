import { z } from 'zod'
import { MEASURE_NAMES } from '../model/measures'
import { DEFAULT_METHODS, METHOD_NAMES } from '../model/methods'
import {
  PARAMETER_NAMES,
  PARAMETERS,
  pathOf,
  SCHEDULE_KEYS,
  SECTIONS,
  SWEEP_KEYS,
  type CaseValues,
  type Parameter,
  type ParameterName,
  type SectionName,
  type SectionShape,
  type SweepKey,
} from '../model/parameters'
import { chartSchema, MOST_CHARTS } from './charts'
import { allowedValues, allowing, count, field, listOf, oneOf, textOf, time } from './field'
import { LIMITS } from './limits'

function orSchedule(values: z.ZodType, name: string): z.ZodType {
  const { allowed, range } = allowedValues.get(values) ?? {}
  const knot = allowing(z.tuple([time, values]), `a pair [t, ${name}]`)
  return allowing(
    z.union([values, textOf(LIMITS.formulaLength), listOf(knot, LIMITS.schedulePoints)]),
    `${allowed}, a formula in t, or a list of [t, ${name}] points (linear between them, held after the last, with the same t twice for a jump)`,
    range,
  )
}

function parameterField(name: ParameterName): z.ZodType {
  const { values, default: usual, schedule, missing, ...info }: Parameter = PARAMETERS[name]
  const given = schedule ? orSchedule(values, name) : values
  if (missing) info.absent ??= 'required unless swept'
  return field(usual === undefined ? given.optional() : given.default(usual), info)
}

function eachSection(make: (name: ParameterName) => z.ZodType, wrap: (table: z.ZodObject) => z.ZodType) {
  const tables = Object.keys(SECTIONS).map((section) => {
    const names = PARAMETER_NAMES.filter((name) => pathOf(name)[0] === section)
    const fields = names.map((name) => [pathOf(name)[1], make(name)])
    return [section, wrap(z.strictObject(Object.fromEntries(fields)))]
  })
  return Object.fromEntries(tables)
}

/** What `measure` chose for one point, in the tables and keys of an experiment. */
export type Choices = Partial<Record<SectionName, Record<string, unknown>>>

const choices = z.strictObject(
  eachSection(
    (name) => PARAMETERS[name].values.optional(),
    (table) => table.optional(),
  ),
) as z.ZodType<Choices, Choices>

const sections = eachSection(parameterField, (table) => table.prefault({})) as {
  [Section in SectionName]: z.ZodPrefault<z.ZodObject<SectionShape<Section>, z.core.$strict>>
}

function forEachParameter<Schema extends z.ZodType>(make: (values: z.ZodNumber, key: SweepKey) => Schema) {
  const entries = SWEEP_KEYS.map((key) => [key, make(PARAMETERS[key].values, key).optional()])
  return z.strictObject(Object.fromEntries(entries) as Record<SweepKey, z.ZodOptional<Schema>>)
}

const oneCase = forEachParameter((values, key) =>
  (PARAMETERS[key] as Parameter).schedule ? orSchedule(values, key) : values,
) as z.ZodType<CaseValues, CaseValues>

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

const madeSchedule = z.strictObject({
  key: oneOf(SCHEDULE_KEYS),
  formula: textOf(LIMITS.formulaLength),
  end: z.number().positive(),
  spins: PARAMETERS.spins.values,
  error: z.number().positive(),
  points: listOf(z.tuple([z.number().min(0), z.number()]), LIMITS.formulaPoints),
})

export const experimentSchema = z.strictObject({
  title: field(textOf(1000).default('Untitled experiment'), {
    label: 'Title',
    help: 'The experiment’s name in the project and on its figures.',
  }),
  notes: field(textOf(1e6).default(''), { label: 'Notes', help: 'Free text, saved with the experiment.' }),
  measure: field(oneOf(MEASURE_NAMES).optional(), {
    label: 'Measure',
    help: 'Plans the run, its methods and its charts. Any key that is given wins.',
    absent: 'the run is set up by hand',
  }),
  methods: field(listOf(oneOf(METHOD_NAMES), METHOD_NAMES.length).default(DEFAULT_METHODS), {
    label: 'Methods',
    help: 'The levels of description to compute.',
  }),
  ...sections,
  sweep: field(forEachParameter(axis).optional(), {
    label: 'Sweep',
    help: 'Runs every combination of these values.',
    absent: 'one point',
  }),
  cases: field(listOf(oneCase, LIMITS.points).optional(), {
    label: 'Cases',
    help: 'Values that change together, or whole schedules of θ and f. Each case runs the whole sweep.',
    absent: 'one case',
  }),
  charts: field(listOf(chartSchema, MOST_CHARTS).optional(), {
    label: 'Charts',
    help: 'How the results are drawn.',
    absent: 'x against t',
  }),
  schedules: field(listOf(madeSchedule, 2 * LIMITS.points).optional(), {
    label: 'Schedules of the formulas',
    help: 'The schedule that a run made of each formula, kept while the formula and the end stay the same.',
    absent: 'made and recorded',
  }),
  planned: field(
    allowing(
      z.strictObject({ for: textOf(100), points: z.array(choices).min(1).max(LIMITS.points) }),
      'a table that the program wrote',
    ).optional(),
    {
      label: 'Planned',
      help: 'What measure chose at each point, so that a later version repeats it. It is chosen anew once any parameter changes.',
      absent: 'chosen now',
    },
  ),
})

/** An experiment with its defaults filled in. `parseExperiment` accepts it again unchanged. */
export type Experiment = z.output<typeof experimentSchema>

export type ExperimentInput = z.input<typeof experimentSchema>
