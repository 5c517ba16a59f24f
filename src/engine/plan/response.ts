import { spectralDensity } from '../equilibrium/fluctuations'
import { susceptibility } from '../equilibrium/susceptibility'
import type { Point } from '../experiment/point'
import { rounded } from '../rounding'
import { AIM, type Planner } from './planner'
import { gentlestSwing, ringCaveat, settlingTime, startInWell, wellOf, type FinalWell } from './well'

/** The gain is taken over the second half, by when the start has faded to exp(−5). */
const DECAY_TIMES = 10
const FEWEST_PERIODS = 8
/** The sweep reaches so many half widths from the resonance, but no further than this factor. */
const [REACH, FURTHEST] = [10, 3]

const gainAt = ({ delta, drive_frequency }: Point, { theta, x }: FinalWell) =>
  Math.hypot(...susceptibility(theta, delta, x, drive_frequency))

/** The thermal noise in one trajectory's swing at the drive's frequency. */
function noiseOf({ delta, spins, drive_frequency, end }: Point, { theta, x }: FinalWell): number {
  return Math.sqrt((4 * Math.PI * spectralDensity(theta, delta, x, spins, drive_frequency)) / end)
}

export const response: Planner = {
  sweepSize: () => 15,
  setUp(setup) {
    const well = startInWell(setup)
    const { frequency, rate } = well.swing ?? { frequency: well.slowest, rate: well.slowest }
    // The frequencies crowd where the peak is.
    const width = Math.min(rate / frequency, 0.5)
    const offset = width * Math.sinh(setup.place * Math.asinh(Math.min(REACH, Math.log(FURTHEST) / width)))
    const digits = Math.min(15, 2 - Math.floor(Math.log10(width)))
    setup.choose({ drive_frequency: rounded(Math.hypot(frequency, rate) * Math.exp(offset), digits) })
    const periods = (2 * Math.PI * FEWEST_PERIODS) / setup.point.drive_frequency
    const end = Math.max(DECAY_TIMES / rate, periods, 2 * settlingTime(setup.point, well))
    setup.choose({ end: rounded(end, 2), samples: 101 })
    const swing = Math.min(gentlestSwing(well), noiseOf(setup.point, well) / (2 * AIM))
    setup.choose({ drive_amplitude: rounded(swing / gainAt(setup.point, well), 2) })
  },
  scatter(point) {
    const well = wellOf(point)
    return noiseOf(point, well) / Math.abs(point.drive_amplitude * gainAt(point, well))
  },
  caveat: ringCaveat,
}
