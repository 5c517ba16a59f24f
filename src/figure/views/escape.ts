import { escape as measurement } from '../../engine/measure/escape/index'
import type { EscapeStatistics } from '../../engine/measure/escape/statistics'
import { findingsOf } from '../../engine/measure/measurement'
import { simulates } from '../../engine/model/methods'
import type { Mark, Rules } from '../figure'
import { timeAxis, timeFactor } from '../quantities'
import { eachPoint, methodLook, type View } from '../scene'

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
    for (const family of eachPoint(plotted)) {
      const factor = timeFactor(chart, family)
      for (const series of family.series) {
        const { numbers, statistics } = findingsOf(measurement, family, series, chart) ?? {}
        if (statistics?.count) {
          const look = methodLook(series.method, family.variant)
          marks.push({ kind: 'line', ...look, ...staircase(statistics, family.point.end, factor) })
        } else if (!series.ensemble) {
          const time = factor * (numbers?.escape.value ?? NaN)
          // A theory does not know N, so the points of a sweep over N share one line.
          const look = methodLook(series.method, {})
          const rule = rules.get(series.method) ?? { kind: 'rules', ...look, axis: 'x', at: [] }
          if (!Number.isNaN(time)) rules.set(series.method, { ...rule, at: [...new Set([...rule.at, time])] })
        }
      }
    }
    return {
      x: timeAxis(chart),
      y: { label: 'Share escaped', fromZero: true },
      marks: [...marks, ...rules.values()],
      missing: simulates(experiment)
        ? undefined
        : 'This needs the simulation. Add it to the methods, and run.',
    }
  },
}
