import { referenceOf } from '../../engine/analysis/defaults'
import { distanceFrom, residuals as differences } from '../../engine/analysis/distance'
import { METHODS } from '../../engine/model/methods'
import { OBSERVABLES } from '../../engine/model/observables'
import type { Mark } from '../figure'
import { bandOf, onTimeAxis, timeAxis } from '../quantities'
import { remembered } from '../remembered'
import { curveLabel, eachPoint, methodLook, RUN_FIRST, type Scene, type View } from '../scene'
import { printNumber } from '../typeset'

function advice({ chart, experiment: { methods } }: Scene): string {
  if (methods.length < 2) return 'Residuals compare two methods. Add another to the methods, and run.'
  const absent = chart.reference && !methods.includes(chart.reference)
  return absent
    ? 'The reference is not among this experiment’s methods. Choose another under Options.'
    : RUN_FIRST
}

export const residuals: View = {
  label: 'Residuals',
  options: () => ['quantities', 'time_axis', 'reference', 'bands'],
  draw(scene) {
    const { chart } = scene
    const [quantity] = chart.quantities
    const marks: Mark[] = []
    const rows: string[][] = []
    const references = new Set<string>()
    for (const family of eachPoint(scene.plotted)) {
      const reference = referenceOf(chart, family)
      const others = family.series.filter((series) => series !== reference)
      if (!reference || others.length === 0) continue
      references.add(METHODS[reference.method].label.toLowerCase())
      const x = onTimeAxis(chart, family, family.t)
      // The reference lies along zero, and its band shows which residuals are only its noise.
      marks.push({
        kind: 'line',
        ...methodLook(reference.method, family.variant),
        x,
        y: remembered(family.t, 'zeros', [], () => new Float64Array(x.length)),
        error: bandOf(reference, quantity, chart.bands),
      })
      for (const series of others) {
        const { size, distance } = remembered(series, 'residuals', [reference, quantity, chart.log_y], () => {
          const y = differences(series, reference, quantity)
          return {
            size: chart.log_y ? y?.map(Math.abs) : y,
            distance: distanceFrom(series, reference, quantity),
          }
        })
        if (!size || !distance) continue
        const error = bandOf(series, quantity, chart.bands)
        marks.push({ kind: 'line', ...methodLook(series.method, family.variant), x, y: size, error })
        const { largest, sample, rms, inErrors } = distance
        const cells = [largest, x[sample], rms, inErrors?.largest, inErrors?.rms]
        rows.push([
          curveLabel(series.method, family.variant),
          ...cells.map((cell, i) => printNumber(cell ?? NaN, i === 1 ? 5 : 3)),
        ])
      }
    }
    const from = references.size === 1 ? [...references][0] : 'reference'
    const { symbol } = OBSERVABLES[quantity]
    const label = symbol.includes(' ') ? `Δ(${symbol})` : `Δ${symbol}`
    const columns = [
      'Largest',
      `at ${timeAxis(chart).label}`,
      'RMS',
      'Largest in standard errors',
      'RMS in standard errors',
    ]
    return {
      x: timeAxis(chart),
      y: { label: `${chart.log_y ? `|${label}|` : label} from ${from}` },
      marks: rows.length > 0 ? marks : [],
      tables: [{ caption: `Distance from ${from}`, columns, rows }],
      missing: advice(scene),
    }
  },
}
