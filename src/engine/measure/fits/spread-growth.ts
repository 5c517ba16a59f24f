// After a quench below θ = 1, trajectories that start near x = 0 spread exponentially, until they reach the wells.
import { growthRate, restPosition } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { valueAt } from '../../experiment/schedule'
import { steadyFrom } from '../../laws/conditions'
import { lawAllows } from '../../laws/laws'
import type { Series } from '../../result'
import type { SpreadName } from '../fluctuations/spreads'
import { firstReaching, samplesWithin, type Window } from '../series'
import type { PredictedRate } from './predicted-rate'

/** The θ that the point ends with, if x = 0 is unstable there. */
function unstableTheta(point: Point): number | undefined {
  const theta = valueAt(point.theta, point.end)
  return lawAllows('instability', point) && theta < 1 && steadyFrom(point) < point.end ? theta : undefined
}

/**
 * Where the growth is cleanest: from 30% to 55% of the way, on a log scale, from the thermal spread to the wells.
 * Before it the start is still felt, and after it the wells are. Undefined if the spread does not get there.
 */
export function growthWindow(
  point: Point,
  t: Float64Array,
  { columns: { x_sd } }: Series,
): Window | undefined {
  const theta = unstableTheta(point)
  if (theta === undefined || !x_sd) return undefined
  const [thermal, well] = [Math.sqrt(1 / (point.spins * (1 - theta))), restPosition(theta)]
  const start = firstReaching(t, steadyFrom(point))
  const [from, to] = [0.3, 0.55].map((part) => {
    const level = thermal * (well / thermal) ** part
    return x_sd.findIndex((spread, i) => i >= start && spread > level)
  })
  return thermal < well && from > start && from !== to
    ? { from: t[from], to: to < 0 ? Infinity : t[to] }
    : undefined
}

/** The wells slow the growth by about 3(x/x₊)², so beyond this share of the way to them the law is no guide. */
const NEAR_ZERO = 0.25

/** The rate that theory expects of an exponential fit to a spread, if the trajectories are near x = 0 in the window. */
export function predictedGrowth(
  point: Point,
  t: Float64Array,
  { columns: { x, x_sd } }: Series,
  name: SpreadName,
  window: Window,
): PredictedRate | undefined {
  const theta = unstableTheta(point)
  if (theta === undefined || !x || !x_sd || window.from < steadyFrom(point)) return undefined
  const [start, end] = samplesWithin(t, window)
  const most = NEAR_ZERO * restPosition(theta)
  if (x.subarray(start, end).some((mean, i) => Math.hypot(mean, x_sd[start + i]) > most)) return undefined
  return { rate: -(name === 'n_var_x' ? 2 : 1) * growthRate(theta, point.delta), law: 'instability' }
}
