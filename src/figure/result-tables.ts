// A whole result's numbers: in the window's Report, in `info` and at the end of a run.
import { spreadEvenly } from '../engine/collections'
import { IN_KEYS, type Words } from '../engine/experiment/words'
import { placesOf, type Place } from '../engine/measure/measurement'
import { questionsOf, readingOf, trendsOf, type Question } from '../engine/measure/questions'
import { curvePlace } from '../engine/measure/trend/index'
import { describePoint } from '../engine/remarks'
import type { Result } from '../engine/result'
import type { Table } from './figure'
import { isBlank, predictedCell, tidied, trendTables, valueCell } from './readings'
import { pointLabels } from './scene'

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
