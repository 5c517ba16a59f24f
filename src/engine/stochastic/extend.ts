import { formatNumber } from '../experiment/field'
import { fingerprint } from '../experiment/fingerprint'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import type { Experiment } from '../experiment/schema'
import { sweptKeys } from '../experiment/sweep'
import { InputError } from '../input-error'
import { simulates } from '../model/methods'
import type { Result } from '../result'
import { planOf } from './plan'

function resized(experiment: Experiment, trajectories: number): Experiment {
  return { ...experiment, stochastic: { ...experiment.stochastic, trajectories } }
}

/** Whether `later` asks for the very numbers of `earlier`, or for more trajectories of them. */
export function continues(later: Experiment, earlier: Experiment): boolean {
  const { trajectories, step } = earlier.stochastic
  // A step that is new to `later` may only name the one that was used. Each point's simulation checks that.
  const stochastic = {
    ...later.stochastic,
    trajectories,
    step: step === undefined ? undefined : later.stochastic.step,
  }
  return (
    later.stochastic.trajectories >= trajectories &&
    fingerprint({ ...later, stochastic }) === fingerprint(earlier)
  )
}

/** The experiment to run, with this result as the previous one, to have so many trajectories in all. */
export function withTrajectories(result: Result, trajectories: number): Experiment {
  const { experiment } = result
  const refuse = (message: string) => new InputError([{ key: 'stochastic.trajectories', message }])
  const current = experiment.stochastic.trajectories
  if (!simulates(experiment)) {
    throw refuse('This experiment has no simulation to add to. Add "stochastic" to its methods and run it.')
  }
  if (result.shard) throw refuse('This is one shard of a run. Merge the shards, then add trajectories.')
  if (sweptKeys(experiment).includes('trajectories')) {
    throw refuse('This experiment sweeps the number of trajectories. Change the sweep and run it again.')
  }
  if (trajectories < current) {
    throw refuse(
      `The ensemble has ${formatNumber(current)} trajectories already. Ask for more than that in all.`,
    )
  }
  const larger = parseExperiment(resized(experiment, trajectories))
  const plans = result.points.flatMap(({ series }) =>
    series.flatMap(({ ensemble }) => ensemble?.checkpoint?.plan ?? []),
  )
  const step = plans[0]?.step ?? 0
  // The points go on with their steps in any case. Naming the step lets the experiment alone give these numbers again.
  const pinned =
    step > 0 &&
    plans.every((plan) => plan.step === step && !plan.settings) &&
    step !== planOf(expandPoints(larger)[0]).step
  return pinned ? { ...larger, stochastic: { ...larger.stochastic, step } } : larger
}
