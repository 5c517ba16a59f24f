import type { Chart } from '../engine/experiment/charts'
import { hasRate } from '../engine/measure/fits/fit'
import { fits } from '../engine/measure/fits/index'
import type { Law } from '../engine/measure/fits/window'
import { findingsOf } from '../engine/measure/measurement'
import { printWindow } from '../engine/measure/series'
import { METHODS } from '../engine/model/methods'
import type { Mark } from './figure'
import { onTimeAxis, smoothTimes } from './quantities'
import { doubt, printReading } from './readings'
import { curveLabel, type Plotted, type Variant } from './scene'

export const LAW_LABELS: Record<Law, string> = {
  exponential: 'Exponential',
  linear: 'Linear',
  'power-law': 'Power law',
}

/** The law that is fitted to the first quantity of each method. It is drawn over just its window. */
export function fitMarks(chart: Chart, families: (Plotted & { variant: Variant })[]): Mark[] {
  if (!chart.fit) return []
  return families.flatMap((family) =>
    family.series.flatMap((series): Mark[] => {
      const found = !chart.hidden?.includes(series.method) && findingsOf(fits, family, series, chart)
      if (!found || !hasRate(found.fit)) return []
      const { window, at, rate, error } = found.fit
      const t = smoothTimes(chart, family, window.from, window.to)
      const over = `t = ${printWindow(window)}`
      const label = `Fit to ${curveLabel(series.method, {}).toLowerCase()}`
      const isAlone = families.length === 1
      const reading = printReading({ value: Math.abs(rate), error }, series)
      const stated = `${rate < 0 ? 'growth' : 'decay'} ${chart.fit === 'power-law' ? 'exponent' : 'rate'} ${reading}`
      return [
        {
          kind: 'line',
          name: { key: `${series.method} fit`, label: isAlone ? `${label}, ${over}` : label },
          variant: isAlone ? undefined : family.variant.name,
          style: {
            ...METHODS[series.method].style,
            shade: 0.65,
            ...(series.ensemble && { dash: [14, 3], width: 1.8 }),
          },
          guide: true,
          finding: stated + (isAlone ? '' : `, over ${over}`) + doubt(found.warnings),
          x: onTimeAxis(chart, family, t),
          y: t.map(at),
        },
      ]
    }),
  )
}
