// How `modes` is set up for a point, so that its bias stays below the sampling error. docs/algorithms.md has the reasons.
import { FEWEST_PROVIDED_FOR, trajectoriesProvidedFor } from '../ensemble/layout'
import { forceSizes, forceVaries, startingSwing } from '../experiment/force'
import type { Point } from '../experiment/point'
import { longestGap } from '../experiment/samples'
import { valueRange } from '../experiment/schedule'
import type { Warning } from '../measure/warning'
import { countsSwitches, usesFlux } from '../experiment/thresholds'
import type { Tuning } from './kernels'
import { longStep } from './step'

/** A ring with no more modes than this has a group for each. */
const FEW_MODES = 256
const MOST_GROUPS = 2048
const MOST_WORKSPACE = 2 ** 26

/** Two digits hide the last bits of the elementary functions, which differ between runtimes. */
const rounded = (value: number) => Number(value.toPrecision(2))

const wellAt = (theta: number) => Math.min(1, Math.sqrt(3 * Math.max(0, 1 - theta)))

/** A generous bound on |x|. */
function furthest(point: Point): number {
  const { theta, delta, x0, r, spins, clamped } = point
  if (clamped) return Math.abs(x0)
  const { lowest } = valueRange(theta)
  const forced = forceSizes(point)
  const swing = startingSwing(point) + forced.swing
  // Fast spins let a swing carry C₁ far through a flat potential, and set the oscillator swinging as they settle.
  const quickness = Math.min(1, 2 * delta)
  const c1 = Math.max(
    Math.abs(r),
    wellAt(lowest),
    Math.min(1, Math.cbrt(3 * (forced.size + forced.response))),
    quickness * Math.min(1, (1.6 * Math.sqrt(swing)) / Math.max(1, lowest)),
  )
  return c1 * (1 + quickness) + forced.size + swing + 2 / spins ** 0.25
}

/** How far beyond cos q = ±1 the filled share has its nearest pole. It is about 1/2ξ², for correlations of length ξ. */
function edgeOf(point: Point): number {
  const { theta, delta, end, r, spins } = point
  const ofStart = Math.abs(r) < 1 ? (1 - Math.abs(r)) ** 2 / (2 * Math.abs(r)) : Infinity
  const ofEquilibrium = 2 / Math.expm1((4 * furthest(point)) / valueRange(theta).lowest)
  // Correlations spread no further than √τ, nor than the ring.
  const edge = Math.min(ofStart, ofEquilibrium + 1.2 / (delta * end), 10)
  return Math.max(edge, 5 / spins ** 2, 1e-13)
}

/** The time over which errors in the oscillation add up. A cold chain hardly damps it, and a wide one lasts long. */
function memoryOf(point: Point): number {
  const { lowest } = valueRange(point.theta)
  return Math.min(point.end, (Math.cosh((2 * wellAt(lowest)) / lowest) ** 2 + furthest(point)) / point.delta)
}

/** The ensemble that normal draws must do for. A margin would keep a smaller ring from taking steps at all, so it gets less. */
function histogramSize(point: Point): number {
  let size = FEWEST_PROVIDED_FOR
  while (size < point.trajectories) size *= 2
  return Math.max(size, Math.min(trajectoriesProvidedFor(point), point.spins / 16))
}

