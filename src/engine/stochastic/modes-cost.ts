// A forecast for one trajectory of `modes`, from a sketch of its course: the oscillator swings through zero until it
// is damped, and the chain then orders towards its equilibrium.
import { restPosition } from '../equilibrium/rest'
import { forceSizes, forceVaries, startingSwing } from '../experiment/force'
import type { Point } from '../experiment/point'
import { longestGap } from '../experiment/samples'
import { countKnots, valueRange } from '../experiment/schedule'
import { usesFlux } from '../experiment/thresholds'
import { periodTicks } from '../measure/periods/gatherer'
import type { Tuning } from './kernels'
import { isLongStep } from './modes-tuning'

// Nanoseconds, fitted to runs at random parameters: `npm run bench -- costs` compares them.
const EVENT = { free: 95, forced: 220 }
const SHORT_STEP = { free: 170, forced: 400, group: 12 }
const LONG_STEP = { free: 450, forced: 780, group: 45 }
const TABLES = { free: 700, forced: 3300 }

/** Of leaps from sample to sample. The first trajectory also works out the ramps and moves the stand-in ring. */
function leapNanoseconds({ theta, samples, spins, delta, end, trajectories }: Point, groups: number): number {
  const knots = countKnots(theta)
  const once =
    (knots && 100 * groups * (knots + samples + 1000)) + 3 * Math.min(512, spins) * Math.min(2e5, delta * end)
  return 2000 + groups * (3 * knots + samples * (spins > 2 * groups + 1 ? 150 : 30)) + once / trajectories
}

export function modesNanoseconds(point: Point, { step, settings = {} }: Tuning): number {
  if (step === 0) return leapNanoseconds(point, settings.groups)
  const { delta, end, samples, spins, r, x0, clamped, equilibrium, drive_amplitude } = point
  const { groups, leastEvents, leastVariance, tolerance } = settings
  const theta = valueRange(point.theta).highest
  // The flux's trajectories stay near the barrier's top.
  const well = clamped || usesFlux(point) ? Math.tanh(Math.abs(x0) / theta) : restPosition(theta)
  const gamma = (2 * well) / (1 + well * well)
  const forced = forceVaries(point)
  const forces = forceSizes(point)
  // Fast spins bring the rest position to the well before the oscillator has moved.
  const start = Math.max(startingSwing(point), delta > 1 && !clamped ? Math.abs(Math.abs(x0) - well) : 0)
  // A strong force may keep the chain from ordering at all.
  const ordering = clamped
    ? 0
    : forced && forces.size + 10 * Math.abs(drive_amplitude) > Math.abs(r)
      ? end
      : (Math.max(0, start - Math.abs(r)) + (Math.abs(r) < start + 0.05 ? 1 : 0)) / delta
  const gap = longestGap(point)
  const taken = gap / Math.max(1, Math.ceil(gap / step - 1e-9))
  const isLong = isLongStep(point, step)
  const kind = forced ? 'forced' : 'free'
  const prices = isLong ? LONG_STEP : SHORT_STEP
  const stepCost = prices[kind] + prices.group * groups

  /** The parts that a step is cut into. Its error goes as its fourth power, in units of the time in which γ changes. */
  const partsAt = (since: number) => {
    const damped =
      Math.exp(-0.55 * Math.min(delta, 1 / delta) * since) * (since > 0 && !isLong ? 1 - gamma : 1)
    const swing = (0.005 + start) * damped + Math.min(1, forces.response / 4) + 1 / Math.sqrt(spins)
    const size = isLong ? swing : delta * Math.min(1, swing / theta) + (forced ? swing / 3 : 0)
    const error = (3.5e-6 * size * (taken * (1 + ((isLong ? 0.9 : 1.4) * swing) / theta)) ** 4) / tolerance
    // A wide swing spends little of its time near zero, where γ changes.
    return 1 + Math.min(1, (3 * theta) / swing) * Math.max(0, 1.4 * error ** 0.25 - 1)
  }

  /** The cost of a unit of time. */
  const costAt = (t: number) => {
    const since = Math.max(0, t - ordering)
    const excess = Math.max(0, well - Math.abs(r)) / Math.sqrt(4 + 20 * delta * since)
    const walls = since > 0 ? (1 - well) / 2 + excess : 0.5
    const flux = since > 0 ? (1 - gamma) * ((1 + well) / 2) ** 2 + 4 * excess ** 3 : 0.25
    const events = spins * delta * flux
    // A group of one mode is full or empty, and so adds nothing to the variance that steps need.
    const variance =
      (groups < Math.floor(spins / 2) ? (spins * walls) / (isLong ? 8 : 6) : 0) +
      (isLong ? 0 : events * taken)
    const many = events * taken > 1.2 * leastEvents && variance > 1.25 * leastVariance
    // Under a changing force, bounds on the rates do not last.
    return many ? (stepCost * partsAt(since)) / taken : EVENT[kind] * (events + (forced ? 1.5 : 0))
  }

  // Each length of a short step needs its own tables. It changes early on, and where a tick or a knot falls between samples.
  const knots = countKnots(point.theta) + countKnots(point.force)
  const uneven = knots + Math.min(samples, (16 * step) / gap) + 2 * Math.min(samples, periodTicks(point))
  const lengths = spins > 8 * leastVariance ? uneven : 0
  // The first long steps follow the spins as they settle.
  let total =
    2000 +
    40 * groups +
    knots * stepCost +
    (isLong ? (equilibrium ? 0 : 160 * stepCost) : lengths * TABLES[kind])
  // The run is added up over times that halve, since most happens at its start.
  for (let t = end; t > 1e-5 * end; t /= 2) total += (t / 2) * costAt(0.7 * t)
  return total
}
