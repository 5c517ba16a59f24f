import { estimateRun } from '../../engine/estimate'
import { fingerprint, isStale } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import { countPoints } from '../../engine/experiment/sweep'
import { formatDuration } from '../../engine/format'
import { isTheory, isUsed, simulates } from '../../engine/model/methods'
import type { Progress } from '../../engine/progress'
import type { Result } from '../../engine/result'
import type { EntryView, JobView } from '../../ipc/views'

const MOST_PREVIEW_POINTS = 200
const LONGEST_PREVIEW_SECONDS = 1.2

export const STATUS_LABELS = {
  new: 'Not run',
  waiting: 'Queued',
  running: 'Running',
  elsewhere: 'In progress',
  paused: 'Paused',
  complete: 'Done',
  partial: 'Stopped',
  failed: 'Failed',
  stale: 'Stale',
  shard: 'One shard',
}

export type Status = keyof typeof STATUS_LABELS

export function statusOf(
  experiment: Experiment,
  result: EntryView['result'],
  job: JobView | undefined,
): Status {
  if (job) return job.state
  if (!result) return 'new'
  if (isStale({ experiment, result: result as unknown as Result })) return 'stale'
  return result.shard ? 'shard' : result.state
}

export function needsRun(status: Status): boolean {
  return ['new', 'partial', 'failed', 'stale'].includes(status)
}

export function runLabel(status: Status): string {
  const labels: Partial<Record<Status, string>> = {
    complete: 'Run again',
    partial: 'Resume',
    failed: 'Retry',
  }
  return labels[status] ?? 'Run'
}

export function formatProgress(progress: Progress | undefined): string {
  if (!progress) return 'Starting…'
  const left = progress.secondsLeft === undefined ? '' : ` · ${formatDuration(progress.secondsLeft)} left`
  return `${Math.floor(100 * progress.fraction)} %${left}`
}

const theories = ({ methods }: Experiment) => methods.filter(isTheory)

/** Whether the simulation is quick enough to be previewed with the theories. */
export function previewsSimulation(experiment: Experiment): boolean {
  return simulates(experiment) && estimateRun(experiment, 1).seconds < LONGEST_PREVIEW_SECONDS
}

export function canPreview(experiment: Experiment): boolean {
  if (countPoints(experiment) > MOST_PREVIEW_POINTS) return false
  return theories(experiment).length > 0 || previewsSimulation(experiment)
}

/** Equal for two experiments whose deterministic curves are the same. */
export function curvesKey(experiment: Experiment): string {
  const { stochastic, escape, spectrum, switching, ...rest } = experiment
  const methods = theories(experiment)
  const spins = isUsed({ methods }, 'spins') ? stochastic.spins : undefined
  return fingerprint({ ...rest, methods, stochastic: { spins } } as Experiment)
}
