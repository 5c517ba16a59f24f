import { distinctBy } from '../engine/collections'
import type { Chart } from '../engine/experiment/charts'
import { isStale } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { countPoints } from '../engine/experiment/sweep'
import { isFluctuation } from '../engine/model/observables'
import type { Entry } from '../engine/result'
import { chartReadings } from './chart-readings'
import type { Figure, Mark } from './figure'
import { commonParameters } from './labels'
import { isHidden, legendOf } from './legend'
import { customised, styled } from './looks'
import { needOf, RUN_FIRST } from './needs'
import { findings, keyOf } from './remarks'
import {
  MOST_POINTS,
  mostPoints,
  plottedPoints,
  pointLabels,
  selectionOf,
  shownPoints,
  type Source,
} from './scene'
import { isLogarithmic } from './sweeps'
import { choiceOf, optionsOf, VIEWS } from './views/registry'

const NOTHING_FOUND = { kind: 'nothing-found', cause: 'This run gave nothing that this view can draw.' }

const showsFluctuations = (chart: Chart) =>
  optionsOf(chart).includes('quantities') && chart.quantities.every(isFluctuation)

/** The label of the one sweep point that a chart picks out, if it does. */
function soleLabel(chart: Chart, experiment: Experiment): string | undefined {
  const labels = pointLabels(experiment)
  const shown = shownPoints(chart, labels.length, MOST_POINTS)
  return labels.length > 1 && shown.length === 1 ? labels[shown[0]] : undefined
}

/** Whether the sweep has been shortened so far that none of the chart's chosen points is left. */
function lostItsPoints({ points }: Chart, experiment: Experiment): boolean {
  const count = countPoints(experiment)
  return points !== undefined && points.every((number) => number > count)
}

/** The indices of the charts worth offering. The others come back if the sweep grows again. */
export function usableCharts(charts: Chart[], experiment: Experiment): number[] {
  const usable = charts.flatMap((chart, index) => (lostItsPoints(chart, experiment) ? [] : index))
  return usable.length > 0 ? usable : [0]
}

export function chartName(chart: Chart, experiment?: Experiment): string {
  const view = VIEWS[chart.view]
  const sole = experiment && soleLabel(chart, experiment)
  // A row of panels, one for each sweep point, needs no more than their values.
  const short = chart.view === 'time' && sole && chart.quantities.join() === 'x'
  return (
    chart.title ||
    (short ? sole : [view.name?.(chart) ?? choiceOf(chart).label, sole].filter(Boolean).join(', '))
  )
}

/** An experiment of the project that a chart may lay over its own. */
export type Candidate = Pick<Entry, 'id' | 'result'> & Partial<Entry>

/** A result under its experiment's title of today, which a rename changes without making it stale. */
export function retitled({ experiment, result }: Candidate): Source | undefined {
  if (!result || !experiment) return result
  const { title } = experiment
  const own = title === result.experiment.title ? result.experiment : { ...result.experiment, title }
  return { ...result, experiment: own, stale: isStale({ experiment, result }) }
}

export function overlaidResults(chart: Chart, entries: Candidate[]): Source[] {
  return entries.flatMap((entry) => (chart.experiments?.includes(entry.id) && retitled(entry)) || [])
}

function hasData(mark: Mark, test: (value: number) => boolean): boolean {
  if (mark.kind === 'rules' || mark.guide) return false
  return mark.y.some(test) || (mark.kind === 'line' && (mark.radius?.some(test) ?? false))
}

function pointNotes(chart: Chart, experiment: Experiment): string[] {
  const count = countPoints(experiment)
  if (lostItsPoints(chart, experiment) && count > 1) {
    return ['The sweep no longer has the points that were chosen for this chart. Choose others under Points.']
  }
  const thinned = !VIEWS[chart.view].wholeSweep && !chart.points && count > MOST_POINTS
  return thinned ? [`${MOST_POINTS} of the ${count} sweep points are drawn. Choose others under Points.`] : []
}

