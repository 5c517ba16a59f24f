import { pointsOf } from '../../engine/experiment/point'
import { formatNumber } from '../../engine/experiment/field'
import { IN_LABELS } from '../../engine/experiment/words'
import { formatDuration } from '../../engine/format'
import { resultWarnings } from '../../engine/measure/questions'
import { simulationOf } from '../../engine/measure/series'
import { scopeOf } from '../../engine/measure/warning'
import { simulates } from '../../engine/model/methods'
import { finishedTrajectories } from '../../engine/remarks'
import type { Result } from '../../engine/result'
import type { JobView } from '../../ipc/views'
import { formatProgress, type Status } from './status'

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
  /** Set while it is shown in place of the results. */
  preview?: { result?: Result; behind: boolean }
  /** Whether the form has changed since the job was queued. */
  edited: boolean
  mistakes: number
}

const trajectories = (count: number) =>
  `${formatNumber(count)} ${count === 1 ? 'trajectory' : 'trajectories'}`

/** Such as ", with 12 of 200 trajectories done". Empty unless a whole ensemble is under way. */
function soFar(result: Result | undefined): string {
  if (!result || result.shard || !simulates(result.experiment)) return ''
  const total = pointsOf(result.experiment).reduce((sum, point) => sum + point.trajectories, 0)
  return `, with ${formatNumber(finishedTrajectories(result))} of ${trajectories(total)} done`
}

function describePreview({ points }: Result, behind: boolean): string {
  const cut = points.some(
    ({ series }) => series.length === 0 || series.some(({ state }) => state === 'partial'),
  )
  if (cut && !behind) return 'cut short, as it takes long'
  return simulationOf(points[0]) ? 'the simulation follows the form' : 'the theories follow the form'
}

/** What state an experiment is in, and what to do next. */
export function adviceFor({ status, job, result, preview, edited, mistakes }: Situation): Advice {
  const say = (text: string, tone: Advice['tone'] = 'plain', ...offers: Offer[]) => ({ text, tone, offers })
  if (mistakes > 0) return say('The form has a mistake. Correct it to run.', 'danger', 'fix')
  switch (status) {
    case 'new':
      return preview?.result
        ? say(
            `Preview: ${describePreview(preview.result, preview.behind)}. Press Run for a result that is kept.`,
          )
        : say('Nothing computed yet. Press Run.')
    case 'waiting':
      return say(
        `Waiting its turn in the queue${edited ? ', with the earlier parameters' : ''}.`,
        'plain',
        'runNow',
      )
    case 'running': {
      if (job?.ending) return say('Storing the results…')
      if (edited)
        return say(`Running with the earlier parameters · ${formatProgress(job?.progress)}`, 'warning')
      const { done = 0, total = 0 } = job?.progress?.trajectories ?? {}
      return say(
        formatProgress(job?.progress) +
          (total > 0 ? ` · ${formatNumber(done)} of ${trajectories(total)}` : ''),
      )
    }
    case 'paused':
      return say('The queue is paused, and the cores are free.', 'plain', 'resumeQueue')
    case 'elsewhere':
      return say(`In progress in another program${soFar(result)}.`)
    case 'partial':
      return say(
        `Stopped${soFar(result)}. What was computed is kept, and Resume carries on from there.`,
        'warning',
      )
    case 'stale':
      if (preview)
        return say('Preview of the new parameters. Run to replace the stale results.', 'warning', 'restore')
      return say('Stale: the parameters have changed. Run to update the results.', 'warning', 'restore')
    case 'shard':
      return say(
        'This is one shard of a cluster run. Join them all with “glauber merge”, and open that file.',
        'warning',
      )
    case 'failed': {
      if (job?.error) return say(`The run failed. ${job.error}`, 'danger', 'log')
      const [first] = result ? resultWarnings(result, IN_LABELS, []) : []
      return say(
        `${first ? scopeOf(first, IN_LABELS) + (first.where && ',') : 'A method'} failed. The rest is kept, and Retry computes only what is missing.`,
        'danger',
        'report',
      )
    }
    case 'complete': {
      if (!result) return say('Loading the results…')
      const size = finishedTrajectories(result)
      const time = formatDuration(result.provenance.seconds)
      return size > 0
        ? say(`Done: ${trajectories(size)} in ${time}.`, 'plain', 'addTrajectories')
        : say(`Done in ${time}.`)
    }
  }
}
