import type { SweepValues } from '../model/parameters'
import type { Scheduled } from './schedule'
import type { Algorithm, Experiment } from './schema'
import { combinations, countPoints, sweptKeys } from './sweep'

/** One sweep point of an experiment: all that a method needs, as plain numbers. */
export interface Point {
  index: number
  /** How many points the experiment has. */
  count: number
  values: SweepValues
  theta: Scheduled
  delta: number
  x0: number
  v0: number
  r: number
  /** If present, Cₙ(0) comes from this list and `r` has no meaning. */
  correlations?: number[]
  end: number
  samples: number
  spins: number
  trajectories: number
  keep: number
  seed?: number
  algorithm: Algorithm
  step?: number
  snapshots: number
  cutoff?: number
  tolerance: number
  /** The samples at which to record Cₙ for n up to `profileLength`: sorted, distinct, perhaps none. */
  profileSamples: number[]
  profileLength: number
  escapeThreshold?: number
}

export function expandPoints(experiment: Experiment): Point[] {
  const { model, initial, time, stochastic, ode, profile, escape } = experiment
  const base = { ...model, ...initial, ...time, ...stochastic, ...ode }
  const keys = sweptKeys(experiment)
  const count = countPoints(experiment)
  return combinations(experiment).map((set, index) => {
    const given = Object.fromEntries(Object.entries(set).filter(([, value]) => value !== undefined))
    // NaN marks a required value that is missing, which `parseExperiment` refuses.
    const { theta = NaN, delta = NaN, r = 0, end_tau = NaN, ...rest } = { ...base, ...(given as SweepValues) }
    const end = rest.end ?? end_tau / delta
    const last = time.samples - 1
    const nearestSamples = (profile.times ?? []).map((t) => Math.min(last, Math.round((t / end) * last)))
    const numbers = { ...rest, theta, delta, r, end }
    const swept = keys.filter((key) => typeof numbers[key] === 'number')
    return {
      ...numbers,
      index,
      count,
      values: Object.fromEntries(swept.map((key) => [key, numbers[key]])),
      profileSamples: [...new Set(nearestSamples)].sort((a, b) => a - b),
      profileLength: profile.length,
      escapeThreshold: escape.threshold,
    }
  })
}

export function sampleTime(point: Pick<Point, 'end' | 'samples'>, sample: number): number {
  return sample === point.samples - 1 ? point.end : (point.end * sample) / (point.samples - 1)
}

export function sampleTimes(point: Pick<Point, 'end' | 'samples'>): Float64Array {
  return new Float64Array(point.samples).map((_, sample) => sampleTime(point, sample))
}

/** Cₙ at t = 0 for n = 1 … count. */
export function initialCorrelations(point: Pick<Point, 'r' | 'correlations'>, count: number): Float64Array {
  const c = new Float64Array(count)
  if (point.correlations) c.set(point.correlations.slice(0, count))
  else for (let n = 0, power = point.r; n < count; n++, power *= point.r) c[n] = power
  return c
}
