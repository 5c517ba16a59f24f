import { InputError, type Problem } from '../input-error'
import { inconsistencies } from './consistency'
import { explain } from './explain'
import { experimentSchema, type Experiment } from './schema'
import { IN_KEYS } from './words'

const MOST_PROBLEMS = 20

export type Checked =
  { experiment: Experiment; problems?: undefined } | { experiment?: undefined; problems: Problem[] }

export function checkExperiment(input: unknown, words = IN_KEYS): Checked {
  // Zod's compiled parsers need eval, which the window's content security policy forbids.
  const parsed = experimentSchema.safeParse(input, { jitless: true })
  const found = parsed.success
    ? inconsistencies(parsed.data, words)
    : explain(parsed.error.issues.slice(0, MOST_PROBLEMS), input, words)
  if (parsed.success && found.length === 0) return { experiment: parsed.data }
  const distinct = new Map(found.map((problem) => [problem.message, problem]))
  return { problems: [...distinct.values()].slice(0, MOST_PROBLEMS) }
}

/** Validates an experiment and fills in its defaults, or throws an `InputError`. */
export function parseExperiment(input: unknown): Experiment {
  const { experiment, problems } = checkExperiment(input)
  if (!experiment) throw new InputError(problems)
  return experiment
}
