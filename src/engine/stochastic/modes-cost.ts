// A forecast for one trajectory of `modes`, from a sketch of its course: the oscillator swings through zero until it
// is damped, and the chain then orders towards its equilibrium.
import { restPosition } from '../equilibrium/rest'
import { forceVaries, startingSwing } from '../experiment/force'
import type { Point } from '../experiment/point'
import { longestGap } from '../experiment/samples'
import { countKnots, valueRange } from '../experiment/schedule'
import { usesFlux } from '../experiment/thresholds'
import type { Tuning } from './kernels'

const EVENT_NANOSECONDS = 110
const FORCE_NANOSECONDS = 120

/** Of leaps from sample to sample. The first trajectory also works out the ramps and moves the stand-in ring. */
function leapNanoseconds({ theta, samples, spins, delta, end, trajectories }: Point, groups: number): number {
  const knots = countKnots(theta)
  const once =
    (knots && 100 * groups * (knots + samples + 1000)) + 3 * Math.min(512, spins) * Math.min(2e5, delta * end)
  return 2000 + groups * (3 * knots + samples * (spins > 2 * groups + 1 ? 150 : 30)) + once / trajectories
}

export function modesNanoseconds(point: Point, { step, settings = {} }: Tuning): number {
  if (step === 0) return leapNanoseconds(point, settings.groups)
  const { delta, end, spins, r, x0, clamped } = point
  const { groups, leastEvents, leastVariance, tolerance } = settings
  const theta = valueRange(point.theta).highest
  // The flux's trajectories stay near the barrier's top.
  const well = clamped || usesFlux(point) ? Math.tanh(Math.abs(x0) / theta) : restPosition(theta)
  const gamma = (2 * well) / (1 + well * well)
  const start = startingSwing(point)
  const forced = forceVaries(point)
  // A force may keep the chain from ordering at all.
  const ordering = clamped
    ? 0
    : forced
      ? end
      : (Math.max(0, start - Math.abs(r)) + (Math.abs(r) < start + 0.05 ? 1 : 0)) / delta
  const taken = Math.min(step, longestGap(point))

  /** The cost of a unit of time. */
  const costAt = (t: number) => {
    const since = Math.max(0, t - ordering)
    const excess = Math.max(0, well - Math.abs(r)) / Math.sqrt(4 + 20 * delta * since)
    const walls = since > 0 ? (1 - well) / 2 + excess : 0.5
    const flux = since > 0 ? (1 - gamma) * ((1 + well) / 2) ** 2 + 4 * excess ** 3 : 0.25
    const events = spins * delta * flux
    // A group of one mode is full or empty, and so adds nothing to the variance that steps need.
    const variance = groups < Math.floor(spins / 2) ? (spins * walls) / 8 : 0
    const many = events * taken > 2 * leastEvents && variance + events * taken > 1.25 * leastVariance
    if (!many) return (EVENT_NANOSECONDS + (forced ? FORCE_NANOSECONDS : 0)) * events
    // The drift's error goes as the fourth power of the step, in units of the time in which γ changes.
    const swing = (0.01 + start) * Math.exp(-delta * since) * (since > 0 ? 1 - gamma : 1) + 1e-4
    const error =
      (1e-4 * delta * Math.min(1, swing / theta) * (taken * (1 + (2 * swing) / theta)) ** 4) / tolerance
    // A wide swing spends little of its time near zero, where γ changes.
    const crossing = Math.min(1, (3 * theta) / swing)
    return (
      ((130 + 11 * groups + (forced ? FORCE_NANOSECONDS : 0)) *
        (1 + crossing * Math.max(0, 1.4 * error ** 0.25 - 1))) /
      taken
    )
  }

  // Each point of a schedule ends a step, and calls for new tables.
  let total = 2000 + 60 * groups + (countKnots(point.theta) + countKnots(point.force)) * (1200 + 11 * groups)
  // The run is added up over times that halve, since most happens at its start.
  for (let t = end; t > 1e-5 * end; t /= 2) total += (t / 2) * costAt(0.7 * t)
  return total
}
