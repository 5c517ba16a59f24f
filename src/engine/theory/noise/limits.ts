// Where the linear noise theory stops holding. docs/validation.md checks these estimates against the simulation.
import { growthRate, potentialAbove } from '../../equilibrium/rest'
import { holdingForce, restPositions } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { valueAt } from '../../experiment/schedule'
import { warningsAmong, type Warning } from '../../measure/warning'
import { SIMULATION } from '../../model/methods'
import { exp, tanh } from '../../numerics/elementary'
import type { Vector } from '../../numerics/space'
import type { Limits } from '../checkpoint'
import type { Conditions } from '../oscillator'
import { caveat, shown } from '../theory'
import { potentialDerivatives } from './start'
import type { NoiseSystem } from './system'

/** The relative error of the spread at which the theory is said to fail. */
export const MOST_ERROR = 0.1
/** A ring with fewer walls than this has them only in pairs, or not at all. */
const FEWEST_WALLS = 3

export const noLimits = (): Limits => ({
  holdsUntil: NaN,
  bySwitching: false,
  switched: 0,
  ringTooShort: NaN,
})

/** N times the variance of the oscillator's place in its phase plane. Unlike that of x, it does not swing. */
const phaseVariance = (system: NoiseSystem, y: Vector) => system.x(y, 'withX') + system.v(y, 'withV')

/** The relative error of the spread from the next terms in 1/N: the curvature that shifts the mean, and the cubic ones. */
export function nonlinearError({ spins }: Point, system: NoiseSystem, y: Vector): number {
  const variance = phaseVariance(system, y)
  if (!(variance > 0)) return 0
  const square = (row: 'shift' | 'correction') =>
    system.x(y, row) * system.x(y, row) + system.v(y, row) * system.v(y, row)
  return ((2 * square('shift')) / variance + Math.sqrt(square('correction') / variance)) / spins
}

/** How a ring leaves its well: the rate, and the relative error of the spread for each share of trajectories that have. */
export interface Leaving {
  rate: number
  errorPerShare: number
}

const STAYS: Leaving = { rate: 0, errorPerShare: 0 }

/** No series in 1/N shows the rare jumps over the barrier, so they are estimated by the Eyring–Kramers law. */
export class Switching {
  private known = { theta: NaN, force: NaN, positions: [0] }

  constructor(
    private readonly point: Point,
    private readonly system: NoiseSystem,
  ) {}

  /** A ring on its way to a well is left out, since its spread shows any danger. */
  at({ t, theta }: Conditions, y: Vector): Leaving {
    const { point, system } = this
    const c1 = system.c1(y, 'mean')
    // A drive lowers the barrier, about as the force would that holds C₁ where it has swung to.
    const force =
      point.drive_amplitude === 0 || !(Math.abs(c1) < 1) ? valueAt(point.force, t) : holdingForce(theta, c1)
    if (theta !== this.known.theta || force !== this.known.force) {
      this.known = { theta, force, positions: restPositions(theta, force) }
    }
    if (this.known.positions.length < 3) return STAYS
    const [lower, barrier, upper] = this.known.positions
    const centre = c1 + force
    const well = centre < barrier ? lower : upper
    const height = (point.spins * potentialAbove(barrier, well, theta, force)) / theta
    if (height > 100 || Math.abs(centre - well) > Math.abs(barrier - well) / 2) return STAYS

    const [inWell, onBarrier] = [well, barrier].map((x) => potentialDerivatives(tanh(x / theta), theta)[0])
    // As at x = 0 with no force, at the θ that gives the barrier this curvature.
    const growth = growthRate(1 / (1 - onBarrier), point.delta)
    // Until the spread has grown to that of equilibrium, the ring is as if colder.
    const [variance, inEquilibrium] = [phaseVariance(system, y), theta / inWell + theta]
    const chance = variance > 0 ? exp(-height * Math.max(1, inEquilibrium / variance)) : 0
    return {
      rate: (growth / (2 * Math.PI)) * Math.sqrt(Math.abs(inWell / onBarrier)) * chance || 0,
      errorPerShare:
        (point.spins * (upper - lower) * (upper - lower)) / (2 * Math.max(variance, inEquilibrium)),
    }
  }
}

/** Whether the chain has so few walls, and has had so long, that it feels the ring's ends meet. */
export function reachesRound({ spins, r, delta }: Point, { t }: Conditions, c1: number): boolean {
  const walls = (spins * (1 - Math.abs(c1))) / 2
  const fromStart = Math.abs(r) < 1 && (spins * (1 - Math.abs(r))) / 2 < FEWEST_WALLS
  return walls < FEWEST_WALLS && (fromStart || 4 * Math.sqrt(delta * t) > spins)
}

/** `endsAt` is where the spread or the shift became impossible, if it did. */
export function limitWarnings({ holdsUntil, bySwitching, ringTooShort }: Limits, endsAt = NaN): Warning[] {
  const from = (t: number) => (t === 0 ? 'From the start' : `From t = ${shown(t)}`)
  const limit = (kind: string, cause: string) =>
    caveat(kind, cause, { add: SIMULATION, advice: 'It holds for longer at a larger N.' })
  const cause = bySwitching
    ? 'enough trajectories have switched wells to widen the spread, which this theory leaves out'
    : 'the spread is too large for this theory'
  return warningsAmong(
    holdsUntil >= 0 &&
      limit('wide-spread', `${from(holdsUntil)} ${cause}: its estimated error passes ${100 * MOST_ERROR}%.`),
    ringTooShort >= 0 &&
      limit(
        'short-ring',
        `${from(ringTooShort)} the correlations reach round the ring, which this theory takes to be endless. The spread of C₁ may be far off.`,
      ),
    endsAt >= 0 &&
      limit(
        'impossible-spread',
        `The solution ends at t = ${shown(endsAt)}, where the spread or the shift of C₁ passes 1, as that of no ring can.`,
      ),
  )
}
