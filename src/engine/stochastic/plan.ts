import type { Point } from '../experiment/point'
import type { Ledger } from '../result'
import { KERNELS, type KernelName } from './kernels'
import { defaultStep } from './step'

/** How a point is simulated. With the point, it fixes every number of the result. */
export interface Plan {
  algorithm: KernelName
  /** The longest step, or 0 for none. */
  step: number
  rounds: number[]
}

/** Fewer batches would leave the error bars of `multispin` too uncertain. */
const FEWEST_BATCHES = 8
/** With fewer attempts than this in a step, it is quicker to take them one at a time. */
const ATTEMPTS_WORTH_A_STEP = 2

/** `earlier` is the ledger of the same point with as many trajectories or fewer. */
export function planOf(point: Point, earlier?: Ledger): Plan {
  const step = point.step ?? defaultStep(point)
  const few = point.step === undefined && point.spins * point.delta * step < ATTEMPTS_WORTH_A_STEP
  const algorithm = point.algorithm === 'auto' ? (few ? 'exact' : 'split') : point.algorithm
  const { stepped, lanes } = KERNELS[algorithm]
  const before = lanes > 1 && earlier ? earlier.rounds.filter((size) => size < point.trajectories) : []
  return { algorithm, step: stepped ? step : 0, rounds: [...before, point.trajectories] }
}

function unitsIn(plan: Plan, trajectories: number): number {
  const { lanes } = KERNELS[plan.algorithm]
  return Math.min(trajectories, Math.max(FEWEST_BATCHES, Math.ceil(trajectories / lanes)))
}

/** A unit of work is a trajectory, or under `multispin` a batch. Units are independent of each other. */
export function countUnits(plan: Plan): number {
  return plan.rounds.reduce((units, size, i) => units + unitsIn(plan, size - (plan.rounds[i - 1] ?? 0)), 0)
}

/** The number of a unit's first trajectory. Past the last unit, it is the size of the ensemble. */
export function firstTrajectory(plan: Plan, unit: number): number {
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
