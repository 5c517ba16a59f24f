// Where the laws of small motions about a rest position stop holding.
import { barrierOf, kramersLogRates } from '../equilibrium/barrier'
import { curvatureAt } from '../equilibrium/fluctuations'
import { LIMITS } from '../experiment/limits'
import type { Point } from '../experiment/point'
import { valueAt } from '../experiment/schedule'
import { roughly, type Warning } from './warning'

/** With a swing of this share of θ, the flip rates depart from a straight line in x by about 1%. */
export const LINEAR_SWING = 0.1
const MOST_CORRECTION = 0.03

export function largeSwing(point: Point, gain: number): Warning | undefined {
  const gentlest = (LINEAR_SWING * valueAt(point.theta, point.end)) / gain
  if (!(Math.abs(point.drive_amplitude) > gentlest)) return undefined
  const cause = 'The swing is too large for the linear closed form.'
  return {
    kind: 'large-swing',
    cause,
    ofLaw: true,
    remedy: { set: { drive_amplitude: roughly(gentlest / 4) } },
  }
}

/** A small ring feels that its well is no parabola. At the frequency `omega`, its hops between the wells may add to its response too. */
export function smallRing(point: Point, rest: number, omega = Infinity): Warning | undefined {
  const { delta, spins, force, end } = point
  const theta = valueAt(point.theta, end)
  const curvature = curvatureAt(theta, rest)
  const barrier = valueAt(force, end) === 0 && barrierOf(theta, 0)
  const hops = barrier ? 2 * Math.exp(kramersLogRates(barrier, delta, spins).positive) : 0
  const ofHops = (((spins * rest * rest) / theta) * curvature * hops) / Math.hypot(hops, omega)
  const ofWalls = (3 * (1 - curvature)) / (spins * curvature ** 2)
  // In a cold well the damping falls off as exp(−4x/θ), so the thermal swing of x raises it.
  const ofHeat = (8 * Math.tanh(rest / theta) ** 2) / (spins * theta * curvature)
  const ofSize = Math.max(ofWalls, ofHeat)
  if (!(Math.max(ofSize, ofHops) > MOST_CORRECTION)) return undefined
  const enough = roughly(2 * spins * Math.max(1, ofSize / MOST_CORRECTION))
  return {
    kind: 'small-ring',
    cause:
      'The closed form is for small fluctuations in one well. This ring is too small, or too near θ = 1, for it to hold.',
    ofLaw: true,
    remedy: enough <= LIMITS.spins ? { set: { spins: enough } } : undefined,
  }
}
