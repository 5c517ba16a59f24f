// Where a theory says that it no longer holds, its curve must not look like the rest.
import type { Chart } from '../engine/experiment/charts'
import { inWords } from '../engine/experiment/field'
import { holdsUntil, samplesWithin } from '../engine/measure/series'
import { printNumber } from '../engine/print'
import { remembered } from '../engine/remembered'
import type { Series } from '../engine/result'
import type { Line, Mark } from './figure'
import { timeFactor } from './quantities'
import { curveLabel, type Plotted } from './scene'
import { LINE_STYLES } from './style'

/**
 * A series' line against time, cut where the series stops holding. The rest is faint and dotted, and has no band.
 * It may run away, so the axes do not follow it, unless it is all that there is.
 */
export function cutWhereInvalid(line: Line, chart: Chart, one: Plotted, series: Series): Mark[] {
  const until = holdsUntil(series)
  if (until >= one.point.end) return [line]
  const [, end] = samplesWithin(line.x, { from: 0, to: until * timeFactor(chart, one) })
  const [valid, beyond] = remembered(line.y, 'cut', [end], () => [
    line.y.slice().fill(NaN, end),
    line.y.slice().fill(NaN, 0, Math.max(0, end - 1)),
  ])
  if (chart.hidden?.includes(series.method)) return [{ ...line, y: valid }]
  const look = {
    name: { key: `${series.method} invalid`, label: `${line.name.label}, where it fails` },
    variant: line.variant,
    style: { ...line.style, dash: LINE_STYLES.dotted, width: 1.2, opacity: 0.75 },
  }
  const marks: Mark[] = [
    { ...line, y: valid },
    { ...line, ...look, y: beyond, error: undefined, guide: end > 1 },
  ]
  const at = [until * timeFactor(chart, one)]
  return line.variant ? marks : [...marks, { kind: 'rules', ...look, guide: true, axis: 'x', at }]
}

export function validityRemarks(chart: Chart, plotted: Plotted[]): string[] {
  const failing = plotted.flatMap(({ series, point, setting, origin }) =>
    series
      .filter((one) => holdsUntil(one) < point.end && !chart.hidden?.includes(one.method))
      .map((one) => ({ one, where: [origin?.label, setting?.label].filter(Boolean).join(', ') })),
  )
  return [...new Set(failing.map(({ one }) => one.method))].map((method) => {
    const times = failing
      .filter(({ one }) => one.method === method)
      .map(({ one, where }) => `${printNumber(holdsUntil(one), 3)}${where && ` (${where})`}`)
    return `${curveLabel(method, {})} holds only until t = ${inWords(times)}. It is dotted from there on.`
  })
}
