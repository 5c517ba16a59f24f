import { randomInt } from 'node:crypto'
import { withSeed } from '../engine/experiment/fingerprint'
import { Formulas } from '../engine/experiment/formulas'
import { expandPoints } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import { simulates } from '../engine/model/methods'
import * as elementary from '../engine/numerics/elementary'
import type { Result, Shard } from '../engine/result'
import { admit } from './admission'
import { Workload } from './workload'

/** Records the schedules of the formulas, made with functions whose bits are the same everywhere. */
function withSchedules({ schedules, ...experiment }: Experiment): Experiment {
  const formulas = new Formulas(schedules, elementary)
  expandPoints(experiment, formulas)
  return formulas.used.length > 0 ? { ...experiment, schedules: formulas.used } : experiment
}

/** Draws a seed for a simulation that has none. A shard may not, since the others would draw their own. */
export function seeded(given: Experiment, shard?: Shard): Experiment {
  const experiment = withSchedules(given)
  if (!simulates(experiment)) return experiment
  if (shard && shard.count > 1 && experiment.stochastic.seed === undefined) {
    const message = 'Shards must share a seed, but stochastic.seed is missing. Add one, such as seed = 1.'
    throw new InputError([{ key: 'stochastic.seed', message }])
  }
  return withSeed(experiment, randomInt(2 ** 32))
}

/**
 * A result with nothing in it yet. Saved before a run starts, it fixes the seed and the shard. It throws if
 * the run would be refused, so that no file is replaced in vain.
 */
export function emptyResult(experiment: Experiment, shard?: Shard): Result {
  const workload = new Workload(seeded(experiment, shard), shard)
  admit(workload, 1)
  return workload.result('whole')
}
