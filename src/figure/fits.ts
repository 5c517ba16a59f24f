import type { Chart } from '../engine/experiment/charts'
import { hasRate } from '../engine/measure/fits/fit'
import { fits, rateLabel } from '../engine/measure/fits/index'
import type { Law } from '../engine/measure/fits/window'
import { findingsOf } from '../engine/measure/measurement'
import { printWindow } from '../engine/measure/series'
import { METHODS } from '../engine/model/methods'
import type { Mark } from './figure'
import { onTimeAxis, smoothTimes, timeFactor } from './quantities'
import { doubt, printReading } from './readings'
import { curveLabel, type Plotted, type Variant } from './scene'

export const LAW_LABELS: Record<Law, string> = {
  exponential: 'Exponential',
  linear: 'Linear',
  'power-law': 'Power law',
}

/** The law that is fitted to the first quantity of each method. An export lacks the window's table, so it states the rate. */
export function fitMarks(chart: Chart, families: (Plotted & { variant: Variant })[]): Mark[] {
  if (!chart.fit) return []
  return families.flatMap((family) =>
    family.series.flatMap((series): Mark[] => {
      const found = !chart.hidden?.includes(series.method) && findingsOf(fits, family, series, chart)
      if (!found || !hasRate(found.fit)) return []
      const { window, at, narrowed, rate, error } = found.fit
      const t = smoothTimes(chart, family, window.from, window.to)
      const look = {
        name: { key: `${series.method} fit`, label: `Fit to ${curveLabel(series.method, {}).toLowerCase()}` },
        variant: families.length > 1 ? family.variant.name : undefined,
        style: { ...METHODS[series.method].style, shade: 0.65, width: 1 },
        guide: true,
      }
      const equals = series.ensemble && error === undefined ? '' : '= '
      const stated = `${rateLabel(chart.fit).toLowerCase()} ${equals}${printReading({ value: rate, error }, series)}`
      const finding = `${stated}, over t = ${printWindow(window)}${doubt(found.warnings)}`
      const line: Mark = { kind: 'line', ...look, finding, x: onTimeAxis(chart, family, t), y: t.map(at) }
      // A good fit is hidden by its curve, so upright lines show where a chosen window begins and ends.
      const ends = [window.from, window.to].filter((time) => time > family.t[1] && time < family.point.end)
      if (!narrowed || families.length > 1 || ends.length === 0) return [line]
      return [
        line,
        { kind: 'rules', ...look, axis: 'x', at: ends.map((time) => time * timeFactor(chart, family)) },
      ]
    }),
  )
}
