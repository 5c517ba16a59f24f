import { newChart } from '../engine/experiment/charts'
import { IN_KEYS } from '../engine/experiment/words'
import { distanceFrom } from '../engine/measure/distance/index'
import { mainQuantities } from '../engine/measure/questions'
import { referenceOf, simulationOf } from '../engine/measure/series'
import type { MethodName } from '../engine/model/methods'
import { isObservable, OBSERVABLES } from '../engine/model/observables'
import { printNumber } from '../engine/print'
import type { Result } from '../engine/result'
import type { Table } from '../figure/figure'
import { resultTables } from '../figure/result-tables'
import { aligned } from './terminal'

const MOST_POINTS = 8
/** With fewer, a standard error is itself too uncertain to measure a distance by. */
const FEWEST_TRAJECTORIES = 10

const rootMeanSquare = (values: number[]) =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)

/** How far a method lies from the reference, over all times and sweep points. */
function distanceLine(
  method: MethodName,
  { experiment, points }: Result,
): { text: string; hasErrors: boolean }[] {
  const quantity = mainQuantities(experiment).find(isObservable) ?? 'x'
  const chart = newChart()
  const found = points.flatMap((point) => {
    const [one, reference] = [point.series.find((each) => each.method === method), referenceOf(chart, point)]
    if (one?.state !== 'complete' || reference?.state !== 'complete' || one === reference) return []
    const distance = distanceFrom(one, reference, quantity)
    const enough = (simulationOf(point)?.ensemble?.finished ?? 0) >= FEWEST_TRAJECTORIES
    const inErrors = (enough && distance?.inErrors?.rms) || NaN
    return distance ? [{ reference: reference.method, rms: distance.rms, inErrors }] : []
  })
  if (found.length === 0) return []
  const rms = printNumber(rootMeanSquare(found.map((one) => one.rms)), 2)
  const inErrors = rootMeanSquare(found.map((one) => one.inErrors))
  const hasErrors = !Number.isNaN(inErrors)
  const errors = hasErrors
    ? `, or ${inErrors < 10 ? inErrors.toFixed(1) : printNumber(inErrors, 2)} standard errors`
    : ''
  const text = `${method} differs from ${found[0].reference} in ${OBSERVABLES[quantity].symbol} by ${rms}${errors}.`
  return [{ text, hasErrors }]
}

export function tablesText(tables: Table[]): string {
  return tables
    .map(({ caption, columns, rows }) => `\n${aligned([[caption, ...columns], ...rows], '  ')}`)
    .join('')
}

/** The numbers that the experiment asks for, and how far its methods are apart. */
export function mainResults(result: Result): string {
  const { experiment, points } = result
  const distances = (experiment.measure ? [] : experiment.methods).flatMap((method) =>
    distanceLine(method, result),
  )
  const over = `Differences are root mean squares over all times${points.length > 1 ? ' and points' : ''}.`
  const chance = distances.some(({ hasErrors }) => hasErrors)
  const lines = [
    points.length > MOST_POINTS && `These are ${MOST_POINTS} of the ${points.length} sweep points.`,
    ...distances.map(({ text }) => text),
    distances.length > 0 && `${over}${chance ? ' Chance alone gives about 1 standard error.' : ''}`,
  ]
  return `${tablesText(resultTables(result, IN_KEYS, MOST_POINTS))}\n${lines.filter(Boolean).join('\n')}`.trimEnd()
}
