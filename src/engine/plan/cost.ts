import { FEWEST_PROVIDED_FOR, GROUPS, trajectoriesProvidedFor } from '../ensemble/layout'
import { LIMITS } from '../experiment/limits'
import type { Point } from '../experiment/point'
import { rounded } from '../rounding'
import { unitSeconds } from '../stochastic/cost'
import { countUnits, planOf } from '../stochastic/plan'
import { AIM } from './planner'

/** A forecast of a point's simulation on one thread. */
export function secondsOf(point: Point): number {
  const plan = planOf(point)
  return unitSeconds(point, plan) * countUnits(plan)
}

/** Those that bring the error down to the aim, and at least one for each group that the error comes from. */
export function trajectoriesFor(scatter: number): number {
  return Math.min(LIMITS.trajectories, Math.max(GROUPS, rounded((scatter / AIM) ** 2, 2)))
}

/** With this share of the trajectories the error is still below 2%. */
const ENOUGH = 0.4

/** As many of the wanted trajectories as fit the time. Past certain counts a kernel is set up more finely, at a jump in cost. */
export function affordable(point: Point, wanted: number, seconds: number): number {
  const cost = secondsOf({ ...point, trajectories: wanted })
  const fitting = Math.min(wanted, rounded((wanted * seconds) / cost, 2))
  const before = trajectoriesProvidedFor({ ...point, trajectories: wanted }) / 16
  const isJumpDear = fitting < before || (cost > 1 && before > ENOUGH * wanted)
  if (before >= FEWEST_PROVIDED_FOR && isJumpDear) return affordable(point, before, seconds)
  return Math.max(GROUPS, fitting)
}
