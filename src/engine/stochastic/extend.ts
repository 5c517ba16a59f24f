// What a result can be taken on to: another number of trajectories, or more methods.
import { sizeOf } from '../ensemble/ranges'
import { formatNumber } from '../experiment/field'
import { askedFor, fingerprint, sortedJson, withRecord, withStochastic } from '../experiment/fingerprint'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import type { Experiment } from '../experiment/schema'
import { sweptKeys } from '../experiment/sweep'
import { InputError } from '../input-error'
import { simulates } from '../model/methods'
import type { Result } from '../result'
import { unitSeconds } from './cost'
import { continuedPlan, leastSize, planOf } from './plan'

/** A lower count may cost as much finished work as a crash would. */
const SPARE_SECONDS = 60

/** Whether `later` asks for the numbers of `earlier`, though perhaps of another count of trajectories or more methods. */
export function continues(later: Experiment, earlier: Experiment): boolean {
  const { methods, stochastic } = earlier
  const asked = withStochastic(withRecord(later, earlier), { trajectories: stochastic.trajectories })
  return (
    // A plan has counts only if it was made without one.
    (later.stochastic.trajectories !== undefined || stochastic.trajectories === undefined) &&
    methods.every((method) => later.methods.includes(method)) &&
    fingerprint({ ...asked, methods }) === fingerprint(earlier)
  )
}

/** Why a result cannot take the count of an experiment that continues it, if it cannot. */
export function obstacleTo(later: Experiment, result: Result): string | undefined {
  const { experiment, shard, points } = result
  const [count, before] = [later, experiment].map(({ stochastic }) => stochastic.trajectories)
  if (shard && count !== before) {
    return `This is one shard${before ? ` of ${formatNumber(before)} trajectories` : ''}. Finish and merge the shards, then use glauber resume --trajectories.`
  }
  if (count === undefined || count >= (before ?? Infinity)) return undefined
  let [fewest, least, lostSeconds] = [Infinity, 0, 0]
  for (const point of expandPoints(continuation(later, result))) {
    const { finished = 0, checkpoint } =
      points[point.index].series.find((one) => one.ensemble)?.ensemble ?? {}
    fewest = Math.min(fewest, finished)
    const plan = checkpoint && continuedPlan(point, checkpoint.plan)
    if (!plan || leastSize(checkpoint) <= point.trajectories) continue
    // A finished trajectory cannot be taken out of the sums, so this point would start again.
    lostSeconds += sizeOf(checkpoint.done) * unitSeconds(point, plan)
    least = Math.max(least, leastSize(checkpoint))
  }
  if (lostSeconds <= SPARE_SECONDS) least = Math.min(least, fewest)
  if (count >= least) return undefined
  return `With ${formatNumber(count)} trajectories, finished ones would be lost. Ask for at least ${formatNumber(least)}.`
}

export function canBuildOn(result: Result, later: Experiment): boolean {
  return continues(later, result.experiment) && !obstacleTo(later, result)
}

/** `later` with the result's seed, and with as many of its earlier counts as a new run needs to give the same numbers. */
export function continuation(later: Experiment, { experiment: earlier, provenance }: Result): Experiment {
  const { trajectories, earlier_trajectories: counts = [] } = earlier.stochastic
  const asked = withRecord(later, earlier)
  if (asked.planned) asked.planned = { ...asked.planned, for: askedFor(later) }
  if (trajectories === later.stochastic.trajectories || !simulates(earlier)) return asked
  if (trajectories === undefined) return asked
  const all = [...counts, trajectories]
  const choices = [undefined, [all[0]], all].map((some) =>
    withStochastic(asked, { earlier_trajectories: some }),
  )
  const plans = choices.map((one) =>
    sortedJson(expandPoints(one).map((point) => planOf(point, provenance.versions[0]))),
  )
  return choices[plans.indexOf(plans[2])]
}

/** The experiment to run, with this result as the previous one, to have so many trajectories in all. */
export function withTrajectories(result: Result, trajectories: number): Experiment {
  const { experiment } = result
  const refuse = (message: string) => new InputError([{ key: 'stochastic.trajectories', message }])
  if (!simulates(experiment)) {
    throw refuse('This experiment has no simulation to add to. Add one to its methods, and run it.')
  }
  if (sweptKeys(experiment).includes('trajectories')) {
    throw refuse('This experiment sweeps the number of trajectories. Change the sweep and run it again.')
  }
  const resized = parseExperiment(withStochastic(experiment, { trajectories }))
  const obstacle = obstacleTo(resized, result)
  if (obstacle) throw refuse(obstacle)
  return resized
}
