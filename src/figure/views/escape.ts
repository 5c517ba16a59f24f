import type { Experiment } from '../../engine/experiment/schema'
import { escapeStatistics, type EscapeStatistics } from '../../engine/measure/escape/statistics'
import { printMeasured, printNumber } from '../../engine/print'
import type { Series } from '../../engine/result'
import type { Mark, Rules } from '../figure'
import { timeAxis, timeFactor } from '../quantities'
import { remembered } from '../remembered'
import { curveLabel, eachPoint, methodLook, needSimulation, type View } from '../scene'
import { summaryOf } from '../sweeps'

export const NO_THRESHOLD =
  'No escapes were recorded. Set Escape threshold (escape.threshold) in the expert settings, and run.'

export function needEscapes(experiment: Experiment): string {
  return experiment.escape.threshold === undefined ? NO_THRESHOLD : needSimulation(experiment)
}

export function statisticsOf({ ensemble }: Series): EscapeStatistics | undefined {
  const escapes = ensemble?.escapes
  return escapes && remembered(escapes, 'statistics', [], () => escapeStatistics(escapes))
}

/** The share that has escaped, as steps from 0 to the end. */
function staircase({ times, count }: EscapeStatistics, end: number, factor: number) {
  const x = new Float64Array(2 * times.length + 2).fill(factor * end)
  const y = x.map((_, i) => (i >> 1) / count)
  x[0] = 0
  times.forEach((time, i) => x.fill(factor * time, 2 * i + 1, 2 * i + 3))
  return { x, y }
}

export const escape: View = {
  label: 'Escape times',
  options: () => ['time_axis'],
  draw({ chart, plotted, experiment }) {
    const marks: Mark[] = []
    const rules = new Map<string, Rules>()
    const rows: string[][] = []
    for (const family of eachPoint(plotted)) {
      const factor = timeFactor(chart, family)
      for (const series of family.series) {
        const statistics = statisticsOf(series)
        if (statistics?.count) {
          const { median, error = NaN, positive, negative, remaining } = statistics
          const look = methodLook(series.method, family.variant)
          marks.push({ kind: 'line', ...look, ...staircase(statistics, family.point.end, factor) })
          const middle = Number.isNaN(median)
            ? 'past the end'
            : printMeasured(median * factor, error * factor)
          rows.push([
            curveLabel(series.method, family.variant),
            middle,
            ...[positive, negative, remaining].map(String),
          ])
        } else if (!series.ensemble) {
          const time = factor * summaryOf('escape', chart, family, series).value
          // A theory does not know N, so the points of a sweep over N share one line.
          const look = methodLook(series.method, {})
          const rule = rules.get(series.method) ?? { kind: 'rules', ...look, axis: 'x', at: [] }
          if (!Number.isNaN(time)) rules.set(series.method, { ...rule, at: [...new Set([...rule.at, time])] })
        }
      }
    }
    const theories = [...rules.values()]
    for (const { name, at } of theories)
      rows.push([name.label, at.map((time) => printNumber(time)).join(', '), '', '', ''])
    const columns = [`Median ${timeAxis(chart).label}`, 'To x > 0', 'To x < 0', 'Not escaped']
    return {
      x: timeAxis(chart),
      y: { label: 'Share escaped', fromZero: true },
      marks: [...marks, ...theories],
      tables: [
        {
          caption: `First passage of |C₁| over ${printNumber(experiment.escape.threshold ?? NaN)}`,
          columns,
          rows,
        },
      ],
      missing: needEscapes(experiment),
    }
  },
}
