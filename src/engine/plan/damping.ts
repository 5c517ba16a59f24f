import { creepRate, type Swing } from '../equilibrium/swing'
import { termsOf } from '../laws/laws'
import { mixedSwing } from '../measure/fits/gentle-kick'
import { rounded } from '../rounding'
import type { Planner } from './planner'
import { gentlestSwing, noSwing, ringCaveat, startInWell, wellOf } from './well'

/** Noise grows as the swing fades, so a longer fit gains nothing. */
const DECAY_TIMES = 1.6
/** A swing of this many times the thermal one needs only a few trajectories. */
const CLEAR_SWING = 80

/** A swing that fades may begin this much larger than a steady one. */
const FADING = 1.8

export const damping: Planner = {
  obstacle: (point) =>
    typeof point.theta === 'number' &&
    typeof point.force === 'number' &&
    !termsOf(point).includes('drive_amplitude')
      ? noSwing(point)
      : 'a free swing needs a constant θ and force. Remove the schedule or the drive.',
  setUp(setup) {
    const well = startInWell(setup)
    const { theta, x, swing } = well
    const { delta, spins, equilibrium } = setup.point
    const { frequency, rate } = swing as Swing
    const size = Math.min(FADING * gentlestSwing(well), (CLEAR_SWING * Math.sqrt(theta / spins)) / frequency)
    // With v₀ = creep · x₀ the kick sets off the swing alone.
    const creep = creepRate(theta, delta, x)
    const x0 = (size * frequency) / Math.hypot(frequency, creep - rate)
    if (equilibrium && !setup.isGiven('x0') && !setup.isGiven('v0'))
      setup.choose({ x0: rounded(x0, 3), v0: rounded(creep * x0, 3) })
    setup.choose({ end: rounded(DECAY_TIMES / rate, 2), samples: 101 })
  },
  scatter(point) {
    const { theta, swing } = wellOf(point)
    const { frequency, rate } = swing as Swing
    const { kick = 1, v0, spins, end } = point
    const speed = Math.hypot(frequency * kick, v0 - rate * kick)
    const decay = Math.min(rate * end, DECAY_TIMES)
    return (Math.sqrt(theta / spins) * Math.sqrt(1 + Math.exp(2 * decay))) / (decay * speed)
  },
  caveat: (point) => ringCaveat(point) ?? mixedSwing(point, wellOf(point).swing as Swing),
}
