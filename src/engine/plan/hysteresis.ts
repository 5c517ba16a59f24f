import { restPosition } from '../equilibrium/rest'
import { susceptibility } from '../equilibrium/susceptibility'
import { swingOf } from '../equilibrium/swing'
import { vanishingForce } from '../equilibrium/wells'
import { forceSizes } from '../experiment/force'
import type { Point } from '../experiment/point'
import { lastChange, valueAt } from '../experiment/schedule'
import { lastCycle } from '../measure/hysteresis/cycle'
import { rounded } from '../rounding'
import type { Planner } from './planner'

const RATES = 5
const [FEWEST_CYCLES, MOST_ADDED] = [1.5, 6]
const DECAY_TIMES = 12
const MOST_SAMPLES = 20_000

/** A force that the user has scheduled is the cycle. */
const isScheduled = ({ force }: Point) => typeof force !== 'number'

export const hysteresis: Planner = {
  obstacle: (point) =>
    isScheduled(point) && !lastCycle({ ...point, end: point.end || lastChange(point.force, Infinity) })
      ? 'the scheduled force does not come back to an earlier value. Close its cycle, or remove it.'
      : undefined,
  sweepSize: (point) => (isScheduled(point) ? 1 : RATES),
  setUp(setup) {
    const { force, delta, stretch } = setup.point
    const theta = valueAt(setup.point.theta, Infinity)
    setup.choose({ equilibrium: valueAt(force, 0) > 0 && isScheduled(setup.point) ? 'positive' : 'negative' })
    if (typeof force !== 'number')
      return setup.choose({ end: lastChange(force, Infinity) / stretch, samples: 801 })
    // The fastest cycle still gives the spins time to turn. A cold chain needs longer.
    const shortest = 50 * Math.max(0.5, 1 / delta) * Math.max(1, 2 / theta - 1)
    const amplitude = Math.abs(force) + Math.max(2 * vanishingForce(theta), 0.3 * Math.min(theta, 1e3))
    setup.choose({
      drive_amplitude: rounded(amplitude, 2),
      drive_frequency: rounded((2 * Math.PI) / shortest, 1) * 2 ** ((setup.place - 1) * ((RATES - 1) / 2)),
    })
    const period = (2 * Math.PI) / setup.point.drive_frequency
    // Fast spins jump, and set x ringing. The loop closes once the ringing of the first cycle is forgotten.
    const rings = delta > 0.05
    const fading = (rings && swingOf(theta, delta, restPosition(theta))?.rate) || Infinity
    const cycles = FEWEST_CYCLES + Math.min(MOST_ADDED, Math.floor(DECAY_TIMES / (fading * period)))
    setup.choose({ end: rounded(cycles * period, 10) })
    const resolving = rings ? Math.min(MOST_SAMPLES, 400 * Math.ceil(setup.point.end / 500)) : 0
    setup.choose({ samples: 1 + Math.max(800, resolving) })
  },
  /** The variance of the work is about 2θ/N times its mean, which is at least that of a static or a linear loop. */
  scatter(point) {
    const { delta, spins, drive_amplitude, drive_frequency, end } = point
    const theta = valueAt(point.theta, end)
    const [size, omega] = isScheduled(point)
      ? [forceSizes(point).size, (2 * Math.PI) / end]
      : [drive_amplitude, drive_frequency]
    const linear = -Math.PI * size ** 2 * susceptibility(Math.max(theta, 1.2), delta, 0, omega)[1]
    const area = Math.max(
      3 * vanishingForce(theta) * Math.sqrt(Math.max(0, 1 - theta)),
      Math.min(linear, size),
    )
    return Math.sqrt((2 * theta) / (spins * area))
  },
}
