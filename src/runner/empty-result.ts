import type { Experiment } from '../engine/experiment/schema'
import type { Result, Shard } from '../engine/result'
import { VERSION } from '../engine/version'
import { admit, memoryBudget } from './admission'
import { seeded } from './seed'
import { Worksheet } from './worksheet'

/**
 * A result with nothing in it yet. Saved before a run starts, it fixes the seed and the shard. It throws if
 * the run would be refused, so that no file is replaced in vain.
 */
export function emptyResult(experiment: Experiment, shard?: Shard): Result {
  const sheet = new Worksheet(seeded(experiment, shard), shard)
  admit(sheet, 1, memoryBudget())
  return sheet.result('whole', {
    version: VERSION,
    started: new Date().toISOString(),
    seconds: 0,
    workers: 0,
  })
}
