// The default step of the splitting. docs/algorithms.md says how the estimate of its bias was checked.
import type { Point } from '../experiment/point'
import { valueRange } from '../experiment/schedule'

/** Thirty steps to a period. */
const LONGEST = 0.2
const LONGEST_IN_TAU = 0.1

interface Motion {
  /** A bound on |dC₁/dτ|. */
  drive: number
  /** How fast x/θ changes where γ does, near x = 0. It is 0 for a cold chain that stays in its well. */
  crossing: number
}

function motionOf({ theta, delta, x0, v0, r, spins }: Point): Motion {
  const { lowest, highest } = valueRange(theta)
  const swing = Math.hypot(x0 - r, v0) + 3 / Math.sqrt(spins)
  const rates = [lowest, highest].flatMap((one) =>
    [r - swing, r + swing].map((x) => Math.abs(Math.tanh((2 * x) / one) * (1 + r * r) - 2 * r)),
  )
  // A chain that starts at rest below the critical point may still fall into a well.
  const drive = Math.max(...rates, 0.05 + 0.5 * Math.max(0, 1 - lowest))
  const speed = swing + Math.min(delta, 1) * drive
  return { drive, crossing: highest < 0.5 && speed < Math.abs(r) ? 0 : speed / lowest }
}

/** An estimate, from above, of the largest bias in x, v or C₁ at a given step. */
function stepBias(point: Point, step: number): number {
  const { drive, crossing } = motionOf(point)
  const { delta } = point
  return (step * step * delta * drive * (1 + crossing) * (1 + Math.min(delta, 10) / 4)) / 12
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

export function defaultStep(point: Point): number {
  const allowed = 1 / Math.sqrt(spinsProvidedFor(point))
  const accurate = Math.sqrt(allowed / stepBias(point, 1))
  const step = Math.min(LONGEST, LONGEST_IN_TAU / point.delta, 0.25 / motionOf(point).crossing, accurate)
  // Two digits hide the last bits of tanh and hypot, which differ between runtimes.
  return Number(step.toPrecision(2))
}

export function stepNote(point: Point, step: number): string | undefined {
  const used = Math.min(step, point.end / (point.samples - 1))
  const bias = stepBias(point, used)
  const error = 1 / Math.sqrt(point.spins * point.trajectories)
  if (step <= defaultStep(point) || bias <= error) return undefined
  return (
    `The step ${step} may bias the means by up to ${bias.toPrecision(1)}, while their sampling error is about ` +
    `${error.toPrecision(1)}. A new run without stochastic.step takes one that is short enough.`
  )
}
