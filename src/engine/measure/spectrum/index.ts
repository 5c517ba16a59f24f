// The power spectrum of x, its autocorrelation, and the resonance in them.
import type { Point } from '../../experiment/point'
import { listRounded } from '../../format'
import { SIMULATION } from '../../model/methods'
import {
  predictedAt,
  rowsOf,
  type Findings,
  type Measurement,
  type Reading,
  type Subject,
} from '../measurement'
import { partsOf } from '../statistics/scatter'
import { runLonger } from '../warning'
import {
  CLOSED_FORM_METHOD,
  predictedAutocorrelation,
  predictedDensity,
  predictedPeak,
  restOf,
  type Rest,
} from './closed-form'
import type { SpectrumTotals } from './gatherer'
import type { Peak } from './peak'
import {
  autocorrelationOf,
  resonanceOf,
  segmentOf,
  SEGMENTS,
  spectrumOf,
  type Autocorrelation,
  type Spectrum,
} from './spectrum'
import { spectrumWarnings } from './warnings'

export interface FoundSpectrum extends Findings {
  numbers: Record<keyof Peak, Reading>
  totals: SpectrumTotals
  /** What the closed form is for. */
  rest?: Rest
  reason?: string
}

function find({ point, series: { ensemble, columns } }: Subject): FoundSpectrum | undefined {
  const totals = ensemble?.spectrum
  const resonance =
    totals && resonanceOf(totals, point.drive_amplitude === 0 ? undefined : point.drive_frequency)
  if (!resonance) return undefined
  const finalX = columns.x?.at(-1)
  const [frequency, quality] = (['frequency', 'quality'] as const).map((part): Reading => {
    function at(where: Point): number {
      const rest = restOf(where, finalX)
      return rest ? predictedPeak(rest)[part] : NaN
    }
    const instead = Number.isNaN(resonance[part].value) ? 'none' : undefined
    return { ...resonance[part], instead, predictions: [{ law: 'susceptibility', at }] }
  })
  const [rest, { reason }] = [restOf(point, finalX), resonance]
  const warnings = spectrumWarnings(point, totals, resonance, rest)
  // Any other warning has the cause, and its remedy.
  if (reason && warnings.every(({ ofLaw }) => ofLaw))
    warnings.push({ kind: 'no-peak', cause: reason, remedy: runLonger(point) })
  const notes =
    point.drive_amplitude === 0
      ? []
      : ['The drive’s lines are left out of the peak’s fit, and the closed form lacks them.']
  return {
    numbers: { frequency, quality },
    warnings,
    notes,
    parts: partsOf(totals, SEGMENTS).rows.length,
    totals,
    rest,
    reason,
  }
}

export const spectrum: Measurement<FoundSpectrum> = {
  numbers: {
    quality: { label: 'Quality factor', views: ['quality-factor', 'spectrum', 'autocorrelation'] },
    frequency: {
      label: 'Frequency of the spectrum’s peak',
      views: ['peak-frequency', 'spectrum', 'autocorrelation'],
    },
  },
  settings: [],
  askedBy: ['spectrumFrom'],
  simulated: true,
  needs: 'a simulation that gathers the spectrum, over two segments or more',
  find,
  tables: {
    spectrum: {
      help: 'the power spectrum of x, and its closed form; over ω > 0 it integrates to the variance',
      header: ['method', 'omega', 'density', 'density_sem'],
      *rows({ totals, rest }) {
        const { omega, density, sem } = spectrumOf(totals) as Spectrum
        yield* rowsOf(SIMULATION, omega, density, sem)
        if (rest)
          for (const at of omega) yield [CLOSED_FORM_METHOD, at, predictedDensity(rest, at), undefined]
      },
    },
    autocorrelation: {
      help: 'the autocorrelation of x, which starts at the variance, and its closed form',
      header: ['method', 'lag', 'autocorrelation', 'autocorrelation_sem'],
      *rows({ totals, rest }) {
        const { lag, value, sem } = autocorrelationOf(totals) as Autocorrelation
        yield* rowsOf(SIMULATION, lag, value, sem)
        const predicted = rest && predictedAutocorrelation(rest, totals.interval, lag.length)
        if (predicted) yield* rowsOf(CLOSED_FORM_METHOD, lag, predicted, undefined)
      },
    },
    peaks: {
      help: 'the frequency and quality factor of the spectrum’s peak, beside those of the closed form',
      header: [
        'frequency',
        'frequency_sem',
        'quality',
        'quality_sem',
        'predicted_frequency',
        'predicted_quality',
        'note',
      ],
      brief: true,
      rows({ numbers: { frequency, quality }, reason }, { point }) {
        const predicted = [frequency, quality].map((reading) => predictedAt(point, reading))
        return [[frequency.value, frequency.error, quality.value, quality.error, ...predicted, reason]]
      },
    },
  },
  sentence(computed) {
    const spectra = computed.flatMap(({ series }) => series.ensemble?.spectrum ?? [])
    if (spectra.length === 0) return undefined
    const of = (value: (totals: SpectrumTotals) => number) => listRounded(spectra.map(value))
    return `The power spectrum of x, about each trajectory’s own mean, was estimated by Welch’s method from t = ${of(({ from }) => from)} on, with x read at intervals of ${of(({ interval }) => interval)}, in half-overlapping segments of duration ${of(segmentOf)} under a Hann window.`
  },
}
