import {
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterValues,
  type ScheduleKey,
  type SweepValues,
} from '../model/parameters'
import { remembered } from '../remembered'
import { Formulas } from './formulas'
import { nearestSample } from './samples'
import type { Experiment } from './schema'
import { restingStart } from './start'
import { combinations, countPoints, givenValue, sweptKeys } from './sweep'

/** One sweep point of an experiment: all that a method needs, as plain numbers. */
export interface Point extends ParameterValues {
  index: number
  /** How many points the experiment has. */
  count: number
  values: SweepValues
  /** Under `equilibrium`, the x₀ that was given. The point's own x₀ and r are then those of the start as N → ∞. */
  kick?: number
  /** The formulas that its schedules were made of, each with the error that it keeps to. */
  formulas?: Partial<Record<ScheduleKey, { formula: string; error: number }>>
  /** The samples at which to record Cₙ for n up to `profileLength`: sorted, distinct, perhaps none. */
  profileSamples: number[]
}

export function expandPoints(experiment: Experiment, formulas = new Formulas(experiment.schedules)): Point[] {
  const base = PARAMETER_NAMES.map((name) => {
    const { implied, missing } = PARAMETERS[name]
    // NaN marks a required value that is missing, which `parseExperiment` refuses.
    return [name, givenValue(experiment, name) ?? implied ?? (missing && NaN)]
  })
  const defined = (entries: unknown[][]) =>
    Object.fromEntries(entries.filter(([, value]) => value !== undefined))
  const shared = defined(base)
  const keys = sweptKeys(experiment)
  const count = countPoints(experiment)
  return combinations(experiment).map((set, index) => {
    const given = { ...shared, ...defined(Object.entries(set)) } as ParameterValues
    if (given.endTau !== undefined) given.end = given.endTau / given.delta
    const swept = keys.filter((key) => typeof given[key] === 'number')
    const values = Object.fromEntries(swept.map((key) => [key, given[key]]))
    Object.assign(given, formulas.stretchedTo(given))
    const nearestSamples = given.profileTimes?.map((t) => nearestSample(given, t))
    return {
      ...given,
      ...(given.equilibrium && { ...restingStart(given), ...(!given.clamped && { kick: given.x0 }) }),
      index,
      count,
      values,
      profileSamples: [...new Set(nearestSamples)].sort((a, b) => a - b),
    }
  })
}

/** Cₙ at t = 0 for n = 1 … count. A list of correlations takes the place of r. */
export function initialCorrelations(point: Pick<Point, 'r' | 'correlations'>, count: number): Float64Array {
  const c = new Float64Array(count)
  if (point.correlations) c.set(point.correlations.slice(0, count))
  else for (let n = 0, power = point.r; n < count; n++, power *= point.r) c[n] = power
  return c
}

/** As `expandPoints`, but the same objects each time, so that what is remembered of them lasts. */
export function pointsOf(experiment: Experiment): Point[] {
  return remembered(experiment, 'points', [], () => expandPoints(experiment))
}
