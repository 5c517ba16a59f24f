import CRC32 from 'crc-32'
import { PARAMETERS, type ParameterName } from '../model/parameters'
import type { Entry } from '../result'
import { sameOrigin } from './formulas'
import type { Experiment } from './schema'
import { valuesIn } from './sweep'

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** JSON that does not depend on the order of keys, at any depth. */
export const sortedJson = (value: object): string => JSON.stringify(value, sortKeys)

/** Equal for two experiments if they ask for the same numbers. Title, notes and charts play no part. */
export function fingerprint(experiment: Experiment): string {
  const { title, notes, charts, ...physics } = experiment
  return sortedJson(physics)
}

/**
 * A checksum of what a plan was made for. Saved plans hold it, so it must stay the same in later versions, and
 * leaves out the defaults, to which those may add.
 */
export function askedFor(experiment: Experiment): string {
  const { seed, earlierTrajectories, ...values } = valuesIn(experiment)
  const given = Object.entries(values).flatMap(([name, value]) => {
    const { key, planned, default: usual } = PARAMETERS[name as ParameterName]
    return planned || value !== usual ? [[key, value]] : []
  })
  const { measure, sweep, cases } = experiment
  return (CRC32.str(sortedJson({ ...Object.fromEntries(given), measure, sweep, cases })) >>> 0).toString(16)
}

export function withStochastic(experiment: Experiment, part: Partial<Experiment['stochastic']>): Experiment {
  return { ...experiment, stochastic: { ...experiment.stochastic, ...part } }
}

/** The experiment with `seed`, unless it has one of its own. */
export function withSeed(experiment: Experiment, seed: number | undefined): Experiment {
  return withStochastic(experiment, { seed: experiment.stochastic.seed ?? seed })
}

/** The experiment with what a run has recorded in its copy, such as the seed, unless it has its own. */
export function withRecord(
  experiment: Experiment,
  { stochastic: recorded, schedules: made, planned }: Experiment,
): Experiment {
  const { seed = recorded.seed, earlier_trajectories = recorded.earlier_trajectories } = experiment.stochastic
  const schedules = made?.map((one) => experiment.schedules?.find((own) => sameOrigin(own, one)) ?? one)
  return withStochastic({ ...experiment, schedules, planned }, { seed, earlier_trajectories })
}

/** Whether an experiment asks for the numbers of an earlier one. */
export function repeats(experiment: Experiment, earlier: Experiment): boolean {
  return fingerprint(withRecord(experiment, earlier)) === fingerprint(earlier)
}

/** Whether the entry's result was made with other parameters than it now has. */
export function isStale({ experiment, result }: Pick<Entry, 'experiment' | 'result'>): boolean {
  return result ? !repeats(experiment, result.experiment) : false
}
