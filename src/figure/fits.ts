import type { Chart } from '../engine/experiment/charts'
import { LAWS } from '../engine/laws/laws'
import { fitSeries, hasRate, type Fit, type NoFit } from '../engine/measure/fits/fit'
import type { Law } from '../engine/measure/fits/window'
import { windowOf } from '../engine/measure/series'
import { METHODS } from '../engine/model/methods'
import { QUANTITIES } from '../engine/model/observables'
import { printMeasured, printNumber } from '../engine/print'
import type { Series } from '../engine/result'
import type { Mark, Table } from './figure'
import { onTimeAxis, smoothTimes, timeFactor } from './quantities'
import { remembered } from './remembered'
import { curveLabel, type Plotted, type Variant } from './scene'

export const LAW_LABELS: Record<Law, string> = {
  exponential: 'Exponential',
  linear: 'Linear',
  'power-law': 'Power law',
}

export function rateLabel(law: Law): string {
  return law === 'power-law' ? 'Exponent' : 'Rate per unit t'
}

export function fitOf(
  chart: Chart,
  law: Law,
  { point, t }: Plotted,
  series: Series,
): Fit | NoFit | undefined {
  const [quantity] = chart.quantities
  const window = windowOf(chart)
  return remembered(series, 'fit', [law, quantity, window.from, window.to], () =>
    fitSeries(point, t, series, { law, quantity, window }),
  )
}

function formula(law: Law, { quantity, baseline, prefactor, rate }: Fit): string {
  const signed = (value: number) => `${value < 0 ? '−' : '+'} ${printNumber(Math.abs(value), 3)}`
  const start = baseline === 0 ? printNumber(prefactor, 3) : `${printNumber(baseline)} ${signed(prefactor)}`
  const slope = printNumber(-rate, 3)
  const rest = { exponential: `exp(${slope} t)`, linear: `${signed(-rate)} t`, 'power-law': `t^(${slope})` }
  return `${QUANTITIES[quantity].symbol} = ${start} ${rest[law]}`
}

/** A simulation's rate without an error bar may be off by a tenth, so it gets few figures. */
export function printRate({ rate, error }: Fit, series: Series): string {
  return series.ensemble && error === undefined ? `≈ ${printNumber(rate, 2)}` : printMeasured(rate, error)
}

export const printWindow = ({ window }: Fit): string =>
  `${printNumber(window.from)} to ${printNumber(window.to)}`

const CHOSEN_WINDOW =
  'The window was narrowed to where the curve stands clear of noise and numerical error, and follows the law best. Set its ends to override that.'

/** A fit to the first quantity of each method, as curves and beside the rate that theory predicts. */
export function timeFits(
  chart: Chart,
  families: (Plotted & { variant: Variant })[],
): { marks: Mark[]; tables: Table[]; notes: string[]; remarks: string[] } {
  const law = chart.fit
  if (!law) return { marks: [], tables: [], notes: [], remarks: [] }
  const marks: Mark[] = []
  const rows: string[][] = []
  const notes: string[] = []
  const remarks: string[] = []
  for (const family of families) {
    for (const series of family.series.filter(({ method }) => !chart.hidden?.includes(method))) {
      const fit = fitOf(chart, law, family, series)
      const label = curveLabel(series.method, family.variant)
      if (!hasRate(fit)) {
        if (!fit) continue
        rows.push([label, 'none', '', '', ''])
        remarks.push(`${label} has no rate: ${fit.reason}`)
        continue
      }
      const t = smoothTimes(chart, family, fit.window.from, fit.window.to)
      const look = {
        name: {
          key: `${series.method} fit`,
          label: `Fit to ${curveLabel(series.method, {}).toLowerCase()}`,
        },
        variant: families.length > 1 ? family.variant.name : undefined,
        style: { ...METHODS[series.method].style, shade: 0.65, width: 1 },
        guide: true,
      }
      marks.push({ kind: 'line', ...look, x: onTimeAxis(chart, family, t), y: t.map(fit.at) })
      // A good fit is hidden by its curve, so upright lines show where a chosen window begins and ends.
      const ends = [fit.window.from, fit.window.to].filter(
        (time) => time > family.t[1] && time < family.point.end,
      )
      if (fit.narrowed && families.length === 1 && ends.length > 0) {
        const at = ends.map((time) => time * timeFactor(chart, family))
        marks.push({ kind: 'rules', ...look, axis: 'x', at })
      }
      const { predicted } = fit
      rows.push([
        label,
        `${printRate(fit, series)}${fit.warning ? ' (doubtful)' : ''}`,
        predicted ? `${printNumber(predicted.rate, 3)} (${LAWS[predicted.law].label})` : 'none',
        formula(law, fit),
        printWindow(fit),
      ])
      if (fit.warning) remarks.push(`${label}: ${fit.warning}`)
      if (series.ensemble) notes.push(fit.note)
      if (fit.narrowed) notes.push(CHOSEN_WINDOW)
    }
  }
  const columns = [rateLabel(law), 'Predicted', 'Curve', 'Window in t']
  return {
    marks,
    tables: [{ caption: `${LAW_LABELS[law]} fit`, columns, rows }],
    notes,
    remarks,
  }
}
