import { formatNumber } from '../../engine/experiment/field'
import type { Result } from '../../engine/result'
import type { JobView } from '../../ipc/views'
import { formatDuration, formatProgress } from './amounts'
import { remarksOf } from './remarks'
import type { Status } from './status'

export type Offer = 'fix' | 'restore' | 'resumeQueue' | 'runNow' | 'report' | 'log' | 'addTrajectories'

export interface Advice {
  tone: 'plain' | 'warning' | 'danger'
  text: string
  offers: Offer[]
}

export interface Situation {
  status: Status
  job?: JobView
  result?: Result
  /** Whether the charts show the deterministic curves of the form, and not the results. */
  previewing: boolean
  mistakes: number
}

function ensembleSize(result: Result | undefined): number {
  const series = result?.points.flatMap((point) => point.series) ?? []
  return series.reduce((sum, { ensemble }) => sum + (ensemble?.finished ?? 0), 0)
}

const trajectories = (count: number) =>
  `${formatNumber(count)} ${count === 1 ? 'trajectory' : 'trajectories'}`

/** What state an experiment is in, and what to do next. */
export function adviceFor({ status, job, result, previewing, mistakes }: Situation): Advice {
  const say = (text: string, tone: Advice['tone'] = 'plain', ...offers: Offer[]) => ({ text, tone, offers })
  if (mistakes > 0) return say('The form has a mistake. Correct it to run.', 'danger', 'fix')
  switch (status) {
    case 'new':
      return say(
        previewing
          ? 'Preview: these curves follow the form. Press Run for the full result.'
          : 'Nothing computed yet. Press Run.',
      )
    case 'waiting':
      return say('Waiting for the runs ahead of it in the queue.', 'plain', 'runNow')
    case 'running': {
      const { done = 0, total = 0 } = job?.progress?.trajectories ?? {}
      const count = total > 0 ? ` · ${formatNumber(done)} of ${trajectories(total)}` : ''
      return say(
        `${previewing ? 'Running as it was set · ' : ''}${formatProgress(job?.progress)}${previewing ? '' : count}`,
      )
    }
    case 'paused':
      return say('The queue is paused, and the cores are free.', 'plain', 'resumeQueue')
    case 'partial':
      return say('Stopped. What was computed is kept, and Resume carries on from there.', 'warning')
    case 'stale':
      return say('Stale: the parameters have changed. Run to update the results.', 'warning', 'restore')
    case 'shard':
      return say(
        `This is shard ${result?.shard?.index} of ${result?.shard?.count}. Join them all with “glauber merge”.`,
        'warning',
      )
    case 'failed': {
      if (job?.error) return say(`The run failed. ${job.error}`, 'danger', 'log')
      const [first] = remarksOf(result)
      return say(
        `${first?.source ?? 'A method'} failed. The rest is kept, and Retry computes only what is missing.`,
        'danger',
        'report',
      )
    }
    case 'complete': {
      if (!result) return say('Loading the results…')
      const size = ensembleSize(result)
      const time = formatDuration(result.provenance.seconds)
      return size > 0
        ? say(`Done: ${trajectories(size)} in ${time}.`, 'plain', 'addTrajectories')
        : say(`Done in ${time}.`)
    }
  }
}
