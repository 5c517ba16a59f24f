import { vanishingForce } from '../../engine/equilibrium/wells'
import { forceVaries } from '../../engine/experiment/force'
import type { Point } from '../../engine/experiment/point'
import { constantValue } from '../../engine/experiment/schedule'
import { escape as measurement } from '../../engine/measure/escape/index'
import { escapeForces, type EscapeStatistics } from '../../engine/measure/escape/statistics'
import { findingsOf } from '../../engine/measure/measurement'
import { simulationOf } from '../../engine/measure/series'
import type { Mark, Rules } from '../figure'
import { histograms } from '../histograms'
import { timeAxis, timeFactor } from '../quantities'
import { eachPoint, methodLook, simulatedFindings, type View } from '../scene'
import { lawStyle } from '../style'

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
  draw({ chart, plotted }) {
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
    }
  },
}

/** Where the force takes away the well that the rings leave. None can wait there any longer. */
function vanishingRule(points: Point[]): Rules[] {
  const forces = points.flatMap(({ theta, escapeTo }) => {
    const size = vanishingForce(constantValue(theta) ?? Infinity)
    return escapeTo && size > 0 ? [escapeTo === 'positive' ? size : -size] : []
  })
  const name = { key: 'vanishing', label: 'The well vanishes' }
  return new Set(forces).size === 1
    ? [{ kind: 'rules', axis: 'x', name, style: lawStyle(0), at: [forces[0]] }]
    : []
}

export const escapeForce: View = {
  label: 'Force at escape',
  options: () => [],
  draw(scene) {
    const found = simulatedFindings(measurement, scene).filter(({ point }) => forceVaries(point))
    const sets = found.flatMap(({ found: { statistics }, ...one }) => {
      const escapes = simulationOf(one)?.ensemble?.escapes
      if (!escapes || !statistics) return []
      const values = escapeForces(one.point, escapes)
      // Those that remain are missing from the area, as they would lie past the last force.
      return [
        { values, variant: one.variant, share: values.filter(Number.isFinite).length / statistics.count },
      ]
    })
    const { marks, y } = histograms(sets, 'f')
    return {
      x: { label: 'Force f at escape' },
      y,
      marks: [...marks, ...vanishingRule(found.map(({ point }) => point))],
    }
  },
}
