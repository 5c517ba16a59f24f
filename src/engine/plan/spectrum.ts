import type { Swing } from '../equilibrium/swing'
import { LONGEST_SEGMENT, RESOLVING_DECAY_TIMES } from '../measure/spectrum/clock'
import { rounded } from '../rounding'
import type { Planner } from './planner'
import { noSwing, ringCaveat, settlingTime, startInWell, wellOf } from './well'

/** A segment of fewer decay times lowers the peak by several percent. */
const FEWEST_DECAY_TIMES = 18
/** The central peak need only stay out of the first frequency. */
const CREEP_TIMES = 20
/** A swing of fewer radians in a decay time makes no peak beside the central one. */
const FEWEST_RADIANS = 2
const SEGMENTS = 4

export const spectrum: Planner = {
  obstacle(point) {
    const { swing } = wellOf(point)
    return swing && swing.rate * LONGEST_SEGMENT < FEWEST_DECAY_TIMES
      ? 'the chain damps so little that no segment can resolve the resonance. Measure the damping instead, or raise θ or δ.'
      : noSwing(point, FEWEST_RADIANS)
  },
  setUp(setup) {
    const well = startInWell(setup)
    const { rate } = well.swing as Swing
    const wanted = Math.max(RESOLVING_DECAY_TIMES / rate, CREEP_TIMES / well.slowest)
    const interval = wanted > LONGEST_SEGMENT / 2 ? 1 : 0.5
    const segment = interval * Math.min(LONGEST_SEGMENT, 2 ** Math.ceil(Math.log2(wanted / interval)))
    setup.choose({ spectrumFrom: segment * Math.ceil(rounded(settlingTime(setup.point, well), 2) / segment) })
    const { spectrumFrom = 0, spectrumSegment = segment } = setup.point
    setup.choose({ end: spectrumFrom + SEGMENTS * spectrumSegment, samples: 129 })
    // A run that the user made shorter takes the longest segment that fits it.
    if (setup.point.end >= spectrumFrom + 1.5 * segment)
      setup.choose({ spectrumSegment: segment, spectrumInterval: interval })
  },
  scatter(point) {
    const { rate } = wellOf(point).swing as Swing
    return 1.5 / Math.sqrt(rate * (point.end - (point.spectrumFrom ?? 0)))
  },
  caveat: ringCaveat,
}
