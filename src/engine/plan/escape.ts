import { growthRate, hasTwoWells } from '../equilibrium/rest'
import { wellPositions } from '../equilibrium/wells'
import type { Point } from '../experiment/point'
import { lastChange, valueAt } from '../experiment/schedule'
import { tidy, type Planner } from './planner'

/** After the median, all but one ring in a thousand leave within so many times of growth. */
const TAIL = 7

const lastOf = ({ theta, force }: Point) => [valueAt(theta, Infinity), valueAt(force, Infinity)] as const

/** Halfway to the nearer well. */
function thresholdOf(point: Point): number {
  const [theta, force] = lastOf(point)
  return Math.min(...wellPositions(theta, force).map((x) => Math.abs(x - force))) / 2
}

/** The e-folds by which the noise of C₁ must grow, and how fast it does. */
function growthOf(point: Point): { folds: number; rate: number } {
  const { delta, spins, escapeThreshold = 0 } = point
  const [theta] = lastOf(point)
  const folds = Math.log(1 + 1.5 * escapeThreshold * Math.sqrt(spins * (1 - theta)))
  return { folds, rate: growthRate(theta, delta) }
}

export const escape: Planner = {
  obstacle(point) {
    if (!hasTwoWells(...lastOf(point)))
      return 'there is only one well, so x = 0 is no barrier to fall from. Lower θ below 1, or weaken the force'
    return (point.escapeThreshold ?? thresholdOf(point)) * Math.sqrt(point.spins) < 1
      ? 'the wells lie within the noise of so small a ring. Lower θ, or take more spins'
      : undefined
  },
  setUp(setup) {
    setup.choose({ escapeThreshold: tidy(thresholdOf(setup.point)) })
    const { theta, force, x0, v0, delta } = setup.point
    const { folds, rate } = growthOf(setup.point)
    const steady = Math.max(lastChange(theta, Infinity), lastChange(force, Infinity))
    // A wide swing holds the spins random until it has collapsed.
    const collapse = (2 * Math.hypot(x0, v0)) / delta
    setup.choose({ end: tidy(steady + collapse + (folds + TAIL) / rate), samples: 201 })
  },
  scatter: (point) => 1.4 / Math.max(1, growthOf(point).folds),
}
