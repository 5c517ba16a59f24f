// Measured numbers as tables of text: under a chart, in the window's Report, in `info` and at the end of a run.
import { groupedBy, spreadEvenly } from '../engine/collections'
import type { Chart } from '../engine/experiment/charts'
import { IN_KEYS, IN_LABELS, type Words } from '../engine/experiment/words'
import { LAWS } from '../engine/laws/laws'
import { findingsOf, placesOf, predictedAt, type Place, type Reading } from '../engine/measure/measurement'
import {
  predictingReading,
  questionsOf,
  questionsOfChart,
  questionsOfMeasure,
  readingOf,
  trendsOf,
  warningsOf,
  type Question,
} from '../engine/measure/questions'
import { curvePlace, trendCautions, trendsAcross, type CurveTrend } from '../engine/measure/trend/index'
import { noSeries } from '../engine/measure/switching/flux'
import { switching } from '../engine/measure/switching/index'
import {
  gatherWarnings,
  warningsAmong,
  warnedOf,
  type Caution,
  type Warning,
} from '../engine/measure/warning'
import { METHODS, type MethodName } from '../engine/model/methods'
import { printFixed, printMeasured, printNumber } from '../engine/print'
import { describePoint, methodDoubts } from '../engine/remarks'
import type { Result, Series } from '../engine/result'
import type { Table } from './figure'
import { describeRows } from './labels'
import { placeLabel, pointLabels, type Drawing, type Plotted } from './scene'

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

function valueCell(question: Question, place: Place, series: Series | undefined, precision?: number): string {
  if (series?.state === 'failed') return 'failed'
  const reading = series && readingOf(question, place, series)
  if (!reading) return '–'
  const { value, warnings } = reading
  const printed = isGrowth(question, value)
    ? `${printReading({ ...reading, value: -value }, series, precision)} (growth)`
    : printReading(reading, series, precision)
  return printed + (Number.isNaN(value) ? '' : doubt(warnings))
}

function predictedCell(question: Question, place: Place, series: Series[]): string {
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

const isBlank = (row: string[]) => row.slice(1).every((cell) => cell === '–')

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
function trendTables<At extends Place>(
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

/** With a column for each method. One point has a row for each number, and a sweep has a table for each. */
export function resultTables(
  result: Pick<Result, 'experiment' | 'points'>,
  words: Words,
  mostPoints: number,
): Table[] {
  const { methods } = result.experiment
  const columns = [...methods.map(words.method), words === IN_KEYS ? 'predicted' : 'Predicted']
  const nameOf = ({ point }: Place) =>
    words === IN_KEYS ? describePoint(point, words) : pointLabels(result.experiment)[point.index]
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
            rows: questions
              .map((question) => [question.title, ...cells(question, places[0])])
              .filter((row) => !isBlank(row)),
          },
        ]
      : questions.map((question) => ({
          caption: question.title,
          columns,
          rows: places.map((place) => [nameOf(place), ...cells(question, place)]),
        }))
  // In a sweep, the last values that no chart asks for would bury the rest.
  const isAsked = (i: number) => questions[i].number !== 'final' || questions[i].chart.view !== 'time'
  const filled = tables
    .map((table, i) => ({ table: tidied(table), i }))
    .filter(({ table }) => table.rows.length > 0)
  const trends = trendTables(trendsOf(result.experiment, placesOf(result)), words, (trend) =>
    describePoint(curvePlace(trend).point, words),
  )
  return [...filled.filter(({ i }, rank) => rank === 0 || isAsked(i)).map(({ table }) => table), ...trends]
}

const MOST_ROWS = 60

/** Each kind of warning that `read` gives, once for all the points of a chart. */
export function warningsOver(
  plotted: Plotted[],
  read: (one: Plotted, series: Series) => Warning[] | undefined,
): Caution[] {
  return gatherWarnings(warnedOf(plotted, placeLabel, read))
}

function detailsOf({ measurement, chart }: Question, place: Place, series?: Series): Record<string, string> {
  return (series && findingsOf(measurement, place, series, chart)?.details) ?? {}
}

/** For one point: a row for each method. */
function methodsTable(questions: Question[], one: Plotted, methods: MethodName[]): Table {
  const [first] = questions
  const measured = one.series.filter(
    (series) =>
      methods.includes(series.method) && questions.some((question) => readingOf(question, one, series)),
  )
  const headings = [...new Set(measured.flatMap((series) => Object.keys(detailsOf(first, one, series))))]
  return {
    caption: 'Measured',
    columns: [...questions.flatMap(({ title }) => [title, 'Predicted']), ...headings],
    rows: measured.map((series) => [
      METHODS[series.method].label,
      ...questions.flatMap((question) => [
        valueCell(question, one, series),
        predictedCell(question, one, [series]),
      ]),
      ...headings.map((heading) => detailsOf(first, one, series)[heading] ?? '–'),
    ]),
  }
}

