// Measured numbers as text, alike under a chart and in a result's tables.
import { groupedBy } from '../engine/collections'
import { IN_KEYS, type Words } from '../engine/experiment/words'
import { LAWS } from '../engine/laws/laws'
import { predictedAt, type Place, type Reading } from '../engine/measure/measurement'
import { predictingReading, readingOf, type Question } from '../engine/measure/questions'
import type { CurveTrend } from '../engine/measure/trend/index'
import type { Warning } from '../engine/measure/warning'
import { printFixed, printMeasured, printNumber } from '../engine/print'
import type { Series } from '../engine/result'
import type { Table } from './figure'

/** A simulation's value with no error may be off by a tenth, so it gets few figures. A theory gets those of `precision`. */
export function printReading(
  { value, error, instead = '–' }: Reading,
  series: Series,
  precision?: number,
): string {
  if (Number.isNaN(value)) return instead
  if (error !== undefined) return printMeasured(value, error)
  if (series.ensemble) return `≈ ${printNumber(value, 2)}`
  return printBeside(value, precision)
}

/** An exact number, down to the decimals in which it may differ from a measurement with this error. */
function printBeside(value: number, precision = Infinity): string {
  const decimals = 1 - Math.floor(Math.log10(precision))
  if (Math.abs(value) >= 1e5 && precision < 1) return printFixed(value, Math.min(decimals, 3))
  const digits = 1 + Math.floor(Math.log10(Math.abs(value))) + decimals
  return printNumber(value, digits > 4 ? Math.min(digits, 9) : 4)
}

export function doubt(warnings: Warning[]): string {
  if (warnings.some(({ ofLaw, ofError }) => !ofLaw && !ofError)) return ' (doubtful)'
  return warnings.some(({ ofError }) => ofError) ? ' (rough error)' : ''
}

/** A fitted rate is one of decay. Where it is negative, it is shown as the growth that it is. */
const isGrowth = ({ number }: Question, value: number) => number === 'rate' && value < 0

export function valueCell(
  question: Question,
  place: Place,
  series: Series | undefined,
  precision?: number,
): string {
  if (series?.state === 'failed') return 'failed'
  const reading = series && readingOf(question, place, series)
  if (!reading) return '–'
  const { value, warnings } = reading
  const printed = isGrowth(question, value)
    ? `${printReading({ ...reading, value: -value }, series, precision)} (growth)`
    : printReading(reading, series, precision)
  return printed + (Number.isNaN(value) ? '' : doubt(warnings))
}

export function predictedCell(question: Question, place: Place, series: Series[]): string {
  const reading = predictingReading(question, place, series)
  const [{ law, inWell }] = reading?.predictions ?? [{}]
  if (!reading || !law) return '–'
  const warnings = series.flatMap((one) => readingOf(question, place, one)?.warnings ?? [])
  const value = predictedAt(place.point, reading)
  const remarks = [
    isGrowth(question, value) && 'growth',
    LAWS[law].label,
    inWell && 'in one well',
    warnings.some(({ ofLaw }) => ofLaw) && 'out of range',
  ]
  const shown = isGrowth(question, value) ? -value : value
  const precision = series.map((one) => readingOf(question, place, one)?.error).find(Boolean)
  return `${printBeside(shown, precision)} (${remarks.filter(Boolean).join(', ')})`
}

export const isBlank = (row: string[]): boolean => row.slice(1).every((cell) => cell === '–')

/** Without the columns that hold nothing. A row that holds nothing stays, unless they all do. */
export function tidied({ caption, columns, rows }: Table): Table {
  const isFilled = (_: string, i: number) => i === 0 || rows.some((row) => row[i] !== '–')
  return {
    caption,
    columns: [caption, ...columns].filter(isFilled).slice(1),
    rows: rows.every(isBlank) ? [] : rows.map((row) => row.filter(isFilled)),
  }
}

/** A table for each number that has a trend, with a row for each method and curve. */
export function trendTables<At extends Place>(
  trends: CurveTrend<At>[],
  words: Words,
  nameOf: (trend: CurveTrend<At>) => string,
): Table[] {
  return groupedBy(trends, ({ question }) => question).map((alike) => {
    const [{ question, axis }] = alike
    const { trend: law = 'linear', trend_baseline: baseline } = question.chart
    const less = baseline && !question.isLogarithm ? ` less ${printNumber(baseline, 7)}` : ''
    const isOneCurve = alike.every(({ places }) => places[0] === alike[0].places[0])
    const rows = alike.map((trend) => {
      const { method, slope, prefactor, chiSquared, x, ends, warnings, inherited } = trend
      return [
        [words.method(method), !isOneCurve && nameOf(trend)].filter(Boolean).join(', '),
        printMeasured(slope.value, slope.error) +
          (Number.isNaN(slope.value) ? '' : doubt([...warnings, ...inherited])),
        printNumber(prefactor),
        chiSquared >= 0 ? `${printNumber(chiSquared, 3)} for ${x.length} points` : '–',
        slope.error === undefined && x.length > 2 ? ends.map((end) => printNumber(end)).join(' to ') : '–',
      ]
    })
    const columns = [
      law === 'power-law' ? 'Exponent' : 'Slope',
      law === 'linear' ? 'Intercept' : 'Prefactor',
      'χ²',
      'From end to end',
    ]
    const caption = `${question.title}${less}: ${law} trend in ${words === IN_KEYS ? axis.name : axis.label}`
    return tidied({ caption, columns, rows })
  })
}
