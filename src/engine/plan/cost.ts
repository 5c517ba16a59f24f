import { GROUPS } from '../ensemble/layout'
import { LIMITS } from '../experiment/limits'
import type { Point } from '../experiment/point'
import { unitSeconds } from '../stochastic/cost'
import { countUnits, planOf } from '../stochastic/plan'
import { AIM, tidy } from './planner'

/** A forecast of a point's simulation on one thread. */
export function secondsOf(point: Point): number {
  const plan = planOf(point)
  return unitSeconds(point, plan) * countUnits(plan)
}

/** Those that bring the error down to the aim, and at least one for each group that the error comes from. */
export function trajectoriesFor(scatter: number): number {
  return Math.min(LIMITS.trajectories, Math.max(GROUPS, tidy((scatter / AIM) ** 2)))
}
