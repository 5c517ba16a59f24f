import { newChart } from '../engine/experiment/charts'
import { expandPoints, type Point } from '../engine/experiment/point'
import { distanceFrom } from '../engine/measure/distance/index'
import { referenceOf, simulationOf } from '../engine/measure/series'
import { isTheory, type MethodName } from '../engine/model/methods'
import { isObservable, OBSERVABLES } from '../engine/model/observables'
import { printMeasured, printNumber } from '../engine/print'
import { describePoint } from '../engine/remarks'
import type { Result, Series } from '../engine/result'
import { findingsOf, mainQuantities, type Finding, type Reading } from './findings'
import { aligned } from './terminal'

const MOST_POINTS = 8
const MOST_WARNINGS = 3
/** With fewer, a standard error is itself too uncertain to measure a distance by. */
const FEWEST_TRAJECTORIES = 10

interface Row {
  label: string
  /** In the order of the experiment's methods. */
  cells: string[]
  predicted?: string
  warnings: string[]
}

/** A theory gets as many decimals as the simulation beside it, whose standard error is `precision`. */
function cellOf(series: Series | undefined, reading: Reading | undefined, precision = Infinity): string {
  if (series?.state === 'failed') return 'failed'
  if (!series || !reading || Number.isNaN(reading.value)) return '–'
  const { value, error, warning } = reading
  const doubt = warning ? ' (doubtful)' : ''
  if (series.ensemble)
    return (error === undefined ? `≈ ${printNumber(value, 2)}` : printMeasured(value, error)) + doubt
  const digits = 2 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(precision))
  return printNumber(value, digits > 4 ? Math.min(digits, 9) : 4) + doubt
}

function rowOf(label: string, finding: Finding, point: Point, { experiment, points }: Result): Row {
  const { methods } = experiment
  const { t, series } = points[point.index]
  const columns = methods.map((method) => series.find((one) => one.method === method))
  const readings = columns.map((one) => (one?.state === 'complete' ? finding.read(point, t, one) : undefined))
  const precision = readings.find((reading) => reading?.error)?.error
  // The closed forms are for N → ∞, so a theory's curve says best which of them holds.
  const theoriesFirst = [...readings.filter((_, i) => isTheory(methods[i])), ...readings]
  return {
    label,
    cells: columns.map((one, i) => cellOf(one, readings[i], precision)),
    predicted: theoriesFirst.find((reading) => reading?.predicted)?.predicted,
    warnings: readings.flatMap((one, i) => (one?.warning ? [`${methods[i]}, ${label}: ${one.warning}`] : [])),
  }
}

const rootMeanSquare = (values: number[]) =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)

/** How far a method lies from the reference, over all times and sweep points. */
function distanceLine(method: MethodName, { experiment, points }: Result): string[] {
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
  const errors = Number.isNaN(inErrors)
    ? ''
    : `, or ${inErrors < 10 ? inErrors.toFixed(1) : printNumber(inErrors, 2)} standard errors`
  return [
    `${method} differs from ${found[0].reference} in ${OBSERVABLES[quantity].symbol} by ${rms}${errors}.`,
  ]
}

function spreadEvenly<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))])
}

/** A small table with a column for each method. Its rows are the findings, or in a sweep the points. */
export function mainResults(result: Result): string {
  const { experiment, points } = result
  const findings = findingsOf(experiment)
  const shown = spreadEvenly(expandPoints(experiment), MOST_POINTS)
  const swept = points.length > 1
  const nameOf = ({ index }: Point) => describePoint(points[index]) || `point ${index + 1}`
  const rows = swept
    ? shown.map((point) => rowOf(nameOf(point), findings[0], point, result))
    : findings.map((finding) => rowOf(finding.label, finding, shown[0], result))
  const predicts = rows.some(({ predicted }) => predicted)
  const table = aligned(
    [
      [swept ? findings[0].label : '', ...experiment.methods, predicts ? 'predicted' : ''],
      ...rows.map(({ label, cells, predicted = '' }) => [label, ...cells, predicted]),
    ],
    '  ',
  )

  const warnings = rows.flatMap((row) => row.warnings)
  const more = warnings.splice(MOST_WARNINGS).length
  const distances = experiment.methods.flatMap((method) => distanceLine(method, result))
  const over = `Differences are root mean squares over all times${swept ? ' and points' : ''}.`
  const chance = distances.some((line) => line.includes('standard errors'))
  const lines = [
    shown.length < points.length && `These are ${shown.length} of the ${points.length} sweep points.`,
    ...warnings,
    more > 0 && `… and ${more} more such remarks, which the exported tables give.`,
    ...distances,
    distances.length > 0 && `${over}${chance ? ' Chance alone gives about 1 standard error.' : ''}`,
  ]
  return `\n${table}\n${lines.filter(Boolean).join('\n')}`.trimEnd()
}
