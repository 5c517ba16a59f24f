import {
  CLOSED_FORM_METHOD,
  predictedAutocorrelation,
  predictedDensity,
} from '../../engine/measure/spectrum/closed-form'
import { autocorrelationOf, smoothedSpectrumOf } from '../../engine/measure/spectrum/spectrum'
import { SIMULATION } from '../../engine/model/methods'
import { printMeasured } from '../../engine/print'
import type { Line } from '../figure'
import { needSpectrum, peakTable, spectrumAt, warningsOver, type FoundSpectrum } from '../gathered'
import { remembered } from '../remembered'
import { eachPoint, methodLook, type Drawing, type Scene, type View } from '../scene'

interface Curves {
  measured: Pick<Line, 'x' | 'y' | 'error'>
  predicted?: Pick<Line, 'x' | 'y'>
  note?: string
}

function finding({ resonance: { frequency, quality } }: FoundSpectrum): string | undefined {
  if (Number.isNaN(frequency.value)) return undefined
  const sharpness = Number.isNaN(quality.value) ? '' : `, Q = ${printMeasured(quality.value, quality.error)}`
  return `peak at ω = ${printMeasured(frequency.value, frequency.error)}${sharpness}`
}

function drawn(
  { chart, plotted, experiment }: Scene,
  curvesOf: (found: FoundSpectrum) => Curves | undefined,
): Omit<Drawing, 'x' | 'y'> {
  const all = eachPoint(plotted).flatMap((one) => {
    const found = spectrumAt(one)
    const curves = found && remembered(found, chart.view, [], () => curvesOf(found))
    return curves ? [{ ...curves, variant: one.variant, found }] : []
  })
  const measured = all.map(({ measured, variant, found }): Line => ({
    kind: 'line',
    ...methodLook(SIMULATION, variant),
    ...measured,
    error: chart.bands === 'none' ? undefined : measured.error,
    finding: finding(found),
  }))
  const predicted = all.flatMap(({ predicted, variant }): Line[] =>
    predicted
      ? [{ kind: 'line', ...methodLook(CLOSED_FORM_METHOD, variant), ...predicted, guide: true }]
      : [],
  )
  return {
    marks: [...measured, ...predicted],
    tables: [peakTable(plotted)],
    notes: all.flatMap(({ note }) => note ?? []),
    remarks: warningsOver(plotted, spectrumAt),
    missing: needSpectrum(experiment),
  }
}

function densities({ totals, rest, predicted }: FoundSpectrum): Curves | undefined {
  const found = smoothedSpectrumOf(totals)
  if (!found) return undefined
  const { omega, density, sem, errorNote } = found
  // The closed form's peak may be far narrower than a bin.
  const { frequency = NaN, quality = NaN } = predicted ?? {}
  const nearPeak = Array.from(
    { length: 121 },
    (_, i) => frequency * (1 + Math.sinh((i - 60) / 12) / (4 * quality)),
  )
  const x = Float64Array.from([
    ...omega,
    ...nearPeak.filter((at) => at > 0 && at < omega[omega.length - 1]),
  ]).sort()
  return {
    measured: { x: omega, y: density, error: sem },
    predicted: rest && { x, y: x.map((at) => predictedDensity(rest, at)) },
    note: `Away from the peaks, neighbouring frequencies are averaged. ${errorNote}`,
  }
}

function correlations({ totals, rest }: FoundSpectrum): Curves | undefined {
  const found = autocorrelationOf(totals)
  if (!found) return undefined
  const { lag, value, sem } = found
  const y = rest && predictedAutocorrelation(rest, totals.interval, lag.length)
  return {
    measured: { x: lag, y: value, error: sem },
    predicted: y && { x: lag, y },
    note: 'Each trajectory is measured from its own mean. Neighbouring lags share their errors.',
  }
}

export const spectrum: View = {
  label: 'Power spectrum',
  start: { log_x: true, log_y: true },
  options: () => [],
  draw: (scene) => ({ x: { label: 'ω' }, y: { label: 'Spectral density of x' }, ...drawn(scene, densities) }),
}

export const autocorrelation: View = {
  label: 'Autocorrelation',
  options: () => [],
  draw: (scene) => ({
    x: { label: 'Lag in t' },
    y: { label: 'Autocorrelation of x' },
    ...drawn(scene, correlations),
  }),
}
