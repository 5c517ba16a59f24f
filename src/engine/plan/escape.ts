import { barrierOf, kramersLogRates, type Well } from '../equilibrium/barrier'
import { growthRate, hasTwoWells, restPosition } from '../equilibrium/rest'
import { wellPositions } from '../equilibrium/wells'
import type { Point } from '../experiment/point'
import { firstValue, lastChange, valueAt } from '../experiment/schedule'
import { rounded } from '../rounding'
import { WELLS_IN_NOISE, type Planner } from './planner'

/** After the median, all but one ring in a thousand leave within so many times of growth, or lifetimes. */
const TAIL = 7

const lastOf = ({ theta, force }: Point) => [valueAt(theta, Infinity), valueAt(force, Infinity)] as const

/** The well that rings are to reach from the other: the user's, or the one that a ramp of the force pulls towards. */
function goalOf(point: Point): Well | undefined {
  const pull = lastOf(point)[1] - firstValue(point.force)
  return point.escapeTo ?? (pull === 0 ? undefined : pull > 0 ? 'positive' : 'negative')
}

/** From x = 0, halfway to the nearer well. From a well, most of the way to the other. */
function thresholdOf(point: Point): number {
  const [theta, force] = lastOf(point)
  if (goalOf(point)) return 0.85 * restPosition(theta)
  return Math.min(...wellPositions(theta, force).map((x) => Math.abs(x - force))) / 2
}

/** The e-folds by which the noise of C₁ must grow. */
function foldsOf(point: Point): number {
  return Math.log(1 + 1.5 * (point.escapeThreshold ?? 0) * Math.sqrt(point.spins * (1 - lastOf(point)[0])))
}

export const escape: Planner = {
  obstacle(point) {
    const [theta, force] = lastOf(point)
    if (!hasTwoWells(theta, goalOf(point) ? 0 : force))
      return 'there is only one well, and so no barrier to leave. Lower θ below 1, or weaken the force.'
    return (point.escapeThreshold ?? thresholdOf(point)) * Math.sqrt(point.spins) < 1
      ? WELLS_IN_NOISE
      : undefined
  },
  setUp(setup) {
    const goal = goalOf(setup.point)
    const home = goal === 'positive' ? 'negative' : 'positive'
    setup.choose({
      escapeThreshold: rounded(thresholdOf(setup.point), 2),
      ...(goal && { escapeTo: goal, equilibrium: home }),
    })
    const { point } = setup
    const { x0, v0, kick = x0, delta, spins, stretch } = point
    const [theta, force] = lastOf(point)
    const steady = Math.max(lastChange(point.theta, Infinity), lastChange(point.force, Infinity))
    // A wide swing holds the spins random until it has collapsed.
    const collapse = (2 * Math.hypot(kick, v0)) / delta
    const barrier = goal && barrierOf(theta, force)
    const lifetime = barrier ? Math.exp(-kramersLogRates(barrier, delta, spins)[home]) : 0
    const end = steady + collapse + TAIL * lifetime + (foldsOf(point) + TAIL) / growthRate(theta, delta)
    setup.choose({ end: rounded((1.05 * end) / stretch, 2), samples: 201 })
  },
  scatter: (point) =>
    1.4 / (point.escapeTo && typeof point.force === 'number' ? 1 : Math.max(0.5, foldsOf(point))),
}
