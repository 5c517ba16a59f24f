import { hasTwoWells } from '../equilibrium/rest'
import { ringEquilibrium } from '../equilibrium/ring'
import type { Point } from '../experiment/point'
import { valueAt } from '../experiment/schedule'
import type { FluctuationName } from '../model/observables'
import { remembered } from '../remembered'
import { steadyFrom } from './conditions'
import { lawAllows } from './laws'

export interface ExactValues {
  whole: number
  /** For trajectories that all stay in one of two wells. NaN if there is one well, or a force, or it makes no difference. */
  well: number
}

export type ExactFluctuations = Record<FluctuationName, ExactValues>

/** The exact ring's, in equilibrium. */
export function ringFluctuations(theta: number, spins: number, force: number): ExactFluctuations {
  const { variances, binder } = ringEquilibrium(theta, spins, force)
  const split = force === 0 && hasTwoWells(theta, force)
  const both = (name: 'x' | 'c1', of: (variance: number) => number) => ({
    whole: of(variances.whole[name]),
    well: split ? of(variances.well[name]) : NaN,
  })
  return {
    x_sd: both('x', Math.sqrt),
    v_sd: { whole: Math.sqrt(variances.whole.v), well: NaN },
    c1_sd: both('c1', Math.sqrt),
    n_var_x: both('x', (variance) => spins * variance),
    binder: { whole: binder, well: NaN },
  }
}

/** Those under the θ and the force that a point ends with. Undefined if it is clamped, or has no equilibrium to reach. */
export function exactFluctuations(point: Point): ExactFluctuations | undefined {
  const { theta, force, spins, end, drive_amplitude } = point
  if (!lawAllows('exact-ring', point) || drive_amplitude !== 0 || steadyFrom(point) >= end) return undefined
  return remembered(point, 'exact ring', [], () =>
    ringFluctuations(valueAt(theta, end), spins, valueAt(force, end)),
  )
}
