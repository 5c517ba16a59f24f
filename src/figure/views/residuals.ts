import { distance, residuals as differences } from '../../engine/measure/distance/index'
import { findingsOf } from '../../engine/measure/measurement'
import { referenceOf } from '../../engine/measure/series'
import { METHODS } from '../../engine/model/methods'
import { difference, QUANTITIES, type Curves } from '../../engine/model/observables'
import { remembered } from '../../engine/remembered'
import type { Series } from '../../engine/result'
import { envelopeName, envelopeWords, isSparse, steadyBand, unaliased, zeros } from '../aliasing'
import type { Line } from '../figure'
import { bandOf, onTimeAxis, timeAxis } from '../quantities'
import { eachPoint, methodLook, type Plotted, type Scene, type View } from '../scene'
import { timeLine, validityRemarks } from '../time-lines'

/** The difference of two oscillations is one too, about the difference of their centres. */
function unaliasedResidual({ chart }: Scene, one: Plotted, series: Series, reference: Series) {
  if (!isSparse(one)) return undefined
  const curves = remembered(series, 'differences', [reference], (): Curves => {
    const [x, v, c1] = (['x', 'v', 'c1'] as const).map((name) => {
      const [own, other] = [series.columns[name], reference.columns[name]]
      return own && other && difference(own, other)
    })
    // The force is the same for both, and cancels.
    return { x, v, c1, force: undefined, v_sem: series.columns.v_sem ?? reference.columns.v_sem }
  })
  const instead = unaliased(chart, one, curves, chart.quantities[0])
  const centre = instead?.y
  if (!centre || !chart.log_y) return instead
  return { ...instead, y: remembered(centre, 'size', [], () => centre.map(Math.abs)) }
}

export const residuals: View = {
  label: 'Residuals',
  options: () => ['quantities', 'time_axis', 'reference', 'bands'],
  draw(scene) {
    const { chart } = scene
    const [quantity] = chart.quantities
    const marks: Line[] = []
    const references = new Set<string>()
    let compared = false
    for (const family of eachPoint(scene.plotted)) {
      const reference = referenceOf(chart, family)
      const others = family.series.filter((series) => series !== reference)
      if (!reference || others.length === 0) continue
      references.add(METHODS[reference.method].label.toLowerCase())
      // The reference lies along zero, and its errors show which residuals are only its noise.
      const zero: Line = {
        kind: 'line',
        ...methodLook(reference.method, family.variant),
        x: onTimeAxis(chart, family, family.t),
        y: zeros(family.t),
        error: bandOf(reference, quantity, chart.bands),
      }
      marks.push(zero)
      for (const series of others) {
        const size = remembered(series, 'residuals', [reference, quantity, chart.log_y], () => {
          const y = differences(series, reference, quantity)
          return chart.log_y ? y?.map(Math.abs) : y
        })
        if (!size || !findingsOf(distance, family, series, chart)) continue
        const instead = unaliasedResidual(scene, family, series, reference)
        if (instead?.radius) {
          Object.assign(instead, steadyBand(chart, series.columns, quantity))
          Object.assign(zero, steadyBand(chart, reference.columns, quantity))
        }
        compared = true
        marks.push(timeLine(chart, family, series, quantity, { y: size, ...instead }))
      }
    }
    const from = references.size === 1 ? [...references][0] : 'reference'
    const { symbol } = QUANTITIES[quantity]
    const label = symbol.includes(' ') ? `Δ(${symbol})` : `Δ${symbol}`
    const aliasing = envelopeWords(scene.plotted, marks, `${envelopeName(quantity)} of the difference`)
    return {
      x: timeAxis(chart, scene.plotted),
      y: { label: `${chart.log_y ? `|${label}|` : label} from ${from}` },
      marks: compared ? marks : [],
      notes: aliasing.notes,
      remarks: [...aliasing.remarks, ...validityRemarks(chart, scene.plotted)],
    }
  },
}
