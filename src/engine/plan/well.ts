// What the measurements at rest in a well share.
import { curvatureAt, slowestRate } from '../equilibrium/fluctuations'
import { deepestRest, growthRate } from '../equilibrium/rest'
import { swingOf, type Swing } from '../equilibrium/swing'
import { wellPositions } from '../equilibrium/wells'
import type { Point } from '../experiment/point'
import { lastChange, valueAt } from '../experiment/schedule'
import { nearest } from '../laws/conditions'
import { smallRing } from '../measure/linear-limits'
import type { Warning } from '../measure/warning'
import type { Setup } from './planner'

/** The well that a run ends in. */
export interface FinalWell {
  theta: number
  force: number
  x: number
  /** V″. Near θ = 1 a finite ring feels the quartic walls in its place. */
  curvature: number
  swing?: Swing
  /** The rate of its slowest motion. */
  slowest: number
}

export function wellOf(point: Point): FinalWell {
  const [theta, force] = [point.theta, point.force].map((schedule) => valueAt(schedule, Infinity))
  const { delta, spins, x0, kick = 0 } = point
  const x = x0 === kick ? deepestRest(theta, force) : nearest(wellPositions(theta, force), x0 - kick)
  const curvature = Math.max(curvatureAt(theta, x), 0.85 / Math.sqrt(spins))
  const [swing, slowest] = [swingOf(theta, delta, x), slowestRate(theta, delta, x, spins)]
  return { theta, force, x, curvature, swing, slowest }
}

/** Starts in the deeper well, unless the user says otherwise. */
export function startInWell(setup: Setup): FinalWell {
  setup.choose({ equilibrium: valueAt(setup.point.force, 0) < 0 ? 'negative' : 'positive' })
  return wellOf(setup.point)
}

/** The time by which a start that the user gave, or a schedule, is forgotten. It is 0 for a start at rest. */
export function settlingTime(point: Point, { theta, x, slowest }: FinalWell): number {
  const { equilibrium, kick, v0, x0, spins, delta } = point
  const steady = Math.max(...[point.theta, point.force].map((schedule) => lastChange(schedule, Infinity)))
  if (equilibrium && !kick && !v0 && typeof point.theta === 'number' && typeof point.force === 'number')
    return 0
  const distance = 1 + Math.hypot(x0, v0)
  const falling = theta < 1 ? Math.log(2 + Math.abs(x) * Math.sqrt(spins)) / growthRate(theta, delta) : 0
  return steady + falling + (3 * distance) / delta + Math.log(100 * spins * distance ** 2) / (2 * slowest)
}

/** The largest swing of x that changes its rate of decay or its gain by only about 0.3%. */
export function gentlestSwing({ theta, x, curvature }: FinalWell): number {
  return 0.05 * theta * Math.min(Math.sqrt(2 * curvature), 1 / Math.sqrt(1 + Math.tanh(x / theta) ** 2))
}

/** Why there is no answer if the swing turns by less than this before it has faded. */
export function noSwing(point: Point, radians = 1): string | undefined {
  const { swing } = wellOf(point)
  if (swing && swing.frequency > radians * swing.rate) return undefined
  return 'the spins damp the oscillator so strongly that it creeps back to rest, with no swing or resonance. Move θ away from 1, or take slower spins.'
}

export const ringCaveat = (point: Point): Warning | undefined => smallRing(point, wellOf(point).x)
