import { restPositions } from '../equilibrium/wells'
import { forceVaries } from '../experiment/force'
import type { Point } from '../experiment/point'
import { firstValue } from '../experiment/schedule'
import { shotThresholds } from '../measure/switching/shots'
import {
  countsSwitches,
  escapeThresholds,
  NEVER,
  switchThresholds,
  usesFlux,
  type Thresholds,
} from '../experiment/thresholds'
import type { KnownPlan } from './plan'
import type { Kernel } from './wasm'

const SIDES = { both: 0, positive: 1, negative: -1 }

/** Gives a kernel its point and plan. Returns the address past the memory that it needs. */
export function setUp(kernel: Kernel, point: Point, plan: KnownPlan): number {
  const { spins, delta, x0, v0, r, equilibrium, kick, clamped = false } = point
  const [theta, force] = [firstValue(point.theta), firstValue(point.force)]
  kernel.setPoint(spins, delta, plan.step, Number(plan.revisions.at(-1)))
  kernel.setThresholds(
    ...(usesFlux(point) ? shotThresholds(point) : escapeThresholds(point)),
    ...(countsSwitches(point) ? (switchThresholds(point) as Thresholds) : NEVER),
  )
  kernel.setForcing(force, point.drive_amplitude, point.drive_frequency, forceVaries(point))
  kernel.setStart(kick ?? x0, v0, r, clamped, false)
  if (equilibrium && kick !== undefined) {
    // Ten digits hide the last bits of tanh, which differ between runtimes.
    const places = restPositions(theta, force).map((x) => Number(x.toPrecision(10)))
    const rest = places[r < 0 ? 0 : places.length - 1]
    kernel.setEquilibrium(theta, force, rest, places[1] ?? NaN, SIDES[equilibrium])
  } else kernel.clearEquilibrium()
  const settings = Object.entries(plan.settings ?? {}).sort(([a], [b]) => (a < b ? -1 : 1))
  return kernel.configure(...settings.map(([, value]) => value))
}
