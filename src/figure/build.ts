import type { Chart } from '../engine/experiment/charts'
import type { Experiment } from '../engine/experiment/schema'
import { countPoints } from '../engine/experiment/sweep'
import type { Entry, Result } from '../engine/result'
import type { Figure, Mark } from './figure'
import { isHidden, legendOf } from './legend'
import {
  plottedPoints,
  MOST_POINTS,
  mostPoints,
  pointLabels,
  RUN_FIRST,
  shownPoints,
  type Source,
} from './scene'
import { VIEWS } from './views/registry'

/** The label of the one sweep point that a chart picks out, if it does. */
function soleLabel(chart: Chart, experiment: Experiment): string | undefined {
  const labels = pointLabels(experiment)
  const shown = shownPoints(chart, labels.length, MOST_POINTS)
  return labels.length > 1 && shown.length === 1 ? labels[shown[0]] : undefined
}

export function chartName(chart: Chart, experiment?: Experiment): string {
  const view = VIEWS[chart.view]
  const sole = experiment && soleLabel(chart, experiment)
  // A row of panels, one for each sweep point, needs no more than their values.
  const short = chart.view === 'time' && sole && chart.quantities.join() === 'x'
  return chart.title || (short ? sole : [view.name?.(chart) ?? view.label, sole].filter(Boolean).join(', '))
}

/** An experiment of the project that a chart may lay over its own. */
export type Candidate = Pick<Entry, 'id' | 'result'> & Partial<Entry>

/** A result under its experiment's title of today, which a rename changes without making it stale. */
export function retitled({ experiment, result }: Candidate): Result | undefined {
  if (!result || !experiment || experiment.title === result.experiment.title) return result
  return { ...result, experiment: { ...result.experiment, title: experiment.title } }
}

export function overlaidResults(chart: Chart, entries: Candidate[]): Result[] {
  return entries.flatMap((entry) => (chart.experiments?.includes(entry.id) && retitled(entry)) || [])
}

function hasData(mark: Mark, test: (value: number) => boolean): boolean {
  return mark.kind !== 'rules' && !mark.guide && mark.y.some(test)
}

/** What a chart shows of a result, with `others` on the same axes. */
export function buildFigure(chart: Chart, result: Source, others: Source[] = []): Figure {
  const view = VIEWS[chart.view]
  const { experiment } = result
  const plotted = plottedPoints(chart, [result, ...others], mostPoints(view))
  const { x, y, marks, tables = [], notes = [], missing } = view.draw({ chart, experiment, plotted })
  const hidden = chart.hidden ?? []
  const shown = marks.filter((mark) => !isHidden(mark, hidden))
  const empty = !marks.some((mark) => hasData(mark, Number.isFinite))
  const count = countPoints(experiment)
  if (!view.wholeSweep && !chart.points && count > MOST_POINTS) {
    notes.push(`${MOST_POINTS} of the ${count} sweep points are drawn. Choose others under Points.`)
  }
  if (
    chart.log_y &&
    !empty &&
    shown.length > 0 &&
    !shown.some((mark) => hasData(mark, (value) => value > 0))
  ) {
    notes.push('No value is above zero, so the log axis shows nothing.')
  }
  const sole = soleLabel(chart, experiment)
  return {
    name: chartName(chart, experiment),
    heading: chart.title || (sole ? `${experiment.title} (${sole})` : experiment.title),
    x: { ...x, log: chart.log_x, range: chart.x_range },
    y: { ...y, log: chart.log_y, range: chart.y_range },
    marks: empty ? [] : shown,
    legend: empty ? [] : legendOf(marks, hidden),
    tables: tables.filter(({ rows }) => rows.length > 0),
    notes: empty ? [] : [...new Set(notes)],
    missing: empty ? (missing ?? RUN_FIRST) : undefined,
  }
}