/** For several points: a row for each, and a column for each method. A detail is that of the first method that has it. */
function pointsTable(questions: Question[], all: Plotted[], methods: MethodName[]): Table {
  const byMethod = (cell: (one: Plotted, series?: Series) => string) =>
    methods
      .map((method) => [
        METHODS[method].label,
        ...all.map((one) =>
          cell(
            one,
            one.series.find((series) => series.method === method),
          ),
        ),
      ])
      .filter((column) => !isBlank(column))
  const [first, second] = questions
  const numbers = questions.flatMap((question) => {
    const columns = byMethod((one, series) => valueCell(question, one, series))
    const heading = (method: string) => (columns.length > 1 ? `${question.title}, ${method}` : question.title)
    return [
      ...columns.map(([method, ...cells]) => [second ? heading(method) : method, ...cells]),
      ['Predicted', ...all.map((one) => predictedCell(question, one, one.series))],
    ]
  })
  const headings = all.flatMap((one) =>
    one.series.flatMap((series) => Object.keys(detailsOf(first, one, series))),
  )
  const details = [...new Set(headings)].map((heading) => {
    const [[method, ...cells] = [], ...others] = byMethod(
      (one, series) => detailsOf(first, one, series)[heading] ?? '–',
    )
    const isShared = others.every((other) => other.slice(1).join() === cells.join())
    return [isShared ? heading : `${heading}, ${method}`, ...cells]
  })
  const columns = [...numbers, ...details]
  return {
    caption: second ? 'Measured' : first.title,
    columns: columns.map(([heading]) => heading),
    rows: all.map((one, i) => [placeLabel(one), ...columns.map((column) => column[i + 1] ?? '–')]),
  }
}

/** What stands under a chart: the numbers that it shows, and what is to be said of them. */
export function chartReadings(
  chart: Chart,
  all: Plotted[],
): Required<Pick<Drawing, 'tables' | 'notes' | 'warnings'>> {
  const own = questionsOfChart(chart)
  // A measure's answer stands under any chart that has no number of its own.
  const questions = own.length === 0 && all.length > 0 ? questionsOfMeasure(all[0].experiment) : own
  const isShown = ({ method }: Pick<Series, 'method'>) => !chart.hidden?.includes(method)
  const doubts = warnedOf(all, placeLabel, methodDoubts)
  const needsSeries =
    chart.view !== 'potential' && !questions.some(({ measurement }) => measurement === switching)
  const unrecorded = warnedOf(needsSeries ? all : [], placeLabel, (_, series) =>
    warningsAmong(noSeries(series)),
  )
  const trends = groupedBy(all, ({ experiment }) => experiment)
    .flatMap((own) => trendsAcross(questions, own[0].experiment, own, readingOf))
    .filter(isShown)
  const curveName = (trend: CurveTrend<Plotted>) => {
    const { origin, point } = curvePlace(trend)
    return (
      [origin?.label, describeRows([point.values])[0]].filter(Boolean).join(', ') ||
      placeLabel(trend.places[0])
    )
  }
  const warnings = [
    ...gatherWarnings([...unrecorded, ...doubts, ...warningsOf(questions, all, placeLabel)].filter(isShown)),
    ...trendCautions(chart, questions.length > 0, trends, all, curveName),
  ]
  if (questions.length === 0) return { tables: [], notes: [], warnings }
  const [{ measurement, chart: asking }] = questions
  const listed = spreadEvenly(all, MOST_ROWS)
  const notes = listed.flatMap((one) =>
    one.series.filter(isShown).flatMap((series) => findingsOf(measurement, one, series, asking)?.notes ?? []),
  )
  const cut = `The table has ${MOST_ROWS} of the ${all.length} points, evenly spread. Export the table results for all.`
  const methods = [
    ...new Set(all.flatMap(({ series }) => series.filter(isShown).map(({ method }) => method))),
  ]
  const table =
    all.length === 1 ? methodsTable(questions, all[0], methods) : pointsTable(questions, listed, methods)
  return {
    tables: [...trendTables(trends, IN_LABELS, curveName), tidied(table)],
    notes: all.length > MOST_ROWS ? [cut, ...notes] : notes,
    warnings,
  }
}
