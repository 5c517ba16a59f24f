// Rough forecasts of a theory's time. They load no solver, since the window makes them as the user types.
import { restPosition } from '../equilibrium/rest'
import { forceVaries } from '../experiment/force'
import type { Point } from '../experiment/point'
import { countKnots, valueRange } from '../experiment/schedule'
import type { TheoryName } from '../model/methods'

// Seconds on the machine of docs/performance.md. `npm run bench -- forecasts` sets the forecasts beside real times.
const START = 0.001
const SAMPLE = 4e-7
const STEP = 3e-6
/** What each correlation adds to a step, where a cutoff or a long list rules out the sine modes. */
const SITE = 4.5e-8

const coldest = ({ theta }: Point) => valueRange(theta).lowest

/** How many correlations are held one by one. */
export function sites(point: Point, until: number): number {
  const { cutoff, correlations, r, delta, tolerance } = point
  const length = (ratio: number) => Math.log(1e-3 * tolerance) / -Math.abs(Math.log(Math.abs(ratio)))
  if (cutoff === undefined) return correlations?.length ?? 0
  const grown = Math.min(length(restPosition(coldest(point))), 10 * Math.sqrt(delta * until))
  return Math.min(cutoff, Math.max(grown, correlations?.length ?? length(r)))
}

/** The friction on a small oscillation about the rest position, from spins that are much faster than x. */
const frictionAt = (theta: number, delta: number) =>
  Math.cosh((2 * restPosition(theta)) / theta) / (2 * delta * theta)

/** The rate at which that oscillation decays, whether all, some or none of the spins' modes are slower than x. */
function dampingAt(theta: number, delta: number): number {
  const x = restPosition(theta)
  const slope = 2 / (theta * Math.cosh((2 * x) / theta) ** 2)
  return Math.min(
    (delta * slope * (1 + x * x)) / 2,
    0.7 * slope * Math.sqrt(delta),
    frictionAt(theta, delta) / 2,
  )
}

/** Through how many e-folds of its decay the steps stay short. They lengthen as the eighth root of the amplitude. */
function foldsOf(point: Point): number {
  const { delta, x0, v0, r, correlations, force } = point
  if (x0 === 0 && v0 === 0 && r === 0 && !correlations && force === 0) return 0
  // The error is relative, so if the whole state vanishes with the oscillation, they stay short down to 1e-180.
  return coldest(point) > (delta < 0.5 ? 1.5 : 1) ? 414 : 8
}

/** The steps that follow each period of x until it has died away. Each knot of a schedule may start it again. */
function swingSteps(point: Point, until: number, damping: number, folds: number): number {
  const { theta, force, tolerance, drive_amplitude, drive_frequency, clamped } = point
  // For each unit of t. Under a changing force, summing the work slows every step.
  const pace = clamped ? 0 : 4.1 * (1e-10 / tolerance) ** (1 / 8) * (forceVaries(point) ? 2.5 : 1)
  if (drive_amplitude !== 0) return pace * until * Math.max(1, drive_frequency)
  return pace * Math.min(until, ((1 + countKnots(theta) + countKnots(force)) * folds) / damping || 0)
}

/** Unless some decay is fast enough for implicit steps, a step spans about one period even at rest. */
const restingSteps = ({ clamped }: Point, until: number, fastestDecay: number) =>
  fastestDecay < 0.09 && !clamped ? until / 6 : 0

/** The slow change takes a hundred implicit steps or so, however long the time, and some more after each knot. */
function slowSteps({ theta, delta, end }: Point, until: number): number {
  return (25 * (100 + 5 * countKnots(theta)) * Math.log1p(delta * until)) / Math.log1p(delta * end)
}

/** Where the spins move with x. Fast ones need implicit steps, which count for more. */
function hierarchySteps(point: Point, until: number, folds: number): number {
  const swings = swingSteps(point, until, dampingAt(coldest(point), point.delta), folds)
  return slowSteps(point, until) / 4 + swings * Math.max(1, point.delta ** 0.25)
}

/** The cost of each method, in explicit steps. */
const STEPS: Record<TheoryName, (point: Point, until: number) => number> = {
  macroscopic: (point, until) =>
    hierarchySteps(point, until, foldsOf(point)) + restingSteps(point, until, 3 * point.delta),
  'fast-spin'(point, until) {
    const friction = frictionAt(coldest(point), point.delta)
    return swingSteps(point, until, friction / 2, foldsOf(point)) + restingSteps(point, until, friction)
  },
  'linear-noise'(point, until) {
    // The covariance swings even about a mean that is still, and the mean is followed down to 1e-8 only.
    const folds = Math.min(24, Math.max(3, foldsOf(point)))
    // Each step moves a covariance, which is larger the more the chain orders.
    return Math.min(20, Math.max(5, 6 / coldest(point))) * hierarchySteps(point, until, folds)
  },
  averaged: slowSteps,
  'low-temperature': slowSteps,
  critical: () => 0,
  composite: () => 0,
}

/** The time that one thread takes to solve a method at a point, from t = 0 to `until`. */
export function theorySeconds(method: TheoryName, point: Point, until = point.end): number {
  const step = STEP + SITE * sites(point, until)
  return (START + SAMPLE * point.samples) * (until / point.end) + step * STEPS[method](point, until)
}
