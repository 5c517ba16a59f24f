import { OVERLAY_NAMES, type Chart, type OverlayName } from '../engine/experiment/charts'
import { IN_LABELS } from '../engine/experiment/words'
import { CLOSED_FORMS, describes } from '../engine/laws/closed-forms'
import { LAWS, termsOf } from '../engine/laws/laws'
import { isObservable, OBSERVABLES, type ObservableName } from '../engine/model/observables'
import type { Mark, Name } from './figure'
import { outsideItsRange } from './looks'
import { onTimeAxis, smoothTimes, timeFactor } from './quantities'
import type { Plotted, Scene } from './scene'
import { lawStyle } from './style'

const symbols = (quantities: ObservableName[]) =>
  quantities.map((name) => OBSERVABLES[name].symbol).join(', ')

function suits(name: OverlayName, chart: Chart): boolean {
  if (chart.view === 'profile') return name === 'zero-temperature'
  return chart.quantities
    .filter(isObservable)
    .some((quantity) => CLOSED_FORMS[name].quantities.includes(quantity))
}

/** The closed forms that describe what a chart shows, and any others that it has switched on. */
export function overlayChoices(chart: Chart): { value: OverlayName; label: string; help: string }[] {
  return OVERLAY_NAMES.filter((name) => suits(name, chart) || chart.overlays?.includes(name)).map((name) => {
    const { range, quantities } = CLOSED_FORMS[name]
    return { value: name, label: LAWS[name].label, help: `For ${symbols(quantities)}. It holds ${range}.` }
  })
}

export function overlayName(key: OverlayName): Name {
  return { key, label: LAWS[key].label }
}

/** Says where a closed form holds, and whether it is used outside that range. */
export function rangeNotes(name: OverlayName, plotted: Plotted[]): string[] {
  const [{ label, allows }, { range, applies }] = [LAWS[name], CLOSED_FORMS[name]]
  const drawn = plotted.filter(({ point }) => describes(name, point))
  const inside = drawn.every(({ point }) => applies(point))
  const where = inside ? `${label} holds ${range}.` : `${label} is outside its range here: it holds ${range}.`
  if (drawn.length === plotted.length) return [where]
  const terms = new Set(
    plotted.flatMap(({ point }) => termsOf(point)).filter((term) => !allows.includes(term)),
  )
  const absent =
    terms.size > 0
      ? `${label} is not drawn where ${[...terms].map(IN_LABELS.parameter).join(' or ')} is set, since it does not hold there.`
      : `${label} is not drawn where it does not hold. It holds ${range}.`
  return drawn.length > 0 ? [where, absent] : [absent]
}

function overlayMarks(
  chart: Chart,
  one: Plotted,
  name: OverlayName,
  quantity: ObservableName,
  order: number,
): Mark[] {
  if (!describes(name, one.point)) return []
  const form = CLOSED_FORMS[name]
  const look = { name: overlayName(name), style: lawStyle(order), guide: true }
  // A law with no prefactor is laid on a curve without noise, if there is one.
  const curves = one.series.filter(({ columns }) => columns.amplitude)
  const amplitude = (curves.find(({ ensemble }) => !ensemble) ?? curves.at(0))?.columns.amplitude
  const shape = form.shape(one.point, quantity, amplitude && { t: one.t, amplitude })
  if ('time' in shape)
    return [{ ...look, kind: 'rules', axis: 'x', at: [shape.time * timeFactor(chart, one)] }]
  const t = smoothTimes(chart, one, 0, one.point.end)
  const x = onTimeAxis(chart, one, t)
  const [least, most] = form.amplitudes?.(one.point) ?? [-Infinity, Infinity]
  const cut = (value: number) => (form.applies(one.point) && (value < least || value > most) ? NaN : value)
  const branches = (shape.branches ?? [shape.at]).map((at) => t.map(at).map(cut))
  if (shape.mirrored) branches.push(branches[0].map((value) => (value === 0 ? NaN : -value)))
  return branches.map((y) => ({ ...look, kind: 'line', x, y }))
}

/** The closed forms of a chart against time. */
export function timeOverlays({ chart, plotted }: Scene): { marks: Mark[]; notes: string[] } {
  const names = [...new Set(chart.overlays)].filter((name) => suits(name, chart))
  const marks = names.flatMap((name, order) => {
    const quantities = chart.quantities
      .filter(isObservable)
      .filter((quantity) => CLOSED_FORMS[name].quantities.includes(quantity))
    return plotted.flatMap((one) =>
      quantities
        .flatMap((quantity) => overlayMarks(chart, one, name, quantity, order))
        .map((mark) => (CLOSED_FORMS[name].applies(one.point) ? mark : outsideItsRange(mark))),
    )
  })
  return { marks, notes: names.flatMap((name) => rangeNotes(name, plotted)) }
}
