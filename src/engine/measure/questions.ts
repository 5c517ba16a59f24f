// Which numbers an experiment asks for, and with which chart's settings. Every output follows this one rule:
// a number takes the settings of the first chart that asks for it, and the defaults if none does.
import { distinctBy } from '../collections'
import { chartsOf, newChart, NUMBER_NAMES, type Chart, type NumberName } from '../experiment/charts'
import type { Point } from '../experiment/point'
import type { Experiment } from '../experiment/schema'
import { isSet } from '../experiment/sweep'
import type { Words } from '../experiment/words'
import { MEASURES } from '../model/measures'
import { simulates, SIMULATION } from '../model/methods'
import type { QuantityName } from '../model/observables'
import { isPhysical } from '../model/parameters'
import { describePoint, methodDoubts, methodWarnings } from '../remarks'
import type { Result, Series } from '../result'
import {
  findingsOf,
  placesOf,
  predictedAt,
  settingsOf,
  type Findings,
  type Measurement,
  type NamedNumber,
  type Place,
  type Reading,
} from './measurement'
import { measurementOf, MEASUREMENTS, numbersOf } from './registry'
import { curvePlace, trendCautions, trendsAcross, type CurveTrend } from './trend/index'
import { gatherWarnings, ofAll, warnedOf, type Caution, type Warned, type Warning } from './warning'

export interface Question {
  number: NumberName
  measurement: Measurement
  chart: Chart
  /** In the table `results`. */
  name: string
  title: string
  isLogarithm?: boolean
}

export function questionFor(number: NumberName, chart: Chart): Question {
  const measurement = measurementOf(number, chart.quantities[0])
  const { label, title, name, isLogarithm } = measurement.numbers[number] as NamedNumber
  return {
    number,
    measurement,
    chart,
    name: name?.(chart) ?? number,
    title: title?.(chart) ?? label,
    isLogarithm,
  }
}

/** The numbers that a chart shows. */
export function questionsOfChart(chart: Chart): Question[] {
  const { view, summary, fit } = chart
  if (view === 'summary') return [questionFor(summary, chart)]
  if (view === 'bifurcation')
    return [questionFor(summary === 'mean' ? 'mean' : 'final', { ...chart, quantities: ['x'] })]
  const shown = NUMBER_NAMES.filter((number) => measurementOf(number).numbers[number]?.views?.includes(view))
  return [...shown, ...(fit ? ['rate' as const] : [])].map((number) => questionFor(number, chart))
}

/** A number as the first of these charts asks for it, of `quantity` if that is given. Failing that, as `otherwise`. */
export function questionAmong(
  number: NumberName,
  charts: Chart[],
  otherwise: Chart,
  quantity?: QuantityName,
): Question {
  const asked = charts.flatMap(questionsOfChart)
  const matches = (one: Question) => !quantity || one.chart.quantities[0] === quantity
  const own = asked.find((one) => one.number === number && matches(one))
  // A chart of the phase also sets the window of the gain, unless the gain has a chart of its own.
  const sibling = asked.find((one) => one.measurement.numbers[number] && matches(one))
  return (
    own ??
    questionFor(number, sibling?.chart ?? { ...otherwise, ...(quantity && { quantities: [quantity] }) })
  )
}

/** Those of the first chart, then x and C₁. A clamped x is no result. */
export function mainQuantities(experiment: Experiment): QuantityName[] {
  const all = new Set<QuantityName>([...chartsOf(experiment)[0].quantities, 'x', 'c1'])
  return [...all].filter((quantity) => quantity !== 'x' || !experiment.model.clamped).slice(0, 3)
}

/** The numbers of the experiment's measure, with the settings of any of its charts that asks for them. */
export function questionsOfMeasure(experiment: Experiment): Question[] {
  if (!experiment.measure) return []
  const { sweepCharts, charts } = MEASURES[experiment.measure]
  return distinctQuestions(
    [...sweepCharts, ...charts]
      .flatMap((one) => questionsOfChart(newChart(one)))
      .map(({ number, chart }) => questionAmong(number, chartsOf(experiment), chart, chart.quantities[0])),
  )
}

/** All that the charts and the keys ask for, then the measure's numbers or else the last values. A name that is taken gets its chart's number. */
export function questionsOf(experiment: Experiment, plain = newChart()): Question[] {
  const charts = chartsOf(experiment)
  const charted = charts.flatMap(questionsOfChart)
  const { measure } = experiment
  // Under a measure, a drive is a means and not a question.
  const keyed = MEASUREMENTS.filter(({ askedBy }) =>
    askedBy?.some((name) => isSet(experiment, name) && !(measure && isPhysical(name))),
  )
  const measured = new Set([...charted.map(({ measurement }) => measurement), ...keyed])
  const others = [...measured]
    .flatMap(numbersOf)
    .filter((number) => !charted.some((one) => one.number === number))
  const all = [
    ...charted,
    ...others.map((number) => questionAmong(number, charts, plain)),
    ...(measure
      ? questionsOfMeasure(experiment)
      : mainQuantities(experiment).map((quantity) => questionAmong('final', [], plain, quantity))),
  ]
  const distinct = distinctQuestions(all)
  return distinct.map((one) => {
    if (distinct.find(({ name }) => name === one.name) === one) return one
    const place = charts.findIndex((chart) => questionsOfChart(chart).some((its) => isSame(its, one))) + 1
    return { ...one, name: `${one.name}_chart_${place}`, title: `${one.title}, chart ${place}` }
  })
}

