// The trends that a chart asks for: one for each number that it shows, each method, and each curve across the sweep.
import { distinctBy, groupedBy } from '../../collections'
import type { Chart } from '../../experiment/charts'
import type { Experiment } from '../../experiment/schema'
import { combinations } from '../../experiment/sweep'
import { isSimulation, type MethodName } from '../../model/methods'
import type { SweepKey } from '../../model/parameters'
import type { Series } from '../../result'
import { NOTHING, type Findings, type Place, type Reading } from '../measurement'
import type { Question } from '../questions'
import { gatherWarnings, ofAll, type Caution, type Warning } from '../warning'
import { axisOf, type SweepAxis } from './axis'
import { fitTrend, type Trend } from './fit'

export type Read = (
  question: Question,
  place: Place,
  series: Series,
) => (Reading & Pick<Findings, 'warnings'>) | undefined

export interface CurveTrend<At extends Place = Place> extends Trend {
  question: Question
  method: MethodName
  axis: SweepAxis
  /** The points of its curve, along the axis. */
  places: At[]
  /** The warnings on the values that it was fitted to, each kind once. */
  inherited: Warning[]
}

/** The trend of one method along one curve. Undefined if the chart asks for none, or the method has no values. */
export function trendAlong<At extends Place>(
  question: Question,
  method: MethodName,
  axis: SweepAxis,
  places: At[],
  read: Read,
): CurveTrend<At> | undefined {
  const { trend: law, trend_baseline: baseline } = question.chart
  if (!law) return undefined
  const readings = places.map((place) => {
    const series = place.series.find((one) => one.method === method)
    return (series && read(question, place, series)) ?? { ...NOTHING, warnings: [] }
  })
  const known = readings.filter(({ value }) => !Number.isNaN(value))
  if (known.length === 0) return undefined
  const { isLogarithm } = question
  const x = places.map(({ point }) => axis.of(point))
  const trend = fitTrend(x, readings, { law, baseline, isLogarithm, isNoisy: isSimulation(method) })
  const inherited = distinctBy(
    known.flatMap(({ warnings }) => warnings),
    ({ kind }) => kind,
  )
  return { ...trend, question, method, axis, places, inherited }
}

/** Points that differ only along the axis. Where each place on it occurs once, whatever else changes does so with it. */
function curvesAlong<At extends Place>({ of, keys }: SweepAxis, experiment: Experiment, all: At[]): At[][] {
  const places = all.filter(({ point }) => !Number.isNaN(of(point)))
  const given =
    new Set(places.map(({ point }) => of(point))).size < places.length ? combinations(experiment) : []
  const onAxis = Object.fromEntries(keys.map((key) => [key, undefined]))
  const curves = groupedBy(places, ({ point }) => JSON.stringify({ ...given[point.index], ...onAxis }))
  return curves.map((curve) => curve.sort((a, b) => of(a.point) - of(b.point)))
}

export function trendsAcross<At extends Place>(
  questions: Question[],
  experiment: Experiment,
  places: At[],
  read: Read,
): CurveTrend<At>[] {
  return questions.flatMap((question) => {
    const { trend, points } = question.chart
    const picked = places.filter(({ point }) => points?.includes(point.index + 1) ?? true)
    const chosen = picked.length > 0 ? picked : places
    const axis = trend && axisOf(question.chart, question.number, chosen)
    if (!axis) return []
    return curvesAlong(axis, experiment, chosen).flatMap((curve) =>
      experiment.methods.flatMap((method) => trendAlong(question, method, axis, curve, read) ?? []),
    )
  })
}

/** A curve's first point, with only those of the swept values that all its points share. */
export function curvePlace<At extends Place>({ places, axis }: CurveTrend<At>): At {
  const [first] = places
  const shared = Object.entries(first.point.values).filter(
    ([key, value]) =>
      key !== axis.key && places.every(({ point }) => point.values[key as SweepKey] === value),
  )
  return { ...first, point: { ...first.point, values: Object.fromEntries(shared) } }
}

function misuseOf(
  { view, summary, fit, trend }: Chart,
  hasNumber: boolean,
  isSwept: boolean,
): Warning | undefined {
  if (trend && !hasNumber) {
    const cause = 'No trend is fitted: it needs a chart with one number for each sweep point.'
    return {
      kind: 'trend-without-number',
      cause,
      remedy: { chart: { view: 'summary' }, advice: 'Use the view of the sweep’s summary.' },
    }
  }
  if (trend && !isSwept)
    return { kind: 'trend-without-sweep', cause: 'No trend is fitted: it needs a sweep or cases.' }
  if (!fit || view !== 'summary' || summary === 'rate') return undefined
  return {
    kind: 'fit-on-summary',
    cause: 'The chart’s fit is a law in time at each point, which this summary does not use.',
    remedy: {
      chart: { fit: undefined, trend: trend ?? fit },
      advice: trend ? 'Remove the fit.' : 'To fit the law across the sweep, make it the chart’s trend.',
    },
  }
}

/** What is to be said of a chart's trends, or of a law that it asks for in the wrong place. */
export function trendCautions<At extends Place>(
  chart: Chart,
  hasNumber: boolean,
  trends: CurveTrend<At>[],
  places: At[],
  nameOf: (trend: CurveTrend<At>) => string,
): Caution[] {
  const warning = misuseOf(chart, hasNumber, places.length > 1)
  const warned = trends.map((trend) => {
    const { question, method, places, warnings } = trend
    return { source: question, method, index: places[0].point.index, place: nameOf(trend), chart, warnings }
  })
  return [...(warning ? [{ ...ofAll(warning), chart }] : []), ...gatherWarnings(warned)]
}
