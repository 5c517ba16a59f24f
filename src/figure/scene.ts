import { evenIndices } from '../engine/collections'
import type { Chart } from '../engine/experiment/charts'
import { pointsOf } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import { combinations } from '../engine/experiment/sweep'
import { seriesFor } from '../engine/measure/fluctuations/spreads'
import { findingsOf, type Findings, type Measurement, type Place } from '../engine/measure/measurement'
import { simulationOf } from '../engine/measure/series'
import type { Caution, Warning } from '../engine/measure/warning'
import { METHODS, type MethodName } from '../engine/model/methods'
import type { CaseValues } from '../engine/model/parameters'
import { remembered } from '../engine/remembered'
import type { Result } from '../engine/result'
import type { Axis, Mark, Name, Table } from './figure'
import { describeRows, experimentLabels, type Selection } from './labels'
import type { Style } from './style'

/** A result, or an experiment with no points yet. */
export type Source = Pick<Result, 'experiment' | 'points'> &
  Partial<Pick<Result, 'state' | 'shard'>> & { stale?: boolean }

/** One sweep point of one experiment. */
export interface Plotted extends Place {
  experiment: Experiment
  /** Names its experiment, if the chart has several. */
  origin?: Name
  /** Names its parameters, if the chart has several points of its experiment. */
  setting?: Name
}

export interface Scene {
  chart: Chart
  /** The chart's own experiment. */
  experiment: Experiment
  plotted: Plotted[]
}

/** What a view makes of a scene. */
export interface Drawing {
  /** `log` holds unless the chart says otherwise. */
  x: Omit<Axis, 'log' | 'range'> & { log?: boolean }
  /** This one is set where the chart's choice cannot be followed. */
  y: Omit<Axis, 'log' | 'range'> & { log?: boolean }
  right?: Omit<Axis, 'log' | 'range'>
  marks: Mark[]
  tables?: Table[]
  /** One that offers a change is a `tip`. */
  notes?: (string | Warning)[]
  /** Notes without which the figure would mislead, so that its caption has them too. */
  remarks?: string[]
  /** What the error bars are, if not one standard error to either side. */
  bars?: string
  /** Beyond those on the numbers that the chart shows, which are added for every view. */
  warnings?: Caution[]
  /** What to say if the marks have no data, though the chart has all that `needOf` asks. */
  missing?: Warning
}

export interface View {
  label: string
  /** The chart's keys that mean something here, beside its axes, legend and title. */
  options(chart: Chart): (keyof Chart)[]
  /** Whether it draws all of the chart's quantities, not just the first. */
  manyQuantities?: boolean
  /** Whether each sweep point is one dot, so that all of them can be drawn. */
  wholeSweep?: boolean
  /** Settings that suit it, for a chart that changes to this view. */
  start?: Partial<Chart>
  /** A name more telling than the label. */
  name?(chart: Chart): string
  draw(scene: Scene): Drawing
}

/** What the sweep and the cases give at each point, whole schedules included. */
export function casesOf(experiment: Experiment): CaseValues[] {
  return remembered(experiment, 'cases', [], () => combinations(experiment))
}

/** What sets each sweep point apart, such as "θ = 0.9". */
export function pointLabels(experiment: Experiment): string[] {
  return remembered(experiment, 'labels', [], () =>
    describeRows(casesOf(experiment)).map((label, index) => label || `Point ${index + 1}`),
  )
}

/** As many families of curves as the eye can tell apart by colour. */
export const MOST_POINTS = 8

export function mostPoints(view: View): number {
  return view.wholeSweep ? Infinity : MOST_POINTS
}

/** The sweep points to draw, counting from 0. */
export function shownPoints(chart: Chart, count: number, most: number): number[] {
  const chosen = [...new Set(chart.points)].filter((number) => number <= count).map((number) => number - 1)
  return chosen.length > 0 ? chosen : evenIndices(count, most)
}

export function selectionOf(chart: Chart, experiment: Experiment, most: number): Selection {
  const all = pointsOf(experiment)
  return { experiment, points: shownPoints(chart, all.length, most).map((index) => all[index]) }
}

export function plottedPoints(chart: Chart, sources: Source[], most: number): Plotted[] {
  const selections = sources.map(({ experiment }) => selectionOf(chart, experiment, most))
  const origins = sources.length > 1 ? experimentLabels(selections) : undefined
  return selections.flatMap(({ experiment, points }, place) =>
    points.map((point) => {
      const { index, values } = point
      const { t = new Float64Array(), series = [] } = sources[place].points[index] ?? {}
      const label = pointLabels(experiment)[index]
      return {
        experiment,
        point,
        t,
        // A view of the whole sweep takes only summaries.
        series: most === Infinity ? series : seriesFor(chart.quantities, point, series),
        origin: origins && { key: `experiment ${place + 1}`, label: origins[place], order: [place] },
        setting:
          points.length > 1 ? { key: `point ${index + 1}`, label, order: Object.values(values) } : undefined,
      }
    }),
  )
}

/** One name from several, or none from none. */
export function joined(...parts: (Name | undefined)[]): Name | undefined {
  const names = parts.filter((part) => part !== undefined)
  if (names.length === 0) return undefined
  return {
    key: names.map(({ key }) => key).join(' '),
    label: names.map(({ label }) => label).join(', '),
    order: names.flatMap(({ order }) => order ?? []),
  }
}

/** Empty if the chart has only one point. */
export const placeLabel = ({ origin, setting }: Plotted): string => joined(origin, setting)?.label ?? ''

/** Which of several families of curves a mark belongs to. */
export interface Variant {
  name?: Name
}

/** Each point with each of its parts, such as quantities or times, and the name of the pair. */
export function variantsOf<Part>(
  plotted: Plotted[],
  partsOf: (one: Plotted) => Part[],
  nameOf: (part: Part) => Name | undefined = () => undefined,
): (Plotted & { part: Part; variant: Variant })[] {
  return plotted.flatMap((one) =>
    partsOf(one).map((part) => ({
      ...one,
      part,
      variant: { name: joined(one.origin, one.setting, nameOf(part)) },
    })),
  )
}

export function eachPoint(plotted: Plotted[]): (Plotted & { variant: Variant })[] {
  return variantsOf(plotted, () => [undefined])
}

export function methodLook(
  method: MethodName,
  variant: Variant,
): { name: Name; variant?: Name; style: Style } {
  const { label, style } = METHODS[method]
  return { name: { key: method, label }, variant: variant.name, style }
}

/** For a row of a table. */
export function curveLabel(method: MethodName, variant: Variant): string {
  return [METHODS[method].label, variant.name?.label].filter(Boolean).join(', ')
}

/** Each point with what a measurement found in its simulation, where it found something. */
export function simulatedFindings<Found extends Findings>(
  measurement: Measurement<Found>,
  { chart, plotted }: Scene,
): (Plotted & { variant: Variant; found: Found })[] {
  return eachPoint(plotted).flatMap((one) => {
    const simulation = simulationOf(one)
    const found = simulation && findingsOf(measurement, one, simulation, chart)
    return found ? [{ ...one, found }] : []
  })
}