function tuneShortSteps(point: Point): Tuning {
  const { theta, delta, end, spins, profileSamples, profileLength } = point
  const trajectories = trajectoriesProvidedFor(point)
  const error = 1 / Math.sqrt(spins * trajectories)
  // An average over the run has up to this many independent terms, and a smaller error than one sample.
  const terms = 1 + delta * end
  const edge = edgeOf(point)

  // Each group divides the error by a constant factor, which comes nearer to 1 as the pole does.
  const gain = 2 * Math.asinh(Math.PI / (2 * Math.log1p(2 / edge)))
  const forSum = 1 + Math.log(Math.sqrt(1 + terms / 1000) / error) / gain
  // What is left of rounding the groups to whole modes falls half as fast, from about one mode.
  const forRounding = Math.log((100 * trajectories * terms) / spins) / gain
  const forMeans = Math.max(forSum, forRounding) + (edge * spins ** 2 < 1e4 ? 16 : 0)
  // Cₙ weighs the modes with sin(nq), which takes n/2 evenly spread groups, or n if single modes matter.
  const perLength = spins > 1000 * trajectories * profileLength ** 2 ? 0.6 : 1.15
  const forProfile = profileSamples.length > 0 ? perLength * profileLength : 0
  const count = Math.floor(spins / 2)
  const wanted = Math.max(6, 2 * Math.ceil((forMeans + forProfile) / 2))
  const groups = count <= Math.min(Math.max(FEW_MODES, 2 * wanted), MOST_GROUPS) ? count : wanted

  // A changing spread errs as the step squared, and is known to one part in the root of the trajectories.
  // A steady one errs by 1e-4 at the longest step, and as its fourth power, but can be averaged over the run.
  const usual =
    Math.min(0.5, 0.1 / delta, point.drive_amplitude === 0 ? Infinity : 1 / point.drive_frequency) *
    Math.min(
      (1024 / trajectories) ** 0.25,
      ((2e8 * Math.max(1, delta) ** 2) / (trajectories * terms)) ** 0.125,
    )
  // A gain or a loop's area is an average over the run too.
  const driftError = forceVaries(point) ? error / Math.sqrt(1 + terms / 30) : error
  // A brief dip of x through zero must not fall between the points at which γ is looked at.
  const dip = point.clamped ? Infinity : 3 * Math.sqrt(valueRange(theta).lowest / furthest(point))
  // A normal draw lacks the count's skew. That shows in a histogram, but cancels between the two of a pair of the flux.
  const leastVariance = Math.round(usesFlux(point) ? Math.sqrt(trajectories) / 2 : histogramSize(point) / 6)
  return {
    step:
      point.step === undefined ? rounded(Math.min(usual, dip)) : Math.min(point.step, rounded(0.15 / delta)),
    settings: {
      groups,
      // Half as much crowding as the pole would call for needs the fewest groups.
      edge: rounded(2 * edge),
      crowding: rounded(forMeans / (forMeans + forProfile)),
      tolerance: rounded(driftError * Math.min(delta, 1, 20 / memoryOf(point))),
      leastVariance,
      leastEvents: rounded((Math.min(groups, forMeans + 2) * Math.sqrt(leastVariance)) / 20),
    },
  }
}

/** Whether C₁ is looked at between the samples. */
const isWatched = (point: Point) =>
  point.escapeThreshold !== undefined || countsSwitches(point) || usesFlux(point)

/** A long step costs several short ones, so it is taken only if δh is at least this. */
const WORTH_A_LONG_STEP = 2

/** The kernel tells the two kinds of step apart in the same way. */
export const isLongStep = ({ delta }: Point, step: number): boolean => step * delta > 0.2

/** Fast spins take steps that outlast their memory, unless C₁ must be followed through them. */
function tuneSteps(point: Point): Tuning {
  const { theta, delta, end, spins, drive_amplitude, drive_frequency } = point
  const short = tuneShortSteps(point)
  if (point.step !== undefined || point.clamped || isWatched(point)) return short
  const trajectories = trajectoriesProvidedFor(point)
  const step = Math.min(
    0.5 * (1024 / trajectories) ** 0.25,
    drive_amplitude === 0 ? Infinity : 1 / drive_frequency,
    // The method itself damps a variance at the rate h⁵/3600, which must not show however little the spins damp it.
    ((3.6 * Math.sqrt(1024 / trajectories)) / end) ** 0.2,
    2 * Math.sqrt(valueRange(theta).lowest / furthest(point)),
  )
  if (delta * Math.min(step, longestGap(point), end / 16) < WORTH_A_LONG_STEP) return short
  // Errors in the oscillation add up as t, and the spins' noise as √(t/δ).
  const tolerance = rounded(0.2 / Math.sqrt(spins * trajectories * delta * Math.max(1, end)))
  return { step: rounded(step), settings: { ...short.settings, tolerance } }
}

/** A clamped chain needs no step, unless its C₁ is watched between the samples. It then keeps a table of its ramps. */
export function tuneModes(point: Point): Tuning {
  const { clamped, theta, samples, step } = point
  if (!clamped || step !== undefined || isWatched(point)) return tuneSteps(point)
  const { settings = {} } = tuneSteps(point)
  const legs = typeof theta === 'number' ? 0 : theta.length + samples
  return {
    step: 0,
    settings: { ...settings, workspace: Math.min(MOST_WORKSPACE, 16 * settings.groups * legs) },
  }
}

export function modesWarning(point: Point, { step, settings }: Tuning): Warning | undefined {
  const usual = (isLongStep(point, step) ? tuneSteps : tuneShortSteps)({ ...point, step: undefined })
  if (Number(settings?.leastVariance) < Number(usual.settings?.leastVariance)) {
    const cause = 'This run was set up for a smaller ensemble, so its bias may now reach its sampling error.'
    return { kind: 'outgrown-plan', cause, remedy: { run: true } }
  }
  if (Math.min(step, longestGap(point)) <= usual.step) return undefined
  return longStep(point, step, 'the spreads by more than their sampling error')
}
