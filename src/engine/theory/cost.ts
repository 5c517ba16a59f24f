// Forecasts of a theory's time. They load no solver, since the window makes them as the user types.
import { restPosition } from '../equilibrium/rest'
import { forceVaries } from '../experiment/force'
import type { Point } from '../experiment/point'
import { valueAt, valueRange, type Scheduled } from '../experiment/schedule'
import type { TheoryName } from '../model/methods'

// Seconds on the machine of docs/performance.md. `npm run bench -- forecasts` sets the forecasts beside real times.
const START = 0.001
const SAMPLE = 4e-7
const EXPLICIT_STEP = 3e-6
const IMPLICIT_STEP = 2.5e-5
/** For each correlation in an explicit step, where a cutoff or a long list rules out the sine modes. */
const SITE = 4.5e-8

/** An explicit step of `linear-noise`, and what it adds for the square of its groups. */
const NOISE_STEP = 7e-6
const NOISE_PAIR = 1.8e-8

/** By how much the quadrature of the work slows a step. */
const WITH_WORK = 2.5

/** A schedule is taken as this many equal stretches of constant θ. */
const STRETCHES = 16

/** How the small oscillation about the rest position behaves at one θ, and what following it costs. */
interface Ringing {
  /** The rate at which its amplitude decays. */
  damping: number
  /** The fastest rate of decay in the equations. */
  stiffness: number
  /** Through how many e-folds of its decay the steps stay short. */
  folds: number
  /** Seconds for a unit of t at full amplitude, and what is added to that until the swing is nearly linear. */
  seconds: number
  nonlinearSeconds: number
}

/** Steps lengthen as the eighth root of the amplitude. */
const FOLDS = 8
/** The error is relative, so if the whole state vanishes with the oscillation, they do not until it is 1e-180. */
const FOLDS_TO_NOTHING = 414

const explicitSteps = ({ tolerance }: Point) => 4.1 * (1e-10 / tolerance) ** (1 / 8)

/** How many correlations are held one by one. */
export function sites(point: Point, until: number): number {
  const { cutoff, correlations, r, delta, theta, tolerance } = point
  const length = (ratio: number) => Math.log(1e-3 * tolerance) / -Math.abs(Math.log(Math.abs(ratio)))
  if (cutoff === undefined) return correlations?.length ?? 0
  const grown = Math.min(length(restPosition(valueRange(theta).lowest)), 10 * Math.sqrt(delta * until))
  return Math.min(cutoff, Math.max(grown, correlations?.length ?? length(r)))
}

function macroscopicRinging(point: Point, theta: number, siteCount: number): Ringing {
  const { delta, tolerance } = point
  const x = restPosition(theta)
  const cosh = Math.cosh((2 * x) / theta)
  const gammaSlope = 2 / (theta * cosh * cosh)
  const size = 1 + (siteCount * SITE) / EXPLICIT_STEP
  const explicit = EXPLICIT_STEP * Math.max(explicitSteps(point), 0.7 * delta)
  const implicit = IMPLICIT_STEP * (1e-10 / tolerance) ** (1 / 9)
  // Where fast spins follow x, the Jacobian changes within a step, and Newton's iteration often starts again.
  const onset = theta > 0.5 ? 3e3 : 1e6
  return {
    // The linear response of C₁ when all, some or none of the spins' modes are slower than x.
    damping: Math.min(
      (delta * gammaSlope * (1 + x * x)) / 2,
      0.7 * gammaSlope * Math.sqrt(delta),
      cosh / (4 * delta * theta),
    ),
    stiffness: 3 * delta,
    // Just above θ = 1, slow spins leave a C₁ that outlasts the oscillation.
    folds: theta > (delta < 0.5 ? 1.5 : 1) ? FOLDS_TO_NOTHING : FOLDS,
    seconds: size * Math.min(explicit, implicit),
    nonlinearSeconds: size * implicit * (theta < 1 ? 40 : 3) * (delta / (delta + onset)),
  }
}

function fastSpinRinging(point: Point, theta: number): Ringing {
  const friction = Math.cosh((2 * restPosition(theta)) / theta) / (2 * point.delta * theta)
  const seconds = EXPLICIT_STEP * explicitSteps(point)
  const folds = theta > 1 ? FOLDS_TO_NOTHING : FOLDS
  return { damping: friction / 2, stiffness: friction, folds, seconds, nonlinearSeconds: 0 }
}

function jumpsWithin({ theta, force }: Point, from: number, to: number): number {
  const within = (knots: Scheduled) =>
    (typeof knots === 'number' ? [] : knots).filter(([t]) => t >= from && t < to)
  // Any bend in the force sets the oscillator ringing.
  return within(theta).filter(([t], i, knots) => t === knots[i + 1]?.[0]).length + within(force).length
}

