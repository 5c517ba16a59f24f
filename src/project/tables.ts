// Every table that can be exported, behind one interface.
import { chartsOf, newChart, type Chart, type NumberName } from '../engine/experiment/charts'
import type { Experiment } from '../engine/experiment/schema'
import { IN_KEYS, type Words } from '../engine/experiment/words'
import {
  findingsOf,
  NOTHING,
  predictedAt,
  type Cell,
  type MeasuredTable,
  type Measurement,
  type Place,
  type TableInfo,
} from '../engine/measure/measurement'
import {
  cautionsOf,
  questionAmong,
  questionFor,
  questionsOf,
  questionsOfChart,
  trendsOf,
  readingOf,
  warningsOf,
  type Question,
} from '../engine/measure/questions'
import { MEASUREMENTS, numbersOf } from '../engine/measure/registry'
import {
  gatherWarnings,
  warnedOf,
  warningsAmong,
  wordWarning,
  type Caution,
  type Warning,
} from '../engine/measure/warning'
import { methodDoubts } from '../engine/remarks'
import type { Series } from '../engine/result'
import { STORED_TABLES, type StoredTable } from './stored-tables'

/** What a table is about: the experiment's charts say it, with these changes. */
interface Choices {
  experiment: Experiment
  changes: Partial<Chart>
}

interface Table extends TableInfo {
  brief?: boolean
  /** Its rows at a sweep point, and what must be said of them, since CSV has no place for it. */
  open(choices: Choices): {
    rows?(place: Place): Iterable<Cell[]>
    /** Rows that are each about several points. They come last. */
    across?(places: Place[]): { places: Place[]; row: Cell[] }[]
    warnings(places: Place[], nameOf: (place: Place) => string): Caution[]
  }
}

function stored({ rows, warning, ...info }: StoredTable): Table {
  return {
    ...info,
    open: ({ changes }) => ({
      rows: (place) => rows(place, newChart(changes)),
      warnings: (places, nameOf) =>
        gatherWarnings(
          warnedOf(places, nameOf, (place, series) =>
            warningsAmong(...methodDoubts(place, series), series.ensemble && warning?.(series)),
          ),
        ),
    }),
  }
}

/** A table's numbers with their settings: one list, or one for each quantity. */
function questionsFor(
  numbers: NumberName[],
  { eachQuantity, own }: MeasuredTable,
  { experiment, changes }: Choices,
): Question[][] {
  const plain = newChart(changes)
  return (eachQuantity ? plain.quantities : [undefined]).map((quantity) =>
    numbers.map((number) => {
      const { chart } = questionAmong(number, chartsOf(experiment), plain, quantity)
      return questionFor(number, {
        ...chart,
        ...own,
        ...changes,
        ...(quantity && { quantities: [quantity] }),
      })
    }),
  )
}

function measured(measurement: Measurement, table: MeasuredTable): Table {
  const { help, header, brief, needs = measurement.needs, numbers = numbersOf(measurement) } = table
  function rowsOfSeries(questions: Question[], place: Place, series: Series): Iterable<Cell[]> {
    const all = questions.map((question) => findingsOf(question.measurement, place, series, question.chart))
    if (!all[0]) return []
    // Each number has the settings of its own chart.
    const numbers = Object.fromEntries(
      questions.map(({ number }, i) => [number, all[i]?.numbers[number] ?? NOTHING]),
    )
    return table.rows(
      { ...all[0], numbers },
      { ...place, series, company: place.series, chart: questions[0].chart },
    )
  }
  return {
    help,
    header,
    needs,
    setBy: measurement.askedBy?.[0],
    brief,
    open(choices) {
      const lists = questionsFor(numbers, table, choices)
      return {
        *rows(place) {
          for (const series of place.series)
            for (const list of lists) yield* rowsOfSeries(list, place, series)
        },
        warnings: (places, nameOf) => gatherWarnings(warningsOf(lists.flat(), places, nameOf)),
      }
    },
  }
}

const underChanges = ({ experiment, changes }: Choices): Experiment => ({
  ...experiment,
  charts: chartsOf(experiment).map((chart) => ({ ...chart, ...changes })),
})

const noteOn = (warnings: Warning[]) => warnings.map((one) => wordWarning(one, IN_KEYS)).join(' ')

const results: Table = {
  help: 'every number that the experiment and its charts ask for, with its error, prediction and warnings',
  header: ['method', 'name', 'value', 'sem', 'predicted', 'note'],
  needs: 'a finished run',
  brief: true,
  open(choices) {
    const experiment = underChanges(choices)
    const questions = questionsOf(experiment, newChart(choices.changes))
    return {
      *rows(place) {
        for (const question of questions) {
          for (const series of place.series) {
            const reading = readingOf(question, place, series)
            if (!reading) continue
            const { value, error, instead, warnings } = reading
            const note = [instead && `No value: ${instead}.`, noteOn(warnings)].filter(Boolean).join(' ')
            yield [series.method, question.name, value, error, predictedAt(place.point, reading), note]
          }
        }
      },
      across: (all) =>
        trendsOf(experiment, all).map(({ method, question, slope, places, warnings, inherited }) => ({
          places,
          row: [
            method,
            `${question.name}_trend_slope`,
            slope.value,
            slope.error,
            NaN,
            noteOn([...warnings, ...inherited]),
          ],
        })),
      warnings: (places, nameOf) => cautionsOf(experiment, places, nameOf, questions),
    }
  },
}

const trends: Table = {
  help: 'the law that a chart’s trend fits across the sweep; for a power law the slope is the exponent',
  header: ['method', 'name', 'against', 'law', 'slope', 'slope_sem', 'prefactor', 'chi_squared'],
  needs:
    'a sweep, and a chart of one number for each point that has a trend, such as a sweep summary with a power law',
  brief: true,
  open(choices) {
    const experiment = underChanges(choices)
    const questions = chartsOf(experiment).flatMap((chart) => (chart.trend ? questionsOfChart(chart) : []))
    return {
      across: (all) =>
        trendsOf(experiment, all).map(({ method, question, axis, slope, prefactor, chiSquared, places }) => ({
          places,
          row: [
            method,
            question.name,
            axis.name,
            question.chart.trend,
            slope.value,
            slope.error,
            prefactor,
            chiSquared,
          ],
        })),
      warnings: (places, nameOf) => cautionsOf(experiment, places, nameOf, questions),
    }
  },
}

export const TABLES: Record<string, Table> = Object.fromEntries([
  ...Object.entries(STORED_TABLES).map(([name, table]) => [name, stored(table)]),
  ['results', results],
  ['trends', trends],
  ...MEASUREMENTS.flatMap((one) =>
    Object.entries(one.tables).map(([name, table]) => [name, measured(one, table)]),
  ),
])

export function needsOf(table: string, words: Words): string {
  const { needs, setBy } = TABLES[table]
  return `It needs ${needs}${setBy ? `: see ${words.parameter(setBy)}` : ''}.`
}
