// The trajectories of the reactive flux: pairs that are shot both ways from the barrier's top, and end in a well.
import {
  depthAt,
  growthAtTop,
  lesserHeight,
  transmissionLimit,
  type Barrier,
} from '../../equilibrium/barrier'
import { vanishingForce } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { constantValue } from '../../experiment/schedule'
import { steadyBarrier, usesFlux, wellThresholds, type Thresholds } from '../../experiment/thresholds'
import { IN_KEYS } from '../../experiment/words'
import { LAWS, termsOf } from '../../laws/laws'
import { SCHEDULE_KEYS, type ParameterName, type ParameterValues } from '../../model/parameters'
import { bisect } from '../../numerics/bisect'
import { reproducible, rounded } from '../../rounding'

/** These record whole trajectories, of which the flux has none. */
const RECORDS: ParameterName[] = ['keep', 'profileTimes', 'escapeThreshold', 'spectrumFrom']

/** Why the flux does not apply at a point, and what would help. Undefined if it does. */
export function fluxObstacle(point: ParameterValues, words = IN_KEYS): string | undefined {
  const { parameter, remove } = words
  const count = `set ${parameter('switchMethod')} to count`
  const changing = SCHEDULE_KEYS.find((name) => constantValue(point[name]) === undefined)
  if (changing)
    return `it needs equilibrium, but ${parameter(changing)} changes. Hold it constant, or ${count}.`
  const term = termsOf(point).find((name) => !LAWS['eyring-kramers'].allows.includes(name))
  if (term) return `it needs a free ring in equilibrium. Either ${remove(term)}, or ${count}.`
  const theta = constantValue(point.theta) as number
  if (theta >= 1) return `from θ = 1 up there is only one well. Lower ${parameter('theta')}.`
  if (!steadyBarrier(point)) {
    const most = rounded(vanishingForce(theta), 4)
    return `there is only one well, since the other vanishes at |f| = ${most}. Weaken ${parameter('force')}.`
  }
  const record = RECORDS.find((name) => (name === 'keep' ? point.keep > 0 : point[name] !== undefined))
  if (record)
    return `its trajectories are cut short, and not recorded. Either ${remove(record)}, or ${count}.`
  if (point.algorithm === 'multispin')
    return `it needs independent trajectories, which multispin does not give. Set ${parameter('algorithm')} to auto.`
  return undefined
}

/** With a barrier of fewer times θ/N, the time on the barrier is a few percent of that in the well, and neither side can claim it. */
export const LEAST_HEIGHT = 2

/** The rest of this file is for points with no obstacle. */
const barrierAt = (point: ParameterValues) => steadyBarrier(point) as Barrier

/** From so many times θ/N below the top, about one trajectory in 100,000 comes back. */
const SAFE_DEPTH = 9

/** Where a trajectory ends: at a well's threshold, or sooner if it is past returning. So the cost does not grow with N. */
export function shotThresholds(point: ParameterValues): Thresholds {
  const { spins } = point
  const barrier = barrierAt(point)
  const { theta, top, bottoms } = barrier
  const excess = (x: number) => depthAt(barrier, spins, x) - SAFE_DEPTH
  const [below, above] = [
    bisect((x) => -excess(x), bottoms.negative, top),
    bisect(excess, top, bottoms.positive),
  ]
  const [low, high] = wellThresholds(barrier, spins)
  const ended = (x: number) => reproducible(Math.tanh(x / theta))
  return [Math.max(low, ended(below)), Math.min(high, ended(above))]
}

/** About the mean time to a well: noise of the size θ/N must grow to that depth. */
export function shotLength(point: ParameterValues): number {
  const barrier = barrierAt(point)
  const depth = Math.min(SAFE_DEPTH, lesserHeight(barrier, point.spins))
  return rounded((0.6 * Math.log(1 + 6 * depth)) / growthAtTop(barrier, point.delta), 2)
}

/** About the relative variance of κ from one trajectory. The terms in N are fitted, from θ = 0.1 to 0.95. */
function varianceOfShot(point: ParameterValues): number {
  const { delta, spins } = point
  const transmission = transmissionLimit(barrierAt(point), delta) / (1 + 20 / spins)
  // On a small ring, chance parts some pairs, as often the wrong way as the right one.
  const parted = Math.min(0.3, 0.2 / (transmission ** 0.75 * Math.sqrt(spins)))
  return rounded((2 * (transmission * (1.1 - transmission) + parted)) / transmission ** 2, 2)
}

/** How many trajectories give the rates with about this relative error. */
export function fluxTrajectories(point: ParameterValues, error: number): number {
  return 2 * Math.ceil(rounded(varianceOfShot(point) / error ** 2 / 2, 2))
}

/** The point that a kernel is set up for, and costed by. */
export function asSimulated(point: Point): Point {
  if (!usesFlux(point)) return point
  const { theta, force, top } = barrierAt(point)
  return {
    ...point,
    x0: reproducible(top),
    v0: Math.sqrt(theta / point.spins),
    r: reproducible(top - force),
    equilibrium: undefined,
    kick: undefined,
    end: shotLength(point),
    samples: 2,
    first: undefined,
    // A kernel that is set up for 1024 keeps the bias of κ below 1%, and so serves until its error is that small.
    trajectories: Math.ceil(point.trajectories / (8 * varianceOfShot(point))),
  }
}
