// Measured numbers as tables of text: under a chart, in the window's Report, in `info` and at the end of a run.
import { spreadEvenly } from '../engine/collections'
import type { Chart } from '../engine/experiment/charts'
import { pointsOf } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import { IN_KEYS, type Words } from '../engine/experiment/words'
import { LAWS } from '../engine/laws/laws'
import { findingsOf, placesOf, predictedAt, type Place, type Reading } from '../engine/measure/measurement'
import {
  isSetUp,
  predictingReading,
  questionsOf,
  questionsOfChart,
  readingOf,
  warningsOf,
  type Question,
} from '../engine/measure/questions'
import { gatherWarnings, warnedOf, type Caution, type Warning } from '../engine/measure/warning'
import { printMeasured, printNumber } from '../engine/print'
import { describePoint } from '../engine/remarks'
import type { Result, Series } from '../engine/result'
import type { Table } from './figure'
import { curveLabel, joined, placeLabel, type Drawing, type Plotted } from './scene'

/** A simulation's value with no error may be off by a tenth, so it gets few figures. A theory gets those of `precision`. */
export function printReading(
  { value, error, instead = '–' }: Reading,
  series: Series,
  precision = Infinity,
): string {
  if (Number.isNaN(value)) return instead
  if (error !== undefined) return printMeasured(value, error)
  if (series.ensemble) return `≈ ${printNumber(value, 2)}`
  const digits = 2 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(precision))
  return printNumber(value, digits > 4 ? Math.min(digits, 9) : 4)
}

export function doubt(warnings: Warning[]): string {
  if (warnings.some(({ ofLaw, ofError }) => !ofLaw && !ofError)) return ' (doubtful)'
  return warnings.some(({ ofError }) => ofError) ? ' (rough error)' : ''
}

function valueCell(question: Question, place: Place, series: Series | undefined, precision?: number): string {
  if (series?.state === 'failed') return 'failed'
  const reading = series && readingOf(question, place, series)
  if (!reading) return '–'
  return (
    printReading(reading, series, precision) + (Number.isNaN(reading.value) ? '' : doubt(reading.warnings))
  )
}

function predictedCell(question: Question, place: Place, series: Series[]): string {
  const reading = predictingReading(question, place, series)
  const [{ law, inWell }] = reading?.predictions ?? [{}]
  if (!reading || !law) return '–'
  const warnings = series.flatMap((one) => readingOf(question, place, one)?.warnings ?? [])
  const remarks = [
    LAWS[law].label,
    inWell && 'in one well',
    warnings.some(({ ofLaw }) => ofLaw) && 'out of range',
  ]
  return `${printNumber(predictedAt(place.point, reading))} (${remarks.filter(Boolean).join(', ')})`
}

/** Without the rows and columns that hold nothing. */
function tidied({ caption, columns, rows: all }: Table): Table {
  const rows = all.filter((row) => row.slice(1).some((cell) => cell !== '–'))
  const isFilled = (_: string, i: number) => i === 0 || rows.some((row) => row[i] !== '–')
  return {
    caption,
    columns: [caption, ...columns].filter(isFilled).slice(1),
    rows: rows.map((row) => row.filter(isFilled)),
  }
}

/** With a column for each method. One point has a row for each number, and a sweep has a table for each. */
export function resultTables(
  result: Pick<Result, 'experiment' | 'points'>,
  words: Words,
  mostPoints: number,
): Table[] {
  const { methods } = result.experiment
  const columns = [...methods.map(words.method), words === IN_KEYS ? 'predicted' : 'Predicted']
  function cells(question: Question, place: Place): string[] {
    const precision = place.series.map((one) => readingOf(question, place, one)?.error).find(Boolean)
    const series = methods.map((method) => place.series.find((one) => one.method === method))
    return [
      ...series.map((one) => valueCell(question, place, one, precision)),
      predictedCell(question, place, place.series),
    ]
  }
  const [questions, places] = [questionsOf(result.experiment), spreadEvenly(placesOf(result), mostPoints)]
  const tables =
    result.points.length === 1
      ? [
          {
            caption: '',
            columns,
            rows: questions.map((question) => [question.title, ...cells(question, places[0])]),
          },
        ]
      : questions.map((question) => ({
          caption: question.title,
          columns,
          rows: places.map((place) => [describePoint(place.point, words), ...cells(question, place)]),
        }))
  // In a sweep, the last values that no chart asks for would bury the rest.
  const isAsked = (i: number) => questions[i].number !== 'final' || questions[i].chart.view !== 'time'
  const filled = tables
    .map((table, i) => ({ table: tidied(table), i }))
    .filter(({ table }) => table.rows.length > 0)
  return filled.filter(({ i }, rank) => rank === 0 || isAsked(i)).map(({ table }) => table)
}

const MOST_ROWS = 60

/** Each kind of warning that `read` gives, once for all the points of a chart. */
export function warningsOver(
  plotted: Plotted[],
  read: (one: Plotted, series: Series) => Warning[] | undefined,
): Caution[] {
  return gatherWarnings(warnedOf(plotted, placeLabel, read))
}

/** What stands under a chart: a row for each curve with the numbers that the chart shows, and what is to be said of them. */
export function chartReadings(
  chart: Chart,
  all: Plotted[],
): Required<Pick<Drawing, 'tables' | 'notes' | 'warnings'>> {
  const questions = questionsOfChart(chart)
  if (questions.length === 0) return { tables: [], notes: [], warnings: [] }
  const [first] = questions
  const isShown = ({ method }: Pick<Series, 'method'>) => !chart.hidden?.includes(method)
  const curves = all.flatMap((one) =>
    one.series.filter(isShown).flatMap((series) => {
      const found = findingsOf(first.measurement, one, series, first.chart)
      return found && readingOf(first, one, series) ? [{ one, series, found }] : []
    }),
  )
  const headings = [...new Set(curves.flatMap(({ found }) => Object.keys(found.details ?? {})))]
  const warned = curves.length > MOST_ROWS ? curves.filter(({ found }) => found.warnings.length > 0) : []
  const rows = [...new Set([...warned, ...curves])]
    .slice(0, MOST_ROWS)
    .map(({ one, series, found }) => [
      curveLabel(series.method, { name: joined(one.origin, one.setting) }),
      ...questions.flatMap((question) => [
        valueCell(question, one, series),
        predictedCell(question, one, [series]),
      ]),
      ...headings.map((heading) => found.details?.[heading] ?? '–'),
    ])
  const columns = [...questions.flatMap(({ title }) => [title, 'Predicted']), ...headings]
  const cut = `${MOST_ROWS} of the ${curves.length} rows are listed, those with a warning first. Export the table results for all.`
  const warnings = warningsOf(questions, all, placeLabel).filter(isShown)
  return {
    tables: [tidied({ caption: 'Measured', columns, rows })],
    notes: [...curves.flatMap(({ found }) => found.notes ?? []), ...(curves.length > MOST_ROWS ? [cut] : [])],
    warnings: gatherWarnings(warnings),
  }
}

/** What a chart lacks for the numbers that it shows, if it is more than a run. */
export function lackOf(chart: Chart, experiment: Experiment): string | undefined {
  const lacking = questionsOfChart(chart).find(
    ({ measurement }) => !isSetUp(measurement, experiment, pointsOf(experiment)),
  )
  return lacking && `This needs ${lacking.measurement.needs}. Set that up, and run.`
}
