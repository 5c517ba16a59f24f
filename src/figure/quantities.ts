import type { Chart } from '../engine/experiment/charts'
import { isLogSampled, sampleTime } from '../engine/experiment/samples'
import { forceCurve } from '../engine/laws/conditions'
import { errorsOf, valuesOf } from '../engine/measure/series'
import type { Curves, QuantityName } from '../engine/model/observables'
import { remembered } from '../engine/remembered'
import type { Series } from '../engine/result'
import type { Drawing, Plotted } from './scene'

export function curveOf(series: Series, quantity: QuantityName): Float64Array | undefined {
  return remembered(series, quantity, [], () => valuesOf(series, quantity))
}

/** The half-width of the band that a chart asks for, if the series has it. */
export function bandOf(
  series: Series,
  quantity: QuantityName,
  bands: Chart['bands'],
): Float64Array | undefined {
  const band =
    bands !== 'none' &&
    remembered(series, `${quantity} ${bands}`, [], () => errorsOf(series, quantity, bands))
  // A single trajectory has no error at any time.
  return band && remembered(band, 'known', [], () => band.some(Number.isFinite)) ? band : undefined
}

/** Curves with the force at their times, from which R is measured. A `force` of their own is kept. */
export function withForce({ point, t }: Plotted, curves: Curves): Curves {
  return { force: remembered(t, 'force', [point], () => forceCurve(point, t)), ...curves }
}

export function timeAxis(chart: Chart, plotted: Plotted[] = []): Drawing['x'] {
  const reachesZero = chart.x_range !== undefined && chart.x_range[0] <= 0
  const log = !reachesZero && plotted.some(({ point }) => isLogSampled(point))
  return { label: chart.time_axis === 'tau' ? 'τ' : 't', log }
}

/** Units of the chart's time axis in one unit of t. */
export function timeFactor(chart: Chart, { point }: Pick<Plotted, 'point'>): number {
  return chart.time_axis === 'tau' ? point.delta : 1
}

/** Times in t, on the chart's axis. */
export function onTimeAxis(chart: Chart, one: Pick<Plotted, 'point'>, t: Float64Array): Float64Array {
  const factor = timeFactor(chart, one)
  if (factor === 1) return t
  return remembered(t, 'slow', [factor], () => {
    const slow = t.slice()
    for (let i = 0; i < slow.length; i++) slow[i] *= factor
    return slow
  })
}

export const evenlyInLog = (from: number, to: number, count: number): Float64Array =>
  evenly(Math.log(from), Math.log(to), count).map(Math.exp)

export function evenly(from: number, to: number, count: number): Float64Array {
  return new Float64Array(count).map((_, i) => from + ((to - from) * i) / (count - 1))
}

const SMOOTH_SAMPLES = 400

/** Times in t at which a smooth curve looks smooth between two of them, however the chart is zoomed. */
export function smoothTimes(chart: Chart, one: Plotted, from: number, to: number): Float64Array {
  const [low, high] = chart.x_range?.map((end) => end / timeFactor(chart, one)) ?? [from, to]
  const thinning = isLogSampled(one.point) ? 1 : 4
  const first = Math.max(from, sampleTime(one.point, 1) / thinning)
  const early = first < to ? evenlyInLog(first, to, SMOOTH_SAMPLES / thinning) : []
  const zoomed = chart.x_range ? evenly(low, high, SMOOTH_SAMPLES) : []
  const times = Float64Array.of(...evenly(from, to, SMOOTH_SAMPLES), ...early, ...zoomed)
  return times.filter((t) => t >= from && t <= to).sort()
}
