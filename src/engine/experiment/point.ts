import { fluxObstacle, shotLength } from '../measure/switching/shots'
import {
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
  type ParameterValues,
  type ScheduleKey,
  type SweepValues,
} from '../model/parameters'
import { remembered } from '../remembered'
import { reproducible } from '../rounding'
import { Formulas } from './formulas'
import { nearestSample } from './samples'
import type { Experiment } from './schema'
import { restingStart } from './start'
import { combinations, countPoints, sweptKeys, valuesIn } from './sweep'
import { usesFlux } from './thresholds'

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

// NaN marks a required value that is missing, which `parseExperiment` refuses.
const USUAL = Object.fromEntries(
  PARAMETER_NAMES.map((name) => {
    const { default: usual, implied, missing } = PARAMETERS[name]
    return [name, usual ?? implied ?? (missing && NaN)]
  }).filter(([, value]) => value !== undefined),
)

/** The point that has these values. Whatever the user gave wins over what a measure chose. */
export function pointWith(
  own: Partial<ParameterValues>,
  chosen: Partial<ParameterValues>,
  { index, count, values }: Pick<Point, 'index' | 'count' | 'values'>,
  formulas: Formulas,
): Point {
  const given = { ...USUAL, ...chosen, ...own } as ParameterValues
  if (given.endTau !== undefined) given.end = given.endTau / given.delta
  // Both have a count only if a planned run was later given another.
  if (own.trajectories && chosen.trajectories)
    given.earlierTrajectories = [chosen.trajectories, ...(own.earlierTrajectories ?? [])]
  const isEndless = usesFlux(given) && Number.isNaN(given.end)
  if (isEndless) given.end = 1
  Object.assign(given, formulas.stretchedTo(given))
  // The flux needs no end. The theories beside it run for as long as its trajectories do.
  if (isEndless && !fluxObstacle(given)) given.end = shotLength(given)
  const nearestSamples = given.profileTimes?.map((t) => nearestSample(given, t))
  return {
    ...given,
    ...(given.equilibrium && { ...restingStart(given), ...(!given.clamped && { kick: given.x0 }) }),
    index,
    count,
    values,
    profileSamples: [...new Set(nearestSamples)].sort((a, b) => a - b),
  }
}

/** What the user gave for each point, in the tables, the sweep and the cases. */
export function ownValues(experiment: Experiment): Partial<ParameterValues>[] {
  const shared = valuesIn(experiment)
  return combinations(experiment).map((set) => ({
    ...shared,
    ...Object.fromEntries(Object.entries(set).filter(([, value]) => value !== undefined)),
  }))
}

export function expandPoints(experiment: Experiment, formulas = new Formulas(experiment.schedules)): Point[] {
  const [keys, count] = [sweptKeys(experiment), countPoints(experiment)]
  return ownValues(experiment).map((own, index) => {
    const chosen = experiment.planned ? valuesIn(experiment.planned.points[index]) : {}
    const given = { ...USUAL, ...chosen, ...own }
    if (own.endTau !== undefined) given.end = own.endTau / given.delta
    const swept = keys.filter((key) => typeof given[key] === 'number')
    const values = Object.fromEntries(swept.map((key) => [key, given[key]]))
    return pointWith(own, chosen, { index, count, values }, formulas)
  })
}

/** A parameter as it was set. The point's own end is stretched, and a start in equilibrium works out its x₀ and r. */
export function settingOf(point: Point, key: ParameterName): unknown {
  const formula = point.formulas?.[key as ScheduleKey]?.formula
  const isStretched = point.stretch !== 1 || 'stretch' in point.values
  if (formula) return isStretched ? `${formula} (t in units of the stretch)` : formula
  if (key === 'r' && (point.correlations || point.equilibrium)) return undefined
  if (key === 'end' && point.stretch !== 1) return reproducible(point.end / point.stretch)
  return key === 'x0' ? (point.kick ?? point.x0) : point[key]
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
