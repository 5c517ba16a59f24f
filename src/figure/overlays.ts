import { CLOSED_FORMS } from '../engine/analysis/closed-forms'
import { OVERLAY_NAMES, type Chart, type OverlayName } from '../engine/experiment/charts'
import { OBSERVABLES, type ObservableName } from '../engine/model/observables'
import type { Mark, Name } from './figure'
import { onTimeAxis, smoothTimes, timeFactor } from './quantities'
import type { Plotted, Scene } from './scene'
import { lawStyle } from './style'

const symbols = (quantities: ObservableName[]) =>
  quantities.map((name) => OBSERVABLES[name].symbol).join(', ')

function suits(name: OverlayName, chart: Chart): boolean {
  if (chart.view === 'profile') return name === 'zero-temperature'
  return chart.quantities.some((quantity) => CLOSED_FORMS[name].quantities.includes(quantity))
}

/** The closed forms that describe what a chart shows, and any others that it has switched on. */
export function overlayChoices(chart: Chart): { value: OverlayName; label: string; help: string }[] {
  return OVERLAY_NAMES.filter((name) => suits(name, chart) || chart.overlays?.includes(name)).map((name) => {
    const { label, range, quantities } = CLOSED_FORMS[name]
    return { value: name, label, help: `For ${symbols(quantities)}. It holds ${range}.` }
  })
}

export function overlayName(key: OverlayName): Name {
  return { key, label: CLOSED_FORMS[key].label }
}

/** Says where a closed form holds, and whether it is used outside that range. */
export function rangeNotes(name: OverlayName, plotted: Plotted[]): string[] {
  const { label, range, applies } = CLOSED_FORMS[name]
  const inside = plotted.every(({ point }) => applies(point))
  return [inside ? `${label} holds ${range}.` : `${label} is outside its range here: it holds ${range}.`]
}

function overlayMarks(
  chart: Chart,
  one: Plotted,
  name: OverlayName,
  quantity: ObservableName,
  order: number,
): Mark[] {
  const form = CLOSED_FORMS[name]
  const look = { name: overlayName(name), style: lawStyle(order), guide: true }
  // A law with no prefactor is laid on a curve without noise, if there is one.
  const curves = one.series.filter(({ columns }) => columns.amplitude)
  const amplitude = (curves.find(({ ensemble }) => !ensemble) ?? curves.at(0))?.columns.amplitude
  const shape = form.shape(one.point, quantity, amplitude && { t: one.t, amplitude })
  if ('time' in shape)
    return [{ ...look, kind: 'rules', axis: 'x', at: [shape.time * timeFactor(chart, one)] }]
  const t = smoothTimes(chart, one, 0, one.point.end)
  const [x, y] = [onTimeAxis(chart, one, t), t.map(shape.at)]
  const curvesOf = shape.mirrored ? [y, y.map((value) => (value === 0 ? NaN : -value))] : [y]
  return curvesOf.map((values) => ({ ...look, kind: 'line', x, y: values }))
}

/** The closed forms of a chart against time. */
export function timeOverlays({ chart, plotted }: Scene): { marks: Mark[]; notes: string[] } {
  const names = [...new Set(chart.overlays)].filter((name) => suits(name, chart))
  const marks = names.flatMap((name, order) => {
    const quantities = chart.quantities.filter((quantity) => CLOSED_FORMS[name].quantities.includes(quantity))
    return plotted.flatMap((one) =>
      quantities.flatMap((quantity) => overlayMarks(chart, one, name, quantity, order)),
    )
  })
  return { marks, notes: names.flatMap((name) => rangeNotes(name, plotted)) }
}