const isSame = (a: Question, b: Question) =>
  a.number === b.number && settingsOf(a.measurement, a.chart) === settingsOf(b.measurement, b.chart)

const distinctQuestions = (all: Question[]) =>
  all.filter((one) => all.find((other) => isSame(one, other)) === one)

export function isSetUp(measurement: Measurement, experiment: Experiment, points: Point[]): boolean {
  const { askedBy, simulated, isSetUp } = measurement
  if ((simulated && !simulates(experiment)) || askedBy?.every((name) => !isSet(experiment, name)))
    return false
  return !isSetUp || points.some((point) => isSetUp(point, experiment.methods))
}

/** An asked-for number of one series. Undefined if there is neither a value nor a word on why not. */
export function readingOf(
  question: Question,
  place: Place,
  series: Series,
): (Reading & Pick<Findings, 'warnings'>) | undefined {
  const { numbers = {}, warnings = [] } =
    findingsOf(question.measurement, place, series, question.chart) ?? {}
  const reading = numbers[question.number]
  const isExplained = warnings.length > methodDoubts(place, series).length
  const isSilent = reading && Number.isNaN(reading.value) && !reading.instead && !isExplained
  return reading && !isSilent ? { ...reading, warnings } : undefined
}

/** The reading whose prediction stands for these series. The laws are for N → ∞, so a theory says best which holds. */
export function predictingReading(
  question: Question,
  place: Place,
  series = place.series,
): ReturnType<typeof readingOf> {
  const theoriesFirst = [...series].sort((a, b) => Number(!!a.ensemble) - Number(!!b.ensemble))
  const readings = theoriesFirst.map((one) => readingOf(question, place, one))
  return readings.find((reading) => Number.isFinite(predictedAt(place.point, reading)))
}

/** What the measurements behind these questions have to say of each series. */
export function warningsOf<At extends Place>(
  questions: Question[],
  places: At[],
  nameOf: (place: At) => string,
): Warned[] {
  return questions.flatMap(({ measurement, chart }) =>
    warnedOf(places, nameOf, (place, series) => findingsOf(measurement, place, series, chart)?.warnings).map(
      (warned) => ({ ...warned, chart }),
    ),
  )
}

/** The trends of an experiment's charts. Charts that ask for the same share one, and each has its own name. */
export function trendsOf<At extends Place>(experiment: Experiment, places: At[]): CurveTrend<At>[] {
  const charts = chartsOf(experiment)
  const asked = charts.flatMap((chart, i) =>
    (chart.trend ? questionsOfChart(chart) : []).map((question) => ({ question, number: i + 1 })),
  )
  const distinct = distinctBy(asked, ({ question: { number, measurement, chart } }) =>
    JSON.stringify([
      number,
      settingsOf(measurement, chart),
      chart.trend,
      chart.trend_baseline,
      chart.against,
      chart.points,
    ]),
  )
  const named = distinct.map(({ question, number }, i) => {
    if (distinct.findIndex((one) => one.question.name === question.name) === i) return question
    return {
      ...question,
      name: `${question.name}_chart_${number}`,
      title: `${question.title}, chart ${number}`,
    }
  })
  return trendsAcross(named, experiment, places, readingOf)
}

function trendWarnings<At extends Place>(
  experiment: Experiment,
  places: At[],
  nameOf: (place: At) => string,
): Caution[] {
  const charts = chartsOf(experiment)
  const trends = trendsOf({ ...experiment, charts }, places)
  return charts.flatMap((chart) => {
    const own = trends.filter(({ question }) => question.chart === chart)
    return trendCautions(chart, questionsOfChart(chart).length > 0, own, places, (trend) =>
      nameOf(curvePlace(trend)),
    )
  })
}

/** Every warning on the methods, and on the numbers that an experiment asks for, each kind once. */
export function cautionsOf<At extends Place>(
  experiment: Experiment,
  places: At[],
  nameOf: (place: At) => string,
  questions = questionsOf(experiment),
): Caution[] {
  const lacking = questions.filter(({ measurement }) => measurement.simulated && !simulates(experiment))
  const unsimulated: Warning = {
    kind: 'no-simulation',
    cause: `Only the simulation measures these: ${lacking.map(({ title }) => title).join(', ')}.`,
    remedy: { add: SIMULATION },
  }
  const ofMethods = warnedOf(places, nameOf, methodWarnings)
  return [
    ...(lacking.length > 0 ? [ofAll(unsimulated)] : []),
    ...gatherWarnings([...ofMethods, ...warningsOf(questions, places, nameOf)]),
    ...(questions.length > 0 ? trendWarnings(experiment, places, nameOf) : []),
  ].sort((a, b) => Number(b.warning.failure ?? false) - Number(a.warning.failure ?? false))
}

/** With no questions, it has only the methods' own warnings, which take no time to find. */
export function resultWarnings(
  result: Pick<Result, 'experiment' | 'points'>,
  words: Words,
  questions?: Question[],
): Caution[] {
  return cautionsOf(
    result.experiment,
    placesOf(result),
    ({ point }) => describePoint(point, words),
    questions,
  )
}
