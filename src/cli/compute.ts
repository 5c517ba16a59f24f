import type { Experiment } from '../engine/experiment/schema'
import { counted, formatBytes, formatDuration } from '../engine/format'
import type { Result } from '../engine/result'
import { estimateRun } from '../engine/estimate'
import { grantedCpus } from './cpus'
import { titleOf } from './entries'
import { WORKER_FILE } from './installation'
import { progressReporter } from './progress-bar'
import { remarkLines } from './remarks'
import { showStatus, tell, warn } from './terminal'

export interface ComputeOptions {
  workers?: number
  checkpointEvery: number
}

export function describeEstimate(experiment: Experiment, workers = grantedCpus(), shards = 1): string {
  const { seconds, bytes, multispinSeconds } = estimateRun(experiment, workers)
  const time = formatDuration(seconds / shards)
  const cost = `about ${time} and ${formatBytes(bytes)} on ${counted(workers, 'worker')}.`
  if (multispinSeconds === undefined) return cost
  return `${cost} With algorithm = "multispin" it would take about ${formatDuration(multispinSeconds / shards)}, but trajectories would be correlated within batches.`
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
    for (const remark of remarkLines(result)) warn(remark)
    return result
  } finally {
    stop.removeEventListener('abort', onStop)
    showStatus('')
  }
}
