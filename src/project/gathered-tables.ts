// The tables of the spectrum and of the switches.
import type { Point } from '../engine/experiment/point'
import { simulationOf } from '../engine/measure/series'
import {
  CLOSED_FORM_METHOD,
  predictedAutocorrelation,
  predictedDensity,
  predictedPeak,
  restOfSeries,
} from '../engine/measure/spectrum/closed-form'
import { autocorrelationOf, resonanceOf, spectrumOf } from '../engine/measure/spectrum/spectrum'
import { closedFormCaveat } from '../engine/measure/spectrum/warnings'
import {
  lawCaveat,
  predictedSwitchingRate,
  residenceOf,
  switchingOf,
} from '../engine/measure/switching/index'
import { SIMULATION } from '../engine/model/methods'
import type { PointResult, Series } from '../engine/result'
import type { Table } from './tables'

function spectrumIn(point: Point, result: PointResult) {
  const series = simulationOf(result)
  const totals = series?.ensemble?.spectrum
  return totals && { totals, rest: restOfSeries(point, series) }
}

const OF_SPECTRUM = {
  needs: 'a simulation with spectrum.from, which has been through two segments',
  caveat(series: Series, point: Point) {
    const rest = series.ensemble?.spectrum && restOfSeries(point, series)
    return rest && closedFormCaveat(rest)
  },
}

export const GATHERED_TABLES = {
  spectrum: {
    help: 'the power spectrum of x, and its closed form; over ω > 0 it integrates to the variance',
    header: ['method', 'omega', 'density', 'density_sem'],
    ...OF_SPECTRUM,
    *rows(point, result) {
      const { totals, rest } = spectrumIn(point, result) ?? {}
      const { omega = [], density = [], sem = [] } = (totals && spectrumOf(totals)) ?? {}
      for (let i = 0; i < omega.length; i++) yield [SIMULATION, omega[i], density[i], sem[i]]
      if (rest) for (const at of omega) yield [CLOSED_FORM_METHOD, at, predictedDensity(rest, at), undefined]
    },
  },
  autocorrelation: {
    help: 'the autocorrelation of x, which starts at the variance, and its closed form',
    header: ['method', 'lag', 'autocorrelation', 'autocorrelation_sem'],
    ...OF_SPECTRUM,
    *rows(point, result) {
      const { totals, rest } = spectrumIn(point, result) ?? {}
      const found = totals && autocorrelationOf(totals)
      if (!found) return
      const { lag, value, sem } = found
      for (let i = 0; i < lag.length; i++) yield [SIMULATION, lag[i], value[i], sem[i]]
      const predicted = (rest && predictedAutocorrelation(rest, totals.interval, lag.length)) ?? []
      for (let i = 0; i < predicted.length; i++) yield [CLOSED_FORM_METHOD, lag[i], predicted[i], undefined]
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
    ...OF_SPECTRUM,
    *rows(point, result) {
      const { totals, rest } = spectrumIn(point, result) ?? {}
      const found = totals && resonanceOf(totals)
      if (!found) return
      const [{ frequency, quality, reason }, predicted] = [found, rest && predictedPeak(rest)]
      yield [
        frequency.value,
        frequency.error,
        quality.value,
        quality.error,
        predicted?.frequency,
        predicted?.quality,
        reason,
      ]
    },
  },
  switching: {
    help: 'the switches between the wells and their rate, beside the Eyring–Kramers law; with none, a 95% upper bound',
    header: ['switches', 'time', 'rate', 'rate_sem', 'predicted_rate', 'rate_upper_bound'],
    needs: 'a simulation with switching.threshold',
    caveat: ({ ensemble }, point) => ensemble?.switching && lawCaveat(point),
    *rows(point, result) {
      const totals = simulationOf(result)?.ensemble?.switching
      if (!totals) return
      const { switches, time, rate, sem, upperBound } = switchingOf(totals)
      yield [switches, time, rate, sem, predictedSwitchingRate(point), upperBound]
    },
  },
  residence: {
    help: 'the distribution of the time from one switch to the next, and the share of stays that outlast each bin',
    header: ['t_from', 't_to', 'count', 'density', 'density_sem', 'survival', 'survival_sem'],
    needs: 'a simulation with switching.threshold, in which a trajectory has switched twice',
    *rows(_, result) {
      const totals = simulationOf(result)?.ensemble?.switching
      const found = totals && residenceOf(totals)
      if (!found) return
      const { from, to, count, density, densitySem, survival, survivalSem } = found
      for (let i = 0; i < from.length; i++) {
        yield [from, to, count, density, densitySem, survival, survivalSem].map((column) => column[i])
      }
    },
  },
} satisfies Record<string, Table>
