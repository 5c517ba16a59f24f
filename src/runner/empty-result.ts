import type { Experiment } from '../engine/experiment/schema'
import type { Result, Shard } from '../engine/result'
import { admit } from './admission'
import { seeded } from './seed'
import { Workload } from './workload'

/**
 * A result with nothing in it yet. Saved before a run starts, it fixes the seed and the shard. It throws if
 * the run would be refused, so that no file is replaced in vain.
 */
export function emptyResult(experiment: Experiment, shard?: Shard): Result {
  const workload = new Workload(seeded(experiment, shard), shard)
  admit(workload, 1)
  return workload.result('whole')
}
