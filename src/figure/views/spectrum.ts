import {
  CLOSED_FORM_METHOD,
  predictedAutocorrelation,
  predictedDensity,
  predictedPeak,
} from '../../engine/measure/spectrum/closed-form'
import { spectrum as measurement, type FoundSpectrum } from '../../engine/measure/spectrum/index'
import { autocorrelationOf, smoothedSpectrumOf } from '../../engine/measure/spectrum/spectrum'
import { SIMULATION } from '../../engine/model/methods'
import { printMeasured } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import type { Line } from '../figure'
import { methodLook, simulatedFindings, type Drawing, type Scene, type View } from '../scene'

interface Curves {
  measured: Pick<Line, 'x' | 'y' | 'error'>
  predicted?: Pick<Line, 'x' | 'y'>
  note?: string
}

function finding({ numbers: { frequency, quality } }: FoundSpectrum): string | undefined {
  if (Number.isNaN(frequency.value)) return undefined
  const sharpness = Number.isNaN(quality.value) ? '' : `, Q = ${printMeasured(quality.value, quality.error)}`
  return `peak at ω = ${printMeasured(frequency.value, frequency.error)}${sharpness}`
}

function drawn(
  scene: Scene,
  curvesOf: (found: FoundSpectrum) => Curves | undefined,
): Omit<Drawing, 'x' | 'y'> {
  const { chart } = scene
  const all = simulatedFindings(measurement, scene).flatMap(({ found, variant }) => {
    const curves = remembered(found, chart.view, [], () => curvesOf(found))
    return curves ? [{ ...curves, variant, found }] : []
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
  return { marks: [...measured, ...predicted], notes: all.flatMap(({ note }) => note ?? []) }
}

function densities({ totals, rest }: FoundSpectrum): Curves | undefined {
  const found = smoothedSpectrumOf(totals)
  if (!found) return undefined
  const { omega, density, sem, errorNote } = found
  // The closed form's peak may be far narrower than a bin.
  const { frequency = NaN, quality = NaN } = rest ? predictedPeak(rest) : {}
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
