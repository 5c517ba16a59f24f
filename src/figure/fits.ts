import { windowOf } from '../engine/analysis/defaults'
import { fitSeries, type Fit, type Law } from '../engine/analysis/fit'
import type { Chart } from '../engine/experiment/charts'
import { METHODS } from '../engine/model/methods'
import { OBSERVABLES } from '../engine/model/observables'
import type { Series } from '../engine/result'
import type { Line, Table } from './figure'
import { onTimeAxis, smoothTimes } from './quantities'
import { remembered } from './remembered'
import { curveLabel, type Plotted, type Variant } from './scene'
import { printMeasured, printNumber } from './typeset'

export const LAW_LABELS: Record<Law, string> = {
  exponential: 'Exponential',
  linear: 'Linear',
  'power-law': 'Power law',
}

export function rateLabel(law: Law): string {
  return law === 'power-law' ? 'Exponent' : 'Rate per unit t'
}

export function fitOf(chart: Chart, law: Law, { point, t }: Plotted, series: Series): Fit | undefined {
  const [quantity] = chart.quantities
  const window = windowOf(chart, point, 'fit')
  return remembered(series, 'fit', [law, quantity, window.from, window.to], () =>
    fitSeries(point, t, series, { law, quantity, window }),
  )
}

function formula(law: Law, { quantity, baseline, prefactor, rate }: Fit): string {
  const signed = (value: number) => `${value < 0 ? '−' : '+'} ${printNumber(Math.abs(value), 3)}`
  const start = baseline === 0 ? printNumber(prefactor, 3) : `${printNumber(baseline)} ${signed(prefactor)}`
  const slope = printNumber(-rate, 3)
  const rest = { exponential: `exp(${slope} t)`, linear: `${signed(-rate)} t`, 'power-law': `t^(${slope})` }
  return `${OBSERVABLES[quantity].symbol} = ${start} ${rest[law]}`
}

/** A fit to the first quantity of each method, as curves and beside the rate that theory predicts. */
export function timeFits(
  chart: Chart,
  families: (Plotted & { variant: Variant })[],
): { marks: Line[]; tables: Table[]; notes: string[] } {
  const law = chart.fit
  if (!law) return { marks: [], tables: [], notes: [] }
  const marks: Line[] = []
  const rows: string[][] = []
  const notes: string[] = []
  for (const family of families) {
    for (const series of family.series.filter(({ method }) => !chart.hidden?.includes(method))) {
      const fit = fitOf(chart, law, family, series)
      const label = curveLabel(series.method, family.variant)
      if (!fit) {
        if (series.state === 'complete')
          notes.push(`${label} has too few usable samples in the window to fit.`)
        continue
      }
      const t = smoothTimes(chart, family, fit.window.from, fit.window.to)
      marks.push({
        kind: 'line',
        name: {
          key: `${series.method} fit`,
          label: `Fit to ${curveLabel(series.method, { shade: 0 }).toLowerCase()}`,
        },
        variant: families.length > 1 ? family.variant.name : undefined,
        style: { ...METHODS[series.method].style, shade: 0.65, width: 1 },
        guide: true,
        x: onTimeAxis(chart, family, t),
        y: t.map(fit.at),
      })
      const { predicted, window } = fit
      rows.push([
        label,
        printMeasured(fit.rate, fit.error),
        predicted ? `${printNumber(predicted.rate, 3)} from ${predicted.label}` : 'none',
        formula(law, fit),
        `${printNumber(window.from)} to ${printNumber(window.to)}`,
      ])
      if (series.ensemble) notes.push(fit.note)
    }
  }
  const columns = [rateLabel(law), 'Predicted', 'Curve', 'Window in t']
  return { marks, tables: [{ caption: `${LAW_LABELS[law]} fit`, columns, rows }], notes }
}
