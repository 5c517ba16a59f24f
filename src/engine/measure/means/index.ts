// A quantity's last value, and its mean over a window.
import type { Chart } from '../../experiment/charts'
import { valueRange } from '../../experiment/schedule'
import {
  isFluctuation,
  isObservable,
  OBSERVABLES,
  QUANTITIES,
  wallsOf,
  type ObservableName,
} from '../../model/observables'
import { besideExact } from '../fluctuations/index'
import { seriesFor } from '../fluctuations/spreads'
import { beyondTheory, NOTHING, type Findings, type Measurement, type Subject } from '../measurement'
import { blocksIn, type Average, type Blocks } from '../periods/blocks'
import {
  averagingWindow,
  errorsOf,
  holdsUntil,
  meanOf,
  printWindow,
  samplesWithin,
  valuesOf,
  type Window,
} from '../series'
import { measure } from '../statistics/jackknife'
import { aliasedSwing, timeAverage, tooFewSamples, unevenPhases } from '../statistics/time-average'
import { warningsAmong } from '../warning'

const symbolOf = ({ quantities }: Chart) => QUANTITIES[quantities[0]].symbol

export const finals: Measurement = {
  numbers: {
    final: {
      label: 'Last value',
      title: (chart) => `Final ${symbolOf(chart)}`,
      name: ({ quantities }) => `final_${quantities[0]}`,
    },
  },
  settings: ['quantities'],
  needs: 'a method that gives the quantity',
  find({ point, series: stored, chart }) {
    const [quantity] = chart.quantities
    const [series] = seriesFor([quantity], point, [stored])
    const [value = NaN, error] = [valuesOf(series, quantity), errorsOf(series, quantity)].map((all) =>
      all?.at(-1),
    )
    const final = { value, error: Number.isNaN(error) ? undefined : error }
    if (!isFluctuation(quantity))
      return {
        numbers: { final },
        warnings: warningsAmong(!Number.isNaN(value) && beyondTheory(series, point.end)),
      }
    const { reading, warnings } = besideExact(
      point,
      series,
      quantity,
      holdsUntil(series) < point.end ? NOTHING : final,
    )
    return { numbers: { final: reading }, warnings }
  },
  tables: {},
}

/** The quantities whose means over a drive's periods are gathered. */
const GATHERED_MEANS: Partial<Record<ObservableName, (average: Average, blocks: Blocks) => number>> = {
  x: (average, { first, end }) => average('x', first, end),
  c1: (average, { first, end }) => average('c1', first, end),
  walls: (average, { first, end }) => wallsOf(average('c1', first, end)),
  offset: (average, { first, end }) => average('x', first, end) - average('c1', first, end),
  v(average, { first, end, edges }) {
    const lastX = average('firstX', end - 1, end) + average('changeOfX', end - 1, end)
    return (lastX - average('firstX', first, first + 1)) / (edges[end] - edges[first])
  },
}

/** The samples may put a mean off by this share of the quantity's size, or else by its error, unremarked. */
const SAMPLING_TOLERANCE = 1e-3

function sampledMean({ point, t, series }: Subject, quantity: ObservableName, window: Window): Findings {
  const whole = { from: 0, to: point.end }
  const mean = measure(point, t, series, quantity, whole, (times, values) =>
    timeAverage(times, values, window),
  )
  const values = valuesOf(series, quantity)
  if (!values || Number.isNaN(mean.value)) return { numbers: { mean }, warnings: [] }
  const within = (all?: Float64Array) => all?.subarray(...samplesWithin(t, window)) ?? new Float64Array()
  const size = within(values).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 1e-9)
  // Without a jackknife, the noise of a simulation's mean is at most that of one sample.
  const noise = mean.error ?? (series.ensemble ? meanOf(within(errorsOf(series, quantity))) : 0)
  // Noise gives both measures below a size of about its own, so they must be several times that.
  const matters = (bias: number) => bias > Math.max(4 * noise, 3 * SAMPLING_TOLERANCE * size)
  const { oscillates, restPower } = OBSERVABLES[quantity]
  const ripple = Math.min(1, (2 * point.delta) / valueRange(point.theta).lowest)
  const swing = oscillates || quantity === 'x' ? 1 : restPower || quantity === 'walls' ? ripple : 0
  const warnings = warningsAmong(
    unevenPhases(point, t, window),
    matters(swing * aliasedSwing(point, t, series.columns, window)) &&
      tooFewSamples(point, 'the oscillation'),
    matters(Math.abs(timeAverage(t, values, window, 2) - mean.value)) &&
      tooFewSamples(point, 'the changes in the window'),
  )
  return { numbers: { mean }, warnings: warnings.slice(0, 1) }
}

export const means: Measurement = {
  numbers: {
    mean: {
      label: 'Mean over the window',
      title: (chart) => `Time average of ${symbolOf(chart)}`,
      name: ({ quantities }) => `mean_${quantities[0]}`,
    },
  },
  settings: ['quantities', 'fit_from', 'fit_to'],
  covers: isObservable,
  needs: 'a method that gives the quantity',
  find(subject) {
    const { point, series, chart } = subject
    const quantity = chart.quantities[0] as ObservableName
    const asked = averagingWindow(point, chart)
    // Under a drive, a part of a period would add a part of its swing.
    const blocks = point.drive_amplitude === 0 ? undefined : blocksIn(series, asked)
    const window = blocks ? { from: blocks.edges[blocks.first], to: blocks.edges[blocks.end] } : asked
    const gathered = blocks && GATHERED_MEANS[quantity]
    const found = gathered
      ? { numbers: { mean: blocks.measure((average) => gathered(average, blocks)) }, warnings: [] }
      : sampledMean(subject, quantity, window)
    const warnings = warningsAmong(...found.warnings, beyondTheory(series, window.to))
    return { ...found, warnings, details: { 'Window in t': printWindow(window) } }
  },
  tables: {
    summary: {
      help: 'the last value, and the mean over the window, at each sweep point; for a spread or Binder’s cumulant, the exact ring’s too',
      header: ['method', 'quantity', 'final', 'final_sem', 'mean', 'mean_sem', 'exact', 'exact_in_well'],
      numbers: ['final', 'mean'],
      eachQuantity: true,
      rows({ numbers: { final = NOTHING, mean = NOTHING } }, { point, series, chart }) {
        const exact = [false, true].map((well) =>
          mean.predictions?.find(({ inWell = false }) => inWell === well)?.at(point),
        )
        return [
          [series.method, chart.quantities[0], final.value, final.error, mean.value, mean.error, ...exact],
        ]
      },
    },
  },
}
