import { barrierOf, growthAtTop, kramersLogRates, lesserHeight, type Barrier } from '../equilibrium/barrier'
import { LATEST_TIME } from '../experiment/field'
import type { Point } from '../experiment/point'
import { constantValue } from '../experiment/schedule'
import { usesFlux } from '../experiment/thresholds'
import { fluxObstacle, fluxTrajectories, LEAST_HEIGHT } from '../measure/switching/shots'
import { rounded } from '../rounding'
import { secondsOf, trajectoriesFor } from './cost'
import { AIM, WELLS_IN_NOISE, type Planner } from './planner'

/** A counting trajectory lasts for so many switches there and back, and for so many times the growth from the top. */
const [ROUND_TRIPS, GROWTH_TIMES] = [100, 1000]
/** A barrier below this share of the temperature parts nothing. */
const LEAST_BARRIER = 0.5

const barrierAt = ({ theta, force }: Point) =>
  barrierOf(constantValue(theta) ?? Infinity, constantValue(force) ?? Infinity)

/** The two wells' lifetimes together. */
function roundTrip(point: Point): number {
  const { positive, negative } = kramersLogRates(barrierAt(point) as Barrier, point.delta, point.spins)
  return Math.exp(-positive) + Math.exp(-negative)
}

function scatter(point: Point): number {
  return usesFlux(point)
    ? AIM * Math.sqrt(fluxTrajectories(point, AIM))
    : Math.sqrt(roundTrip(point) / point.end)
}

const costOf = (point: Point) => secondsOf({ ...point, trajectories: trajectoriesFor(scatter(point)) })

export const switching: Planner = {
  obstacle(point, words) {
    const barrier = barrierAt(point)
    if (!barrier)
      return 'it takes two wells that stay as they are. Hold θ constant below 1, with a weak and constant force.'
    if (lesserHeight(barrier, point.spins) < LEAST_BARRIER) return WELLS_IN_NOISE
    return usesFlux(point) ? fluxObstacle(point, words) : undefined
  },
  setUp(setup) {
    const { point } = setup
    const barrier = barrierAt(point) as Barrier
    const trips = setup.isGiven('trajectories') ? 1 / (AIM * AIM * point.trajectories) : ROUND_TRIPS
    const length = Math.max(trips * roundTrip(point), GROWTH_TIMES / growthAtTop(barrier, point.delta))
    const end = rounded(length, 2)
    const counting =
      end < LATEST_TIME ? costOf({ ...point, switchMethod: 'count', end, samples: 101 }) : Infinity
    // The flux is a few percent off in a shallow well, so counting is worth more time there.
    const isShallow = lesserHeight(barrier, point.spins) < LEAST_HEIGHT && counting < 20 * setup.seconds
    const counts =
      fluxObstacle(point) || isShallow || counting < costOf({ ...point, switchMethod: 'flux', end: 1 })
    setup.choose({ switchMethod: counts ? 'count' : 'flux' })
    if (!usesFlux(setup.point)) setup.choose({ equilibrium: 'both', end, samples: 101 })
  },
  scatter,
}
