// The tables, notes and warnings under a chart.
import { groupedBy, spreadEvenly } from '../engine/collections'
import type { Chart } from '../engine/experiment/charts'
import { IN_LABELS } from '../engine/experiment/words'
import { findingsOf, type Place } from '../engine/measure/measurement'
import {
  questionsOfChart,
  questionsOfMeasure,
  readingOf,
  warningsOf,
  type Question,
} from '../engine/measure/questions'
import { noSeries } from '../engine/measure/switching/flux'
import { switching } from '../engine/measure/switching/index'
import { curvePlace, trendCautions, trendsAcross, type CurveTrend } from '../engine/measure/trend/index'
import {
  gatherWarnings,
  warnedOf,
  warningsAmong,
  type Caution,
  type Warning,
} from '../engine/measure/warning'
import { METHODS, type MethodName } from '../engine/model/methods'
import { methodDoubts } from '../engine/remarks'
import type { Series } from '../engine/result'
import type { Table } from './figure'
import { describeRows } from './labels'
import { isBlank, predictedCell, tidied, trendTables, valueCell } from './readings'
import { placeLabel, type Drawing, type Plotted } from './scene'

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
