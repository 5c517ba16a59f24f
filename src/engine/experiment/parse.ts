import { InputError, type Problem } from '../input-error'
import { MEASURES, type MeasureName } from '../model/measures'
import { PARAMETER_NAMES, PARAMETERS, pathOf } from '../model/parameters'
import { withPlan } from '../plan/index'
import { inconsistencies } from './consistency'
import { explain } from './explain'
import { askedFor } from './fingerprint'
import { experimentSchema, type Choices, type Experiment } from './schema'
import { countGiven, givenValue } from './sweep'
import { IN_KEYS, type Words } from './words'

const MOST_PROBLEMS = 20

export type Checked =
  { experiment: Experiment; problems?: undefined } | { experiment?: undefined; problems: Problem[] }

/** What the schema filled in is taken out again where the measure chooses it, and so is a plan for other parameters. */
function leftToMeasure(
  parsed: Experiment,
  measure: MeasureName,
  input: Choices & Partial<Experiment>,
): Experiment {
  for (const name of PARAMETER_NAMES.filter((one) => PARAMETERS[one].planned)) {
    const [section, key] = pathOf(name)
    if (givenValue(input, name) === undefined) delete (parsed as Choices)[section]?.[key]
  }
  const { for: stamp, points = [] } = parsed.planned ?? {}
  if (stamp !== askedFor(parsed) || points.length % countGiven(parsed) !== 0) delete parsed.planned
  return { ...parsed, methods: input.methods ? parsed.methods : MEASURES[measure].methods }
}

function checkParsed(parsed: Experiment, input: unknown, words: Words): Checked {
  const { measure } = parsed
  if (!measure) delete parsed.planned
  const experiment = measure ? leftToMeasure(parsed, measure, input as Experiment) : parsed
  const problems = inconsistencies(experiment, words)
  if (problems.length > 0) return { problems }
  if (!measure || experiment.planned) return { experiment }
  const planned = withPlan(experiment, measure, words)
  return 'message' in planned ? { problems: [planned] } : checkParsed(planned, planned, words)
}

export function checkExperiment(input: unknown, words = IN_KEYS): Checked {
  // Zod's compiled parsers need eval, which the window's content security policy forbids.
  const parsed = experimentSchema.safeParse(input, { jitless: true })
  const checked = parsed.success
    ? checkParsed(parsed.data, input, words)
    : { problems: explain(parsed.error.issues.slice(0, MOST_PROBLEMS), input, words) }
  if (!checked.problems) return checked
  const distinct = new Map(checked.problems.map((problem) => [problem.message, problem]))
  return { problems: [...distinct.values()].slice(0, MOST_PROBLEMS) }
}

/** Validates an experiment and fills in its defaults, or throws an `InputError`. */
export function parseExperiment(input: unknown): Experiment {
  const { experiment, problems } = checkExperiment(input)
  if (!experiment) throw new InputError(problems)
  return experiment
}
