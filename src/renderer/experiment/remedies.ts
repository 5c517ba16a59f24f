import { chartsOf } from '../../engine/experiment/charts'
import { sortedJson } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import { IN_LABELS } from '../../engine/experiment/words'
import { remedied, type Target } from '../../engine/measure/remedy'
import { wordRemedy, type Remedy, type Warning } from '../../engine/measure/warning'
import { RUN_FIRST } from '../../figure/needs'
import { needsRun, type Status } from './status'

export interface RemedyOffer {
  label: string
  /** Absent if the button runs the experiment. */
  experiment?: Experiment
  /** The notice that then offers Undo. */
  done?: string
}

const written = (experiment: Experiment) => sortedJson({ ...experiment, charts: chartsOf(experiment) })

/** What a remedy's button does now: first it changes the experiment, and then it runs it. */
export function offerOf(
  remedy: Remedy,
  target: Target,
  experiment: Experiment,
  status: Status,
): RemedyOffer | undefined {
  const changed = remedied(experiment, remedy, target)
  if (!changed) return undefined
  if (written(changed) !== written(experiment)) {
    // Advice is the button's only if it is for a chart, and says all that the button does.
    const { advice = 'Change the chart.', ...changes } = remedy
    const label = (wordRemedy(changes, IN_LABELS).join(' ') || advice).replace(/\.$/, '')
    const done =
      remedy.measure || remedy.afresh ? 'Set the experiment up for this chart.' : `Applied “${label}”.`
    return { label, experiment: changed, done }
  }
  if (needsRun(status) && Object.keys(remedy).some((key) => key !== 'advice')) return { label: 'Run it' }
  return remedy.run && status === 'complete' ? { label: 'Run it again' } : undefined
}

/** What to say of a view that is empty though the form has all that it needs. `reason` holds only of a finished result. */
export function emptiness(reason: Warning, status: Status, isLoading: boolean): Warning {
  if (['waiting', 'running', 'paused', 'elsewhere'].includes(status))
    return { kind: 'under-way', cause: 'This will appear as the run goes on.' }
  if (isLoading) return { kind: 'loading', cause: 'Loading…' }
  return needsRun(status) ? { ...RUN_FIRST, remedy: { run: true } } : reason
}
