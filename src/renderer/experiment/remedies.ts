import { chartsOf } from '../../engine/experiment/charts'
import { sortedJson } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import { IN_LABELS } from '../../engine/experiment/words'
import { remedied, type Target } from '../../engine/measure/remedy'
import { wordRemedy, type Remedy } from '../../engine/measure/warning'
import { needsRun, type Status } from './status'

export interface Offer {
  label: string
  /** Absent if the button runs the experiment. */
  experiment?: Experiment
}

const written = (experiment: Experiment) => sortedJson({ ...experiment, charts: chartsOf(experiment) })

/** What a remedy's button does now: first it changes the experiment, and then it runs it. */
export function offerOf(
  remedy: Remedy,
  target: Target,
  experiment: Experiment,
  status: Status,
): Offer | undefined {
  const changed = remedied(experiment, remedy, target)
  if (!changed) return undefined
  if (written(changed) !== written(experiment)) {
    // Advice is the button's only if it is for a chart, and says all that the button does.
    const { advice, ...changes } = remedy
    const [label = advice ?? 'Change the chart'] = wordRemedy(changes, IN_LABELS)
    return { label: label.replace(/\.$/, ''), experiment: changed }
  }
  if (needsRun(status) && Object.keys(remedy).some((key) => key !== 'advice')) return { label: 'Run it' }
  return remedy.run && status === 'complete' ? { label: 'Run it again' } : undefined
}
