import { barrierOf, kramersLogRates } from '../equilibrium/barrier'
import type { Point } from '../experiment/point'
import { rounded } from '../rounding'
import { secondsOf, trajectoriesFor } from './cost'
import type { Planner } from './planner'
import { settlingTime, startInWell, wellOf } from './well'

const RELAXATION_TIMES = 40
const SAMPLES = 101
/** Two periods of the oscillator. */
const SHORTEST = 13
const LONGEST = 1e6
/** The share of the variance within a well that rings which have left it may add. */
const MOST_FROM_HOPS = 1e-3

/** The average is over the second half of the run, and x² forgets twice as fast as x. */
function scatter(point: Point): number {
  return Math.sqrt(2 / (1 + wellOf(point).slowest * point.end))
}

export const fluctuations: Planner = {
  setUp(setup) {
    const well = startInWell(setup)
    const { theta, force, x, curvature, slowest } = well
    const settled = settlingTime(setup.point, well)
    const costOf = (end: number) => {
      const point = { ...setup.point, end, samples: SAMPLES }
      return secondsOf({ ...point, trajectories: trajectoriesFor(scatter(point)) })
    }
    // Each trajectory starts from its own draw of the equilibrium, so many short ones serve where motion is slow.
    const long = Math.max(SHORTEST, Math.min(LONGEST, RELAXATION_TIMES / slowest))
    const isLong = costOf(long) < Math.max(setup.seconds / 4, costOf(SHORTEST))
    setup.choose({ end: rounded(Math.max(isLong ? long : SHORTEST, 2 * settled), 2), samples: SAMPLES })
    const { delta, spins } = setup.point
    const barrier = barrierOf(theta, force)
    const rates = barrier && kramersLogRates(barrier, delta, spins)
    const hops = rates ? Math.exp(x > 0 ? rates.positive : rates.negative) * setup.point.end : 0
    if ((4 * x * x * spins * curvature * hops) / theta > MOST_FROM_HOPS) setup.choose({ equilibrium: 'both' })
  },
  scatter,
}
