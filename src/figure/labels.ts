// Words for what sets sweep points, experiments and panels apart.
import { settingOf, type Point } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import { termsOf } from '../engine/laws/laws'
import { isUsed } from '../engine/model/methods'
import {
  isPhysical,
  legendName,
  PARAMETER_NAMES,
  pathOf,
  SCHEDULE_KEYS,
  type ParameterName,
} from '../engine/model/parameters'
import { distinctPrinter } from '../engine/print'

type Values = Partial<Record<ParameterName, unknown>>

type Knots = [t: number, value: number][]

/** A longer schedule goes by its number. */
const MOST_LISTED = 4

/** Names each of a parameter's schedules in the shortest way that tells it from the others. */
function scheduleNamer(name: string, schedules: Knots[]): (knots: Knots) => string {
  const distinct = new Map(schedules.map((knots) => [String(knots), knots]))
  const print = distinctPrinter(schedules.flat(2), 3)
  const route = (knots: Knots) => {
    const values = knots.map(([, value]) => print(value)).filter((value, i, all) => value !== all[i - 1])
    return values.length > MOST_LISTED ? `${name} scheduled` : `${name} = ${values.join(' → ')}`
  }
  const ways = [
    () => `${name} scheduled`,
    route,
    (knots: Knots) => `${route(knots)} by t = ${print(knots[knots.length - 1][0])}`,
  ]
  const telling = ways.find((way) => new Set([...distinct.values()].map(way)).size === distinct.size)
  const order = [...distinct.keys()]
  return telling ?? ((knots) => `${name} schedule ${order.indexOf(String(knots)) + 1}`)
}

/** Each row as "θ = 0.9, N = 100", with as many digits as tell the rows apart. */
export function describeRows(rows: Values[]): string[] {
  const keys = PARAMETER_NAMES.filter((key) => rows.some((row) => row[key] !== undefined))
  const describers = keys.map((key) => {
    const print = distinctPrinter(rows.flatMap((row) => row[key]).filter((one) => typeof one === 'number'))
    const name = legendName(key)
    const lists = rows.map((row) => row[key]).filter(Array.isArray)
    const schedule = SCHEDULE_KEYS.some((scheduled) => scheduled === key) && scheduleNamer(name, lists)
    return ({ [key]: value }: Values) => {
      if (value === undefined) return []
      if (!Array.isArray(value)) return `${name} = ${typeof value === 'number' ? print(value) : value}`
      if (schedule) return schedule(value)
      return `${name} = ${value.slice(0, 3).map(print).join('; ')}${value.length > 3 ? '; …' : ''}`
    }
  })
  return rows.map((row) => describers.flatMap((describe) => describe(row)).join(', '))
}

/** The points of one experiment that a chart draws. */
export interface Selection {
  experiment: Experiment
  points: Point[]
}

/** The parameters that shape the curves. The span of time is seen on the axis. */
export const TELLING = PARAMETER_NAMES.filter(
  (key) => key === 'spins' || (isPhysical(key) && pathOf(key)[0] !== 'time'),
)

/** A parameter's value, if it has one at all the points and makes a difference there. */
function commonValue({ experiment, points }: Selection, key: ParameterName): unknown {
  if (pathOf(key)[0] === 'stochastic' && !isUsed(experiment, key)) return undefined
  const value = settingOf(points[0], key)
  return points.every((point) => settingOf(point, key) === value) ? value : undefined
}

/** The main parameters that all of a selection's points share. */
export function commonParameters(selection: Selection): string[] {
  const [first] = selection.points
  const start: ParameterName[] = first.equilibrium ? [] : ['x0', 'r']
  const keys: ParameterName[] = ['theta', 'delta', ...termsOf(first), ...start, 'spins', 'trajectories']
  return keys.flatMap((key) => describeRows([{ [key]: commonValue(selection, key) }])[0] || [])
}

/** For each selection, its values of those parameters in which the selections differ. */
export function differences(selections: Selection[], keys: ParameterName[]): string[] {
  const rows: Values[] = selections.map(() => ({}))
  for (const key of keys) {
    const values = selections.map((selection) => commonValue(selection, key))
    // That one selection has a single schedule, and another has several, tells nothing.
    const telling = values.some(Array.isArray) ? values.filter((value) => value !== undefined) : values
    if (new Set(telling.map((value) => JSON.stringify(value))).size < 2) continue
    values.forEach((value, i) => (rows[i][key] = value))
  }
  return describeRows(rows)
}

/** Overlaid experiments go by the parameters that differ, and by their titles too where those don't suffice. */
export function experimentLabels(selections: Selection[]): string[] {
  const allDiffer = (labels: string[]) => new Set(labels).size === labels.length && !labels.includes('')
  const unseeded = PARAMETER_NAMES.filter((key) => key !== 'seed')
  const choices = [TELLING, unseeded].map((keys) => differences(selections, keys))
  const titled = (labels: string[]) =>
    selections.map(({ experiment: { title } }, i) => (labels[i] ? `${title} (${labels[i]})` : title))
  const numbered = titled(choices[0]).map((label, i) => `${i + 1}: ${label}`)
  return [...choices, titled(choices[0])].find(allDiffer) ?? numbered
}
