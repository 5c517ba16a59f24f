import { randomInt } from 'node:crypto'
import { withSeed } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import { simulates } from '../engine/model/methods'
import type { Shard } from '../engine/result'

/** Draws a seed for a simulation that has none. A shard may not, since the others would draw their own. */
export function seeded(experiment: Experiment, shard: Shard | undefined): Experiment {
  if (!simulates(experiment)) return experiment
  if (shard && shard.count > 1 && experiment.stochastic.seed === undefined) {
    const message = 'Shards must share a seed, but stochastic.seed is missing. Add one, such as seed = 1.'
    throw new InputError([{ key: 'stochastic.seed', message }])
  }
  return withSeed(experiment, randomInt(2 ** 32))
}
