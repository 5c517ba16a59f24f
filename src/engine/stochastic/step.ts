// The default step of the splitting. docs/validation.md says how the estimate of its bias was checked.
import { forceSizes, startingSwing } from '../experiment/force'
import type { Point } from '../experiment/point'
import { longestGap } from '../experiment/samples'
import { valueRange } from '../experiment/schedule'
import type { Warning } from '../measure/warning'
import { countsSwitches } from '../experiment/thresholds'

/** Thirty steps to a period. */
const LONGEST = 0.2
const LONGEST_IN_TAU = 0.1

interface Motion {
  /** A bound on |dC₁/dτ|. */
  drive: number
  /** How fast x/θ changes where γ does, near x = 0. It is 0 for a cold chain that stays in its well. */
  crossing: number
}

function motionOf(point: Point): Motion {
  const { theta, delta, r, spins, clamped } = point
  const { lowest, highest } = valueRange(theta)
  if (clamped) return { drive: 0, crossing: 0 }
  const forces = valueRange(point.force)
  const swing = startingSwing(point) + 3 / Math.sqrt(spins) + forceSizes(point).swing
  const ends = [r + forces.lowest - swing, r + forces.highest + swing]
  const rates = [lowest, highest].flatMap((one) =>
    ends.map((x) => Math.abs(Math.tanh((2 * x) / one) * (1 + r * r) - 2 * r)),
  )
  // A chain that starts at rest below the critical point may still fall into a well.
  const drive = Math.max(...rates, 0.05 + 0.5 * Math.max(0, 1 - lowest))
  const speed = swing + Math.min(delta, 1) * drive
  const clearance = Math.max(r + forces.lowest, -r - forces.highest)
  return { drive, crossing: highest < 0.5 && speed < clearance ? 0 : speed / lowest }
}

/** The bias from holding the force, or under a clamp θ, constant through each step, over the step squared. */
function holdingBias(point: Point): number {
  const { theta, delta, end, clamped, drive_amplitude, drive_frequency } = point
  if (clamped) {
    const knots = typeof theta === 'number' ? [] : theta
    const rate = ([t, value]: number[], i: number) => {
      const [before, was] = knots[i]
      // θ may rush towards 0 or ∞, where γ hardly follows it. A step is also never longer than its leg.
      const [from, to] = [was, value].map((one) => Math.asin(Math.tanh((2 * point.x0) / one)))
      const ofGamma = (4 * Math.abs(to - from)) / Math.max(t - before, 0.01)
      const ofTheta = Math.abs(value - was) / (t - before) / Math.min(value, was)
      return t > before ? (point.formulas?.theta ? Math.min(ofTheta, ofGamma) : ofTheta) : 0
    }
    return (delta * Math.max(0, ...knots.slice(1).map(rate))) / 6
  }
  const { size, slope, swing, response } = forceSizes(point)
  const ramp = Math.min(slope, 4 * swing)
  // The bias of the work, or of a gain, grows with the time, and its sampling error only as the root.
  const adding = Math.sqrt(1 + end * Math.min(delta, 1 / delta))
  // The spins lag behind x by a wrong amount, which is weighed against their noise at the drive's frequency.
  const travel = Math.sqrt(ramp * Math.min(ramp * end, 4 * size) + (response * drive_frequency) ** 2 * end)
  const lagging = travel * Math.sqrt((delta * (4 * delta ** 2 + drive_frequency ** 2)) / 2)
  const driven = adding * Math.abs(drive_amplitude) * drive_frequency
  return (ramp + driven + lagging / Math.min(1, Math.max(0.5, valueRange(theta).lowest))) / 12
}

/** An estimate, from above, of the largest bias in x, v or C₁ at a given step. */
function stepBias(point: Point, step: number): number {
  const { drive, crossing } = motionOf(point)
  const { delta } = point
  return (
    (step * step * delta * drive * (1 + crossing) * (1 + Math.min(delta, 10) / 4)) / 12 +
    step * step * holdingBias(point)
  )
}

/**
 * The number of spins, over all trajectories, whose sampling error the step must stay below. It is
 * generous and moves in large jumps, so that trajectories can be added without a change of step.
 */
function spinsProvidedFor({ spins, trajectories }: Point): number {
  let provided = Math.max(1e8, Math.min(1024 * spins, 2 ** 30), 16 * spins)
  while (provided < spins * trajectories) provided *= 16
  return provided
}

/** A rate errs by a share of about h²δ(1 + 2δ)/4. Its sampling error falls with all the time that is watched. */
function stepForRates(point: Point): number {
  const { delta, end, trajectories, spectrumFrom } = point
  const pace = spectrumFrom !== undefined ? 1 : countsSwitches(point) ? 1 / 30 : 0
  let events = 1
  while (events < pace * trajectories * end * Math.min(delta, 1 / delta)) events *= 16
  return Math.sqrt(4 / (delta * (1 + 2 * delta) * Math.sqrt(events)))
}

export function defaultStep(point: Point): number {
  const allowed = 1 / Math.sqrt(spinsProvidedFor(point))
  const accurate = Math.sqrt(allowed / stepBias(point, 1))
  const driven = point.drive_amplitude === 0 ? Infinity : LONGEST / point.drive_frequency
  const step = Math.min(
    LONGEST,
    driven,
    LONGEST_IN_TAU / point.delta,
    0.25 / motionOf(point).crossing,
    accurate,
    stepForRates(point),
  )
  // Two digits hide the last bits of tanh and hypot, which differ between runtimes.
  return Number(step.toPrecision(2))
}

/** With no step set, this is a run that was enlarged, and keeps the step that suited its first size. */
export function longStep(point: Point, step: number, bias: string): Warning {
  const remedy = point.step === undefined ? { run: true } : { clear: 'step' as const }
  return { kind: 'long-step', cause: `The step ${step} may bias ${bias}.`, remedy }
}

export function stepWarning(point: Point, step: number): Warning | undefined {
  const used = Math.min(step, longestGap(point))
  const bias = stepBias(point, used)
  const error = 1 / Math.sqrt(point.spins * point.trajectories)
  if (step <= defaultStep(point)) return undefined
  const ofMeans = `the means by up to ${bias.toPrecision(1)}, while their sampling error is about ${error.toPrecision(1)}`
  if (bias > error) return longStep(point, step, ofMeans)
  return used > stepForRates(point)
    ? longStep(point, step, 'the rates by more than their sampling error')
    : undefined
}
