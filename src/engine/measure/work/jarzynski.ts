// The work done on single trajectories, and the free energy that Jarzynski's equality finds from it.
import { hasTwoWells } from '../../equilibrium/rest'
import { freeEnergy } from '../../equilibrium/ring'
import { forceAt } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { constantValue, firstValue } from '../../experiment/schedule'
import { lawAllows } from '../../laws/laws'
import { printNumber } from '../../print'
import type { Ensemble, Matrix, Paths } from '../../result'
import { countUnits, firstTrajectory, type KnownPlan } from '../../stochastic/plan'
import { columnOf } from '../statistics/histogram'
import type { Remedy, Warning } from '../warning'

/** Each trajectory's work at each snapshot that it has reached. It is stored only if the force varies. */
export function workOf({ x, work }: Paths): Matrix {
  return work ?? { ...x, data: x.data.map((at) => (Number.isNaN(at) ? NaN : 0)) }
}

/** ΔF of the ring since the start, against t. Undefined if θ changes, when work alone does not measure it. */
export function exactFreeEnergy(point: Point): ((t: number) => number) | undefined {
  const theta = constantValue(point.theta)
  if (theta === undefined || !(point.clamped || lawAllows('exact-ring', point))) return undefined
  const start = freeEnergy(theta, point.spins, firstValue(point.force))
  return (t) => freeEnergy(theta, point.spins, forceAt(point, t)) - start
}

/** Why Jarzynski's equality does not hold at this point. Undefined if it holds. */
export function jarzynskiObstacle(point: Point): Warning | undefined {
  const { equilibrium, kick, v0, clamped } = point
  const theta = constantValue(point.theta)
  const needs = (what: string, set?: Remedy['set']): Warning => ({
    kind: 'no-jarzynski',
    cause: `No Jarzynski estimate is given, since the equality needs ${what}.`,
    remedy: set && { set },
  })
  if (theta === undefined) return needs('a constant θ')
  const oneSided = equilibrium !== 'both' && !clamped && hasTwoWells(theta, firstValue(point.force))
  if (!equilibrium || oneSided) return needs('a start in full equilibrium', { equilibrium: 'both' })
  return kick || v0 ? needs('a start with no kick', { x0: 0, v0: 0 }) : undefined
}

export interface Jarzynski {
  value: number
  /** One standard error, given two independent trajectories or batches. */
  error?: number
  /** (Σw)²/Σw² of the weights w: how many trajectories of equal weight they are worth. */
  effective: number
}

/**
 * −kT ln⟨exp(−W/kT)⟩ over the works that are not NaN. `starts` has the first index of each independent batch, and
 * without it each work is independent.
 */
export function jarzynski(works: Float64Array, kT: number, starts?: number[]): Jarzynski {
  // Weights are taken relative to the largest, or they would overflow on any but a tiny ring.
  const least = works.reduce((low, work) => (work < low ? work : low), Infinity)
  const weights = works.map((work) => Math.exp((least - work) / kT))
  const known = weights.filter(Number.isFinite)
  const total = known.reduce((sum, weight) => sum + weight, 0)
  const mean = total / known.length
  let [batches, squares] = [0, 0]
  const edges = starts ?? [...works.keys()]
  edges.forEach((first, i) => {
    let [excess, members] = [0, 0]
    for (let at = first; at < Math.min(works.length, edges[i + 1] ?? Infinity); at++) {
      if (Number.isNaN(weights[at])) continue
      excess += weights[at] - mean
      members++
    }
    batches += Math.sign(members)
    squares += excess ** 2
  })
  return {
    value: least - kT * Math.log(mean),
    error: batches > 1 ? (kT * Math.sqrt((squares * batches) / (batches - 1))) / total : undefined,
    effective: total ** 2 / known.reduce((sum, weight) => sum + weight ** 2, 0),
  }
}

/** The first trajectory of each batch that the snapshots hold. Undefined if trajectories are independent. */
function batchStarts(ensemble: Ensemble): number[] | undefined {
  const { independent, snapshots } = ensemble
  if (independent) return undefined
  const plan = (ensemble.checkpoint?.plan ?? ensemble.plan) as KnownPlan
  const length = Math.min(countUnits(plan), snapshots.x.rows)
  return Array.from({ length }, (_, unit) => firstTrajectory(plan, unit))
}

/** One snapshot's mean work and free energy. What cannot be given is NaN. */
export interface FreeEnergy extends Jarzynski {
  t: number
  count: number
  meanWork: number
  exact: number
  /** For each spin. */
  kT: number
}

export function freeEnergies(point: Point, ensemble: Ensemble): FreeEnergy[] {
  const [exact, starts] = [exactFreeEnergy(point), batchStarts(ensemble)]
  const [holds, table] = [!jarzynskiObstacle(point), workOf(ensemble.snapshots)]
  const kT = firstValue(point.theta) / point.spins
  return [...ensemble.snapshots.t].map((t, column) => {
    const works = columnOf(table, column)
    const known = works.filter(Number.isFinite)
    const estimate = holds && known.length > 0 ? jarzynski(works, kT, starts) : { value: NaN, effective: NaN }
    const meanWork = known.reduce((sum, work) => sum + work, 0) / known.length
    return { t, count: known.length, meanWork, kT, exact: exact?.(t) ?? NaN, ...estimate }
  })
}

/** With fewer effective trajectories, the estimate's bias is no longer small beside its error. */
const FEWEST_EFFECTIVE = 50

const isDominated = ({ effective, count }: FreeEnergy): boolean =>
  effective < Math.min(FEWEST_EFFECTIVE, count / 2)

/** Trajectories too rare to have been drawn leave no trace in the weights, but show against the exact value. */
function missesExact({ value, error, exact, kT }: FreeEnergy): boolean {
  // One trajectory has no error bar, and is no estimate unless its work is within kT of the exact value.
  return Math.abs(value - exact) > (error === undefined ? kT : 5 * error) + 1e-12
}

export const isDoubtful = (row: FreeEnergy): boolean => isDominated(row) || missesExact(row)

/** Why the estimates are absent, or should not be trusted. */
export function jarzynskiWarning(point: Point, rows: FreeEnergy[]): Warning | undefined {
  // The trajectories that are needed grow exponentially with the dissipated work, and that with N.
  const remedy = {
    set: { spins: Math.max(3, Math.round(point.spins / 4)) },
    advice: 'Or use more trajectories, or a slower change.',
  }
  const dominated = rows.filter(isDominated)
  if (dominated.length > 0) {
    const worst = dominated.reduce((a, b) => (b.effective < a.effective ? b : a))
    const cause = `A few trajectories dominate Jarzynski’s estimate: at t = ${printNumber(worst.t, 3)}, in effect ${Math.round(worst.effective)} of ${worst.count}. It is then biased upwards, and its error is too small.`
    return { kind: 'dominated-work', cause, remedy }
  }
  const missed = rows.find(missesExact)
  if (!missed) return jarzynskiObstacle(point)
  const cause = `At t = ${printNumber(missed.t, 3)} Jarzynski’s estimate is far from the exact value, ${printNumber(missed.exact)}, as happens when the trajectories that matter are too rare to be drawn.`
  return { kind: 'rare-work', cause, remedy }
}
