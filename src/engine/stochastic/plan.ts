import type { Unit } from '../ensemble/records'
import type { Point } from '../experiment/point'
import { usesFlux } from '../experiment/thresholds'
import { InputError } from '../input-error'
import { spectrumPlanOf } from '../measure/spectrum/clock'
import { asSimulated } from '../measure/switching/shots'
import type { EnsembleCheckpoint, Plan } from '../result'
import { compareVersions, VERSION } from '../version'
import { KERNEL_NAMES, KERNELS, type KernelName } from './kernels'
import { defaultStep } from './step'

/** A plan whose algorithm this release has. */
export type KnownPlan = Plan & { algorithm: KernelName }

/** Fewer batches would leave the error bars too uncertain. */
const FEWEST_BATCHES = 8
/** With fewer attempts than this in a step, it is quicker to take them one at a time. */
const ATTEMPTS_WORTH_A_STEP = 2

/** `began` is the version that began the run. */
function chosen(point: Point, began: string): KernelName {
  if (point.algorithm !== 'auto') return point.algorithm
  // Under modes, the two trajectories of a pair feel nearly the same noise, so the flux needs far fewer of them.
  if (usesFlux(point) && point.step === undefined) return 'modes'
  const few =
    point.step === undefined && point.spins * point.delta * defaultStep(point) < ATTEMPTS_WORTH_A_STEP
  const withSpins = few ? 'exact' : 'split'
  if (point.spins > KERNELS[withSpins].mostSpins) return 'modes'
  // Whoever keeps trajectories may look at their C₂, and whoever gives a step means that of the splitting.
  if (point.keep > 0 || point.step !== undefined || compareVersions(began, KERNELS.modes.since) < 0)
    return withSpins
  const cost = (name: KernelName) => KERNELS[name].nanoseconds(point, KERNELS[name].tune(point), 1)
  return cost('modes') < cost(withSpins) ? 'modes' : withSpins
}

/** Batches are formed anew from each count on, unless that count was later lowered. */
function roundsOf(algorithm: KernelName, earlier: number[], trajectories: number): number[] {
  const counts = KERNELS[algorithm].lanes > 1 ? [...earlier, trajectories] : [trajectories]
  return counts.filter((count, i) => counts.slice(i + 1).every((later) => count < later))
}

export function planOf(point: Point, began = VERSION): KnownPlan {
  const { trajectories, earlierTrajectories: earlier = [] } = point
  const asBegun = asSimulated({ ...point, trajectories: earlier[0] ?? trajectories })
  const algorithm = chosen(asBegun, began)
  const { revision, tune } = KERNELS[algorithm]
  const spectrum = spectrumPlanOf(point)
  return {
    algorithm,
    revisions: [revision],
    ...tune(asBegun),
    ...(spectrum && { spectrum }),
    gathering: 3,
    rounds: roundsOf(algorithm, earlier, trajectories),
  }
}

/** A point goes on as it was begun, whatever would now be chosen for it, also with another count of trajectories. */
export function continuedPlan(point: Point, earlier: Plan): KnownPlan {
  const algorithm = KERNEL_NAMES.find((name) => name === earlier.algorithm)
  if (!algorithm) {
    throw new InputError(
      'This run was begun with an algorithm of a newer version. Update Glauber Lab to go on.',
    )
  }
  const { revision: latest, oldestRevision = latest, tune } = KERNELS[algorithm]
  const last = Number(earlier.revisions.at(-1))
  const revision = last >= oldestRevision && last < latest ? last : latest
  const revisions = [...earlier.revisions.filter((one) => one !== revision), revision]
  // Before its revision 3, modes gave a profile too few groups for sizes that are not rounded at random.
  const regroup =
    algorithm === 'modes' && Math.max(...earlier.revisions) < 3 && point.profileSamples.length > 0
  const rounds = roundsOf(algorithm, earlier.rounds, point.trajectories)
  return { ...earlier, ...(regroup && { settings: tune(point).settings }), algorithm, revisions, rounds }
}

export function isBatched(plan: KnownPlan): boolean {
  return KERNELS[plan.algorithm].lanes > 1
}

function unitsIn(plan: KnownPlan, trajectories: number): number {
  const { lanes } = KERNELS[plan.algorithm]
  return Math.min(trajectories, Math.max(FEWEST_BATCHES, Math.ceil(trajectories / lanes)))
}

export function countUnits(plan: KnownPlan): number {
  return plan.rounds.reduce((units, size, i) => units + unitsIn(plan, size - (plan.rounds[i - 1] ?? 0)), 0)
}

/** The number of a unit's first trajectory. Past the last unit, it is the size of the ensemble. */
export function firstTrajectory(plan: KnownPlan, unit: number): number {
  let before = 0
  for (const size of plan.rounds) {
    const added = size - before
    const units = unitsIn(plan, added)
    if (unit < units) return before + unit * Math.floor(added / units) + Math.min(unit, added % units)
    unit -= units
    before = size
  }
  return before
}

export function unitAt(plan: KnownPlan, index: number): Unit {
  const first = firstTrajectory(plan, index)
  return { index, first, lanes: firstTrajectory(plan, index + 1) - first }
}

/** The smallest ensemble that has this unit as it is. A batch depends on the whole of its round. */
export function sizeWith(plan: KnownPlan, unit: number): number {
  const end = firstTrajectory(plan, unit + 1)
  return isBatched(plan) ? (plan.rounds.find((size) => size >= end) as number) : end
}

/** The smallest ensemble that has all the work which cannot be taken out of a checkpoint's sums. */
export function leastSize({ plan, done, begun }: EnsembleCheckpoint): number {
  const fixed = [
    ...done.map(([, to]) => to - 1),
    ...begun.filter(({ path }) => !path).map(({ unit }) => unit),
  ]
  return Math.max(0, ...fixed.map((unit) => sizeWith(plan as KnownPlan, unit)))
}
