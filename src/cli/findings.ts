// The numbers that a run ends with. To add one, write its function and list it in `findingsOf`.
import { chartsOf, newChart, type Chart } from '../engine/experiment/charts'
import type { Point } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import { isSet } from '../engine/experiment/sweep'
import { LAWS } from '../engine/laws/laws'
import { fitSeries, hasRate } from '../engine/measure/fits/fit'
import { DEFAULT_LAW, type Law } from '../engine/measure/fits/window'
import { loopArea } from '../engine/measure/hysteresis/index'
import { summarise } from '../engine/measure/means/summary'
import { responseOf } from '../engine/measure/response/index'
import { windowOf, type Measured } from '../engine/measure/series'
import { predictedPeak, restOfSeries } from '../engine/measure/spectrum/closed-form'
import type { Peak } from '../engine/measure/spectrum/peak'
import { resonanceOf } from '../engine/measure/spectrum/spectrum'
import { closedFormCaveat } from '../engine/measure/spectrum/warnings'
import { lawCaveat, predictedSwitchingRate, switchingOf } from '../engine/measure/switching/index'
import { freeEnergies, jarzynskiWarning } from '../engine/measure/work/jarzynski'
import { QUANTITIES, type QuantityName } from '../engine/model/observables'
import { printNumber } from '../engine/print'
import type { Series } from '../engine/result'

export interface Reading extends Measured {
  /** What a closed form gives, ready to print. */
  predicted?: string
  /** Why the value is missing, or should not be taken at face value. */
  warning?: string
}

/** One number for each method at a sweep point. */
export interface Finding {
  label: string
  read(point: Point, t: Float64Array, series: Series): Reading | undefined
}

const symbolOf = (quantity: QuantityName) => QUANTITIES[quantity].symbol

function finalValue(quantity: QuantityName): Finding {
  return {
    label: `Final ${symbolOf(quantity)}`,
    read: (point, t, series) => summarise('final', point, t, series, { quantity, window: {} }),
  }
}

function timeAverage(chart: Chart): Finding {
  const [[quantity], window] = [chart.quantities, windowOf(chart)]
  const { from, to } = window
  const span =
    (from ?? to) === undefined ? 'in the second half' : `from t = ${from ?? 'end/2'} to ${to ?? 'the end'}`
  return {
    label: `Mean ${symbolOf(quantity)} ${span}`,
    read: (point, t, series) => summarise('mean', point, t, series, { quantity, window }),
  }
}

function fittedRate(chart: Chart, law: Law): Finding {
  const [quantity] = chart.quantities
  return {
    label: `${law === 'power-law' ? 'Decay exponent' : `Decay rate (${law})`} of ${symbolOf(quantity)}`,
    read(point, t, series) {
      const fit = fitSeries(point, t, series, { law, quantity, window: windowOf(chart) })
      if (!hasRate(fit)) return fit && { value: NaN, warning: `No rate. ${fit.reason}` }
      const { rate, error, predicted, warning } = fit
      const named = predicted && `${printNumber(predicted.rate)} (${LAWS[predicted.law].label})`
      return { value: rate, error, predicted: named, warning }
    },
  }
}

function gain(chart: Chart): Finding {
  return {
    label: 'Gain at the drive’s frequency',
    read(point, t, series) {
      const found = responseOf(point, t, series, windowOf(chart))
      const predicted = found?.predicted && printNumber(found.predicted.gain)
      return found && { ...found.gain, predicted, warning: found.warning }
    },
  }
}

const ESCAPE_TIME: Finding = {
  label: 'Median escape time',
  read(point, t, series) {
    const found = summarise('escape', point, t, series, { quantity: 'c1', window: {} })
    const escaped = series.ensemble ? 'Too few trajectories escaped to give a median.' : 'It did not escape.'
    return { ...found, warning: Number.isNaN(found.value) && series.columns.c1 ? escaped : undefined }
  },
}

const LOOP_AREA: Finding = { label: 'Area of the last loop', read: loopArea }

const FREE_ENERGY: Finding = {
  label: 'ΔF by Jarzynski’s equality',
  read(point, _, { ensemble }) {
    const last = ensemble && freeEnergies(point, ensemble).at(-1)
    return last && { ...last, predicted: printNumber(last.exact), warning: jarzynskiWarning(point, [last]) }
  },
}

function peak(part: keyof Peak, label: string): Finding {
  return {
    label,
    read(point, _, series) {
      const found = series.ensemble?.spectrum && resonanceOf(series.ensemble.spectrum)
      if (!found) return undefined
      const rest = restOfSeries(point, series)
      const expected = rest ? predictedPeak(rest)[part] : NaN
      const range = rest && closedFormCaveat(rest) ? ' (for a much larger ring)' : ''
      const predicted = Number.isNaN(expected) ? undefined : printNumber(expected) + range
      return {
        ...found[part],
        predicted,
        warning: Number.isNaN(found[part].value) ? found.reason : undefined,
      }
    },
  }
}

const PEAK = [peak('quality', 'Quality factor'), peak('frequency', 'Frequency of the spectrum’s peak')]

const SWITCHING_RATE: Finding = {
  label: 'Switching rate',
  read(point, _, { ensemble }) {
    if (!ensemble?.switching) return undefined
    const { rate, sem, upperBound } = switchingOf(ensemble.switching)
    const law = predictedSwitchingRate(point)
    const range = lawCaveat(point) ? ', for a higher barrier' : ''
    const predicted = law === undefined ? undefined : `${printNumber(law, 3)} (Eyring–Kramers${range})`
    if (!upperBound) return { value: rate, error: sem, predicted }
    const warning = `No switch was seen, so the rate is below ${printNumber(upperBound, 2)} at 95% confidence.`
    return { value: NaN, predicted, warning }
  },
}

function askedFor(chart: Chart): Finding[] {
  const { view, summary, fit } = chart
  const summarised = view === 'summary' || view === 'bifurcation' ? summary : undefined
  if (fit || summarised === 'rate') return [fittedRate(chart, fit ?? DEFAULT_LAW)]
  if (summarised === 'mean') return [timeAverage(chart)]
  if (view === 'loop' || summarised === 'area') return [LOOP_AREA]
  if (view === 'response') return [gain(chart)]
  return view === 'free-energy' ? [FREE_ENERGY] : []
}

/** Those of the first chart, then x and C₁. A clamped x is no result. */
export function mainQuantities(experiment: Experiment): QuantityName[] {
  const all = new Set<QuantityName>([...chartsOf(experiment)[0].quantities, 'x', 'c1'])
  return [...all].filter((quantity) => quantity !== 'x' || !experiment.model.clamped).slice(0, 3)
}

/** What the experiment and its charts ask for, then the final values. A sweep shows only the first. */
export function findingsOf(experiment: Experiment): Finding[] {
  const all = [
    ...chartsOf(experiment).flatMap(askedFor),
    ...(isSet(experiment, 'spectrumFrom') ? PEAK : []),
    ...(isSet(experiment, 'switchThreshold') ? [SWITCHING_RATE] : []),
    ...(isSet(experiment, 'escapeThreshold') ? [ESCAPE_TIME] : []),
    ...(isSet(experiment, 'drive_amplitude') ? [gain(newChart())] : []),
    ...mainQuantities(experiment).map(finalValue),
  ]
  return all.filter((one, i) => all.findIndex(({ label }) => label === one.label) === i)
}
