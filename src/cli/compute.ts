import type { Experiment } from '../engine/experiment/schema'
import type { Result, Shard } from '../engine/result'
import { estimateRun } from '../engine/estimate'
import { VERSION } from '../engine/version'
import { formatBytes } from '../project/limits'
import { admit, memoryBudget } from '../runner/admission'
import { seeded } from '../runner/seed'
import { Worksheet } from '../runner/worksheet'
import { grantedCpus } from './cpus'
import { titleOf } from './entries'
import { WORKER_FILE } from './installation'
import { progressReporter } from './progress-bar'
import { remarksOn } from './remarks'
import { counted, formatSeconds, showStatus, tell, warn } from './terminal'

export interface ComputeOptions {
  workers?: number
  checkpointEvery: number
}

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

export function describeEstimate(experiment: Experiment, workers = grantedCpus(), shards = 1): string {
  const { seconds, bytes, multispinSeconds } = estimateRun(experiment, workers)
  const time = formatSeconds(seconds / shards)
  const cost = `about ${time} and ${formatBytes(bytes)} on ${counted(workers, 'worker')}.`
  if (multispinSeconds === undefined) return cost
  return `${cost} With algorithm = "multispin" it would take about ${formatSeconds(multispinSeconds / shards)}, but trajectories would be correlated within batches.`
}

interface Work {
  /** What there is so far. */
  from: Result
  experiment: Experiment
  checkpointFolder?: string
  stop: AbortSignal
}

/** Runs with progress and remarks on stderr, to the end or until stopped. */
export async function compute(work: Work, options: ComputeOptions): Promise<Result> {
  const { from, experiment, checkpointFolder: folder, stop } = work
  const { workers = grantedCpus(), checkpointEvery: everySeconds } = options
  const { shard } = from
  const name = `${titleOf(work)}${shard ? `, shard ${shard.index} of ${shard.count}` : ''}`
  const estimate = describeEstimate(experiment, workers, shard?.count)
  tell(
    from.provenance.workers > 0
      ? `Resuming ${name}. From the start it takes ${estimate}`
      : `Running ${name}: ${estimate}`,
  )

  const { startRun } = await import('../runner/run')
  const run = startRun({
    experiment,
    previous: from,
    shard,
    workers,
    workerFile: WORKER_FILE,
    checkpoints: folder === undefined ? undefined : { folder, everySeconds },
    onProgress: progressReporter(),
    log: warn,
  })
  // A failure to stop also rejects `done`.
  const onStop = () => void run.stop().catch(() => undefined)
  if (stop.aborted) onStop()
  stop.addEventListener('abort', onStop)
  try {
    const result = await run.done
    for (const remark of remarksOn(result)) warn(remark)
    return result
  } finally {
    stop.removeEventListener('abort', onStop)
    showStatus('')
  }
}