/** The time of a method that follows every period of x until it has died away. Each jump in θ starts it again. */
function followingSeconds(point: Point, until: number, ringingAt: (theta: number) => Ringing): number {
  const { theta, x0, v0, r, correlations = [r] } = point
  if (point.clamped) return averagedSeconds(point, until)
  if (point.drive_amplitude !== 0) {
    return (
      WITH_WORK * until * ringingAt(valueRange(theta).lowest).seconds * Math.max(1, point.drive_frequency)
    )
  }
  if (x0 === 0 && v0 === 0 && point.force === 0 && correlations.every((c) => c === 0)) return 0
  const span = point.end / (typeof theta === 'number' && typeof point.force === 'number' ? 1 : STRETCHES)
  let total = 0
  /** How much of one ring-down lies ahead, and of its nonlinear beginning. */
  let [left, nonlinearLeft] = [1, 1]
  for (let from = 0; from < until; from += span) {
    const time = Math.min(span, until - from)
    const { damping, stiffness, folds, seconds, nonlinearSeconds } = ringingAt(
      valueAt(theta, from + span / 2),
    )
    const jumps = jumpsWithin(point, from, from + time)
    const fade = (time * damping) / folds
    const nonlinearFade = (time * damping) / 2
    const ringing = time * Math.min(1, (left + jumps) / fade || 0)
    const nonlinear = time * Math.min(1, (nonlinearLeft + jumps) / nonlinearFade || 0)
    left = Math.min(1, Math.max(0, left + jumps - fade))
    nonlinearLeft = Math.min(1, Math.max(0, nonlinearLeft + jumps - nonlinearFade))
    // Unless the equations are stiff enough for implicit steps, a step spans about one period even at rest.
    const resting = stiffness < 0.09 ? seconds / explicitSteps(point) / 6 : 0
    total += ringing * seconds + nonlinear * nonlinearSeconds + (time - ringing) * resting
  }
  return forceVaries(point) ? WITH_WORK * total : total
}

/** The averaged equations take a hundred steps or so, however long the time, and some more after each knot. */
function averagedSeconds(point: Point, until: number): number {
  const knots = typeof point.theta === 'number' ? 0 : point.theta.length
  const steps = ((100 + 5 * knots) * Math.log1p(point.delta * until)) / Math.log1p(point.delta * point.end)
  const count = sites(point, until)
  // Over thousands of stiff correlations, rounding in Newton's iteration shortens the steps.
  const shortened = 0.1 * Math.min(count, 3 * Math.sqrt(point.delta * until))
  return steps * 3 * IMPLICIT_STEP + (steps + shortened) * 3 * SITE * count
}

/** About how many groups of modes `linear-noise` takes: see noise/groups.ts, whose bound on x needs the solver. */
function noiseGroups(point: Point): number {
  const { theta, force, x0, r, delta, end, tolerance } = point
  const { lowest, highest } = valueRange(theta)
  const furthest =
    Math.max(Math.abs(x0), restPosition(lowest)) + Math.abs(x0 - r) + Math.abs(valueAt(force, 0))
  const ordered = lowest < highest || forceVaries(point) ? 1 : Math.tanh(furthest / lowest)
  const width = Math.min(
    Math.abs(r) < 1 ? -Math.log(Math.abs(r)) : 1,
    Math.max(-Math.log(ordered), (delta * end) ** -0.5),
  )
  const levels = 1 + Math.max(0, Math.ceil(Math.log(width) / Math.log(1 / 4)))
  return 3 + levels * 0.4 * Math.log(Math.max(1e4, 0.1 / tolerance))
}

/** The steps of `macroscopic`, each with a covariance to move. */
function noiseSeconds(point: Point, until: number): number {
  const { delta, end, x0, v0, r, force } = point
  const groups = noiseGroups(point)
  const explicitStep = NOISE_STEP + NOISE_PAIR * groups * groups
  const implicitStep = (15 + groups / 3) * explicitStep
  const settling =
    (30 * implicitStep * Math.log1p(delta * until)) / Math.max(1, Math.log1p(delta * end) / 2) / 2
  const steady = typeof point.theta === 'number' && !forceVaries(point)
  if (point.clamped || (steady && point.kick === 0 && v0 === 0)) return settling
  // From rest at x = 0 only the covariance swings, and it is held to a looser tolerance.
  const atRest = x0 === 0 && v0 === 0 && r === 0 && force === 0 && point.drive_amplitude === 0
  const ringingAt = (theta: number): Ringing => {
    const { damping, folds, nonlinearSeconds } = macroscopicRinging(point, theta, 0)
    const explicit = explicitStep * Math.max(explicitSteps(point), 1.4 * delta)
    return {
      damping,
      stiffness: Infinity,
      // The mean is followed down to 1e-8 only.
      folds: atRest ? FOLDS / 3 : Math.min(folds, 3 * FOLDS),
      seconds: Math.min(explicit, implicitStep * (1e-10 / point.tolerance) ** (1 / 9)),
      nonlinearSeconds: (nonlinearSeconds * implicitStep) / IMPLICIT_STEP,
    }
  }
  const following = followingSeconds({ ...point, x0: x0 || 1 }, until, ringingAt)
  return settling + following / (forceVaries(point) ? WITH_WORK : 1)
}

const SOLVING: Record<TheoryName, (point: Point, until: number) => number> = {
  macroscopic(point, until) {
    const siteCount = sites(point, until)
    return followingSeconds(point, until, (theta) => macroscopicRinging(point, theta, siteCount))
  },
  'fast-spin': (point, until) => followingSeconds(point, until, (theta) => fastSpinRinging(point, theta)),
  'linear-noise': noiseSeconds,
  averaged: averagedSeconds,
  'low-temperature': averagedSeconds,
  critical: () => 0,
  composite: () => 0,
}

/** The time that one thread takes to solve a method at a point, from t = 0 to `until`. */
export function theorySeconds(method: TheoryName, point: Point, until = point.end): number {
  return (START + SAMPLE * point.samples) * (until / point.end) + SOLVING[method](point, until)
}
