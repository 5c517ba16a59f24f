// A measurement owns one question. It computes its findings once, and every output reads those.
import { GROUPS } from '../ensemble/layout'
import type { Chart, NumberName, ViewName } from '../experiment/charts'
import { pointsOf, type Point } from '../experiment/point'
import type { LawName } from '../laws/laws'
import { METHODS, type MethodName } from '../model/methods'
import type { QuantityName } from '../model/observables'
import type { ParameterName } from '../model/parameters'
import { methodDoubts } from '../remarks'
import { remembered } from '../remembered'
import type { Result, Series } from '../result'
import { holdsUntil, referenceOf, type Measured } from './series'
import { warningsAmong, type Warning } from './warning'

/** One sweep point, with what each method gave there. */
export interface Place {
  point: Point
  t: Float64Array
  series: Series[]
}

/** One method's result at a sweep point, and the chart whose settings apply. */
export interface Subject {
  point: Point
  t: Float64Array
  series: Series
  /** All the series of the point, this one included. */
  company: Series[]
  chart: Chart
}

export interface Prediction {
  law: LawName
  /** It takes a point, so that a chart can draw the law between those of a sweep. NaN where it has no value. */
  at(point: Point): number
  /** Set for a law's second curve, which is for rings that stay in one well. */
  inWell?: boolean
}

export interface Reading extends Measured {
  /** The first is the one to compare with. A chart draws them all. */
  predictions?: Prediction[]
  /** What to print in place of a value that is missing, such as "past the end". */
  instead?: string
  /** With no value, what it lies below at 95% confidence. */
  upperBound?: number
}

export interface Findings {
  numbers: Partial<Record<NumberName, Reading>>
  warnings: Warning[]
  /** How many independent parts its errors come from, if those are not the trajectories. */
  parts?: number
  /** More columns for the table under a chart, by their headings. */
  details?: Record<string, string>
  /** Sentences on how the numbers were had. */
  notes?: string[]
}

export interface NamedNumber {
  label: string
  /** A heading that says more than the label, such as which quantity it is of. */
  title?(chart: Chart): string
  /** Its name in the table `results`, if that is not its key. */
  name?(chart: Chart): string
  /** Set if it is the logarithm of what a trend describes. */
  isLogarithm?: boolean
  /** The views that show it. The sweep summary can show any number. */
  views?: ViewName[]
}

export type Cell = string | number | undefined

/** Its header is a public contract: a new column goes at the end. */
export interface TableInfo {
  help: string
  header: readonly string[]
  /** Completes "It needs …", for when it has no rows. */
  needs: string
  /** The parameter that asks for that. */
  setBy?: ParameterName
}

export interface MeasuredTable<Found extends Findings = Findings> extends Omit<TableInfo, 'needs'> {
  /** If it needs more than its measurement does. */
  needs?: string
  /** The numbers that it shows, if they are not just its measurement's. */
  numbers?: NumberName[]
  /** Whether it has rows for each of a chart's quantities. */
  eachQuantity?: boolean
  /** Settings that it states in a column, and so takes from no chart. */
  own?: Partial<Chart>
  /** Whether it is short enough for `info --json`. */
  brief?: boolean
  rows(found: Found, subject: Subject): Iterable<Cell[]>
}

export interface Measurement<Found extends Findings = Findings> {
  numbers: Partial<Record<NumberName, NamedNumber>>
  /** The keys of a chart that its findings depend on. Of the quantities it reads only the first. */
  settings: (keyof Chart)[]
  /** Where two measurements give a number, whether this one does for a quantity. */
  covers?(quantity: QuantityName): boolean
  /** Setting one of these parameters asks for it, with no chart. */
  askedBy?: ParameterName[]
  /** Whether only the simulation gives it. */
  simulated?: boolean
  /** Completes "It needs …". */
  needs: string
  /** Whether a run of this point could give it. If absent, that is so wherever `askedBy` is set. */
  isSetUp?(point: Point, methods: MethodName[]): boolean
  /** Undefined if this series has nothing to give, or not yet. */
  find(subject: Subject): Found | undefined
  tables: Record<string, MeasuredTable<Found>>
  /** For the methods paragraph, if any of these series has it. */
  sentence?(computed: { point: Point; series: Series }[]): string | undefined
}

export const NOTHING: Reading = { value: NaN }

/** The chart's settings that matter to a measurement, as text that is equal if they are. */
export function settingsOf({ settings }: Measurement, chart: Chart): string {
  return JSON.stringify(settings.map((key) => (key === 'quantities' ? chart.quantities[0] : chart[key])))
}

/** With fewer parts, the truth lies over 4 error bars away in more than one run of 200. With two, in one of six. */
const ENOUGH_PARTS = 8

export function roughErrors(
  { ensemble, state }: Series,
  parts = ensemble?.finished ?? 0,
): Warning | undefined {
  if (parts < 2 || parts >= ENOUGH_PARTS) return undefined
  const cause = `The error bars come from the scatter of only ${parts} values, and may be several times too small.`
  const remedy = state === 'partial' ? undefined : { set: { trajectories: GROUPS } }
  return { kind: 'rough-errors', cause, ofError: true, remedy }
}

/** For a number that a theory gave at times up to `until`. */
export function beyondTheory(series: Series, until: number): Warning | undefined {
  const cause = `${METHODS[series.method].label} no longer holds at the times that this is taken from.`
  return holdsUntil(series) < until ? { kind: 'beyond-theory', cause, namesMethod: true } : undefined
}

export function findingsOf<Found extends Findings>(
  measurement: Measurement<Found>,
  place: Place,
  series: Series,
  chart: Chart,
): Found | undefined {
  const { point, t, series: company } = place
  const name = `${Object.keys(measurement.numbers)} ${settingsOf(measurement, chart)}`
  const reference = measurement.settings.includes('reference') && referenceOf(chart, { series: company })
  // A finding may lean on another method's, once that is complete.
  const complete = company.filter(({ state }) => state === 'complete').length
  return remembered(series, name, [reference, complete], () => {
    const found = measurement.find({ point, t, series, company, chart })
    const hasError = Object.values(found?.numbers ?? {}).some((reading) => reading?.error)
    const rough = hasError && roughErrors(series, found?.parts)
    const warnings = warningsAmong(...methodDoubts(place, series), ...(found?.warnings ?? []), rough)
    return found && { ...found, warnings }
  })
}

export function predictedAt(point: Point, reading?: Reading): number {
  return reading?.predictions?.[0]?.at(point) ?? NaN
}

/** Rows from columns of one length. Anything else stands in every row. */
export function* rowsOf(...columns: (Float64Array | Cell)[]): Generator<Cell[]> {
  const length = columns.find((column) => typeof column === 'object')?.length ?? 0
  for (let i = 0; i < length; i++)
    yield columns.map((column) => (typeof column === 'object' ? column[i] : column))
}

export function placesOf({ experiment, points }: Pick<Result, 'experiment' | 'points'>): Place[] {
  return pointsOf(experiment).map((point) => ({
    point,
    t: points[point.index].t,
    series: points[point.index].series,
  }))
}

/** A result under other charts than it was run with, such as its experiment's of today. */
export function underCharts(result: Result, charts: Chart[] | undefined): Result {
  return { ...result, experiment: { ...result.experiment, charts } }
}
