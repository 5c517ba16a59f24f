import { isStale } from '../engine/experiment/fingerprint'
import { parseExperiment } from '../engine/experiment/parse'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import type { Entry } from '../engine/result'
import { withTrajectories } from '../engine/stochastic/extend'

/** What Run means: start afresh if the result is complete and current, and otherwise reuse all that holds. */
export function orderFor(entry: Entry): { experiment: Experiment; extend: boolean } {
  const { experiment, result } = entry
  const extend = result !== undefined && !result.shard && (result.state !== 'complete' || isStale(entry))
  return { experiment, extend }
}

/** The entry's experiment with `total` trajectories in all. */
export function enlarged(entry: Entry, total: number): Experiment {
  const { experiment, result } = entry
  if (!result || isStale(entry))
    throw new InputError('Trajectories can be added only to current results. Run first.')
  const { title, notes, charts, stochastic } = experiment
  const larger = withTrajectories(result, total)
  return parseExperiment({
    ...larger,
    title,
    notes,
    charts,
    stochastic: { ...larger.stochastic, seed: stochastic.seed },
  })
}
