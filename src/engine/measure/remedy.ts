// Applies a remedy to an experiment.
import { chartsOf, type Chart } from '../experiment/charts'
import { checkExperiment, parseExperiment } from '../experiment/parse'
import { pointsOf } from '../experiment/point'
import { firstValue } from '../experiment/schedule'
import type { Experiment } from '../experiment/schema'
import { countPoints, sweptKeys } from '../experiment/sweep'
import { SIMULATION } from '../model/methods'
import { PARAMETER_NAMES, pathOf, roleOf, type ParameterName } from '../model/parameters'
import { measuring } from '../plan/measuring'
import type { Remedy } from './warning'

/** Where a remedy applies. */
export interface Target {
  /** The number of the chart that asked, from 0. */
  chart?: number
  /** The sweep points that were warned of. */
  points?: number[]
}

/** The parameters that stand instead of this one, or of the same one as it does. Giving one takes the others away. */
export function alternativesTo(name: ParameterName): ParameterName[] {
  return PARAMETER_NAMES.filter((one) => one !== name && roleOf(one) === roleOf(name))
}

/** Cases give these to suit each point. Any other parameter that varies is the question itself, and is left alone. */
const EFFORT: ParameterName[] = ['end', 'trajectories', 'step']

function put(experiment: Experiment, name: ParameterName, value: unknown): void {
  const [section, key] = pathOf(name)
  Object.assign(experiment[section], { [key]: value })
}

/** Returns false if the parameter cannot be changed. */
function change(experiment: Experiment, name: ParameterName, value: unknown, points: number[]): boolean {
  if (!sweptKeys(experiment).some((swept) => swept === name)) {
    put(experiment, name, value)
    if (value !== undefined) for (const other of alternativesTo(name)) put(experiment, other, undefined)
    return true
  }
  const { sweep = {}, cases = [] } = experiment
  if (name in sweep || !EFFORT.includes(name)) return false
  const each = countPoints(experiment) / cases.length
  for (const index of points) Object.assign(cases[Math.floor(index / each)] ?? {}, { [name]: value })
  return true
}

function startOf(experiment: Experiment, { measure, afresh }: Remedy): Experiment {
  if (measure) return measuring(experiment, measure)
  if (!afresh) return experiment
  const { title, notes, charts } = experiment
  const { theta, delta } = pointsOf(experiment)[0]
  const model = { theta: firstValue(theta), delta }
  return parseExperiment({ title, notes, charts, methods: [SIMULATION], model, time: { end: 1 } })
}

/** Undefined if it cannot be applied, as when it would replace a sweep, or clash with another setting. */
export function remedied(
  experiment: Experiment,
  remedy: Remedy,
  { chart: at = 0, points = [] }: Target = {},
): Experiment | undefined {
  const { measure, afresh, set, clear, add, sweep, chart } = remedy
  // Charts that were implied would otherwise change with the measure or the sweep.
  const charts = chart || measure || afresh || sweep ? chartsOf(experiment) : experiment.charts
  if (chart && !charts?.[at]) return undefined
  const changed = structuredClone(startOf(experiment, remedy))
  const values = Object.entries({ ...set, ...(clear && { [clear]: undefined }) })
  if (!values.every(([name, value]) => change(changed, name as ParameterName, value, points)))
    return undefined
  if (add && !changed.methods.includes(add)) changed.methods.push(add)
  if (sweep) changed.sweep = { ...sweep, ...changed.sweep }
  changed.charts = charts?.map((one, i): Chart => (i === at ? { ...one, ...chart } : one))
  // The round trip drops the keys that are now undefined.
  return checkExperiment(JSON.parse(JSON.stringify(changed))).experiment
}