function statusOf(sources: Source[]): string | undefined {
  const flaws = [
    sources.some(({ stale }) => stale) && 'stale',
    sources.some(({ state, shard }) => state === 'partial' || shard) && 'unfinished',
    sources.some(({ state }) => state === 'failed') && 'partly failed',
  ]
  return flaws.filter(Boolean).join(', ') || undefined
}

/** Single trajectories have no spread of their own, so the band of a fluctuation is its standard error. */
function withKnownBands(chart: Chart): Chart {
  return chart.bands === 'sd' && showsFluctuations(chart) ? { ...chart, bands: 'sem' } : chart
}

/** What a chart shows of a result, with `others` on the same axes. */
export function buildFigure(asked: Chart, source: Source, others: Source[] = []): Figure {
  const [chart, view, { experiment }] = [withKnownBands(asked), VIEWS[asked.view], source]
  const plotted = plottedPoints(chart, [source, ...others], mostPoints(view))
  const drawing = view.draw({ chart, experiment, plotted })
  const readings = chartReadings(chart, plotted)
  const { x, y, right, missing } = drawing
  const marks = styled(drawing.marks).map((mark) => customised(mark, chart.curves))
  const tables = [...readings.tables, ...(drawing.tables ?? [])]
  const warnings = distinctBy(
    [...readings.warnings, ...(drawing.warnings ?? [])],
    ({ warning, where }) => warning.kind + where + warning.cause,
  )
  const hidden = chart.hidden ?? []
  const empty = !marks.some((mark) => hasData(mark, Number.isFinite))
  const shown = empty ? [] : marks.filter((mark) => !isHidden(mark, hidden))
  const notes = [...(drawing.notes ?? []), ...readings.notes, ...pointNotes(chart, experiment)]
  if (
    (y.log ?? chart.log_y) &&
    shown.length > 0 &&
    !shown.some((mark) => hasData(mark, (value) => value > 0))
  ) {
    notes.push('No value is above zero, so the log axis shows nothing.')
  }
  const remarks = empty ? [] : (drawing.remarks ?? [])
  const need = empty ? needOf(chart, experiment) : undefined
  const reason =
    missing ?? warnings.at(0)?.warning ?? (source.state === 'complete' ? NOTHING_FOUND : RUN_FIRST)
  const sole = soleLabel(chart, experiment)
  const { title } = experiment
  // An axis that is meant to reach zero stays linear, however the sweep is spaced.
  const swept = view.wholeSweep && !x.fromZero && (chart.x_range?.[0] ?? 1) > 0
  return {
    name: chartName(chart, experiment),
    heading: chart.title || (sole ? `${title} (${sole})` : title),
    x: { ...x, log: chart.log_x ?? x.log ?? Boolean(swept && isLogarithmic(marks)), range: chart.x_range },
    y: { ...y, log: y.log ?? chart.log_y, range: chart.y_range },
    right:
      right && shown.some((mark) => mark.kind === 'line' && mark.onRight)
        ? { ...right, log: false }
        : undefined,
    marks: shown,
    legend: empty ? [] : legendOf(marks, hidden),
    tables: need ? [] : tables.filter(({ rows }) => rows.length > 0),
    notes: empty ? [] : [...new Set([...remarks, ...notes.filter((note) => typeof note === 'string')])],
    tips: empty
      ? []
      : distinctBy(
          notes.filter((note) => typeof note !== 'string'),
          ({ kind }) => kind,
        ),
    warnings: empty ? [] : warnings,
    parameters: commonParameters(selectionOf(chart, experiment, mostPoints(view))),
    key: keyOf(chart, shown, drawing.bars),
    remarks: [...new Set([...remarks, ...findings(shown)])],
    status: statusOf([source, ...others]),
    pointsLost: lostItsPoints(chart, experiment),
    missing: empty ? (need ?? reason) : undefined,
  }
}

/** An experiment that has not been run still has the views of equilibrium. */
export function figureOf(chart: Chart, entry: Entry, entries: Candidate[]): Figure {
  return buildFigure(chart, sourceOf(entry), overlaidResults(chart, entries))
}

export const sourceOf = (entry: Entry): Source =>
  retitled(entry) ?? { experiment: entry.experiment, points: [] }
