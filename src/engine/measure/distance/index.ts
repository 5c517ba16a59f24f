import type { Point } from '../../experiment/point'
import { longestGap } from '../../experiment/samples'
import { METHODS, type MethodName } from '../../model/methods'
import { difference, QUANTITIES, type QuantityName } from '../../model/observables'
import { printNumber } from '../../print'
import type { Series } from '../../result'
import { seriesFor } from '../fluctuations/spreads'
import type { Findings, Measurement } from '../measurement'
import { errorsOf, referenceOf, valuesOf, type Measured } from '../series'
import { LONGEST_RESOLVING_GAP, moreSamples } from '../statistics/time-average'
import { warningsAmong } from '../warning'

export interface Deviation {
  largest: number
  /** The sample at which it is largest. */
  sample: number
  rms: number
}

export interface Distance extends Deviation {
  /** The same in standard errors, where one of the two is a simulation that has them. */
  inErrors?: Deviation
}

/** All trajectories start alike in x and v, and an error that is only rounding measures nothing. */
const LEAST_ERROR = 1e-14

/** In units of the errors, if they are given. */
function deviationOf(differences: Float64Array, errors?: Float64Array): Deviation | undefined {
  let largest = -1
  let sample = 0
  let squares = 0
  let count = 0
  for (let i = 0; i < differences.length; i++) {
    const unit = errors ? errors[i] : 1
    const size = Math.abs(differences[i]) / unit
    if (Number.isNaN(size) || unit <= LEAST_ERROR) continue
    if (size > largest) [largest, sample] = [size, i]
    squares += size * size
    count++
  }
  return count === 0 ? undefined : { largest, sample, rms: Math.sqrt(squares / count) }
}

/** The series minus the reference; undefined if either lacks the quantity. */
export function residuals(
  series: Series,
  reference: Series,
  quantity: QuantityName,
): Float64Array | undefined {
  const [values, base] = [valuesOf(series, quantity), valuesOf(reference, quantity)]
  return values && base && difference(values, base)
}

/** Over the samples that both have reached; undefined if there are none. */
export function distanceFrom(
  series: Series,
  reference: Series,
  quantity: QuantityName,
): Distance | undefined {
  const differences = residuals(series, reference, quantity)
  const deviation = differences && deviationOf(differences)
  if (!deviation) return undefined
  const errors = errorsOf(reference, quantity) ?? errorsOf(series, quantity)
  const inErrors = errors && deviationOf(differences, errors)
  return inErrors ? { ...deviation, inErrors } : deviation
}

/** Samples that do not resolve the oscillator may miss the peaks of a difference in x, which its envelope has. */
function missesPeaks(
  point: Point,
  series: Series,
  reference: Series,
  { value, error = 0 }: Measured,
): boolean {
  const [x, v, c1] = (['x', 'v', 'c1'] as const).map((name) => residuals(series, reference, name))
  if (!x || !v || !c1 || longestGap(point) < LONGEST_RESOLVING_GAP) return false
  return x.some((_, i) => Math.abs(c1[i]) + Math.hypot(x[i] - c1[i], v[i]) > 1.1 * value + 4 * error)
}

interface FoundDistance extends Findings, Distance {
  reference: MethodName
}

export const distance: Measurement<FoundDistance> = {
  numbers: {
    distance: {
      label: 'Largest distance from the reference',
      title: ({ quantities }) => `Largest distance in ${QUANTITIES[quantities[0]].symbol}`,
      name: ({ quantities }) => `distance_${quantities[0]}`,
      views: ['residuals'],
    },
  },
  settings: ['quantities', 'reference'],
  needs: 'two methods that have the quantity, one of them the reference',
  isSetUp: (_, methods) => methods.length > 1,
  find({ point, t, series: stored, company, chart }) {
    const [quantity] = chart.quantities
    const other = referenceOf(chart, { series: company })
    if (!other || other.method === stored.method) return undefined
    const [series, reference] = seriesFor([quantity], point, [stored, other])
    const found = distanceFrom(series, reference, quantity)
    if (!found) return undefined
    const { largest, sample, rms, inErrors } = found
    const error = (errorsOf(reference, quantity) ?? errorsOf(series, quantity))?.[sample]
    const details = {
      From: METHODS[reference.method].label,
      'At t': printNumber(t[sample], 5),
      RMS: printNumber(rms, 3),
      'Largest in standard errors': printNumber(inErrors?.largest ?? NaN, 3),
      'RMS in standard errors': printNumber(inErrors?.rms ?? NaN, 3),
    }
    const numbers = { distance: { value: largest, error: Number.isNaN(error) ? undefined : error } }
    const sparse = quantity === 'x' &&
      missesPeaks(point, series, reference, numbers.distance) && {
        kind: 'sampled-distance',
        cause: 'The samples are too far apart to catch the largest distance, which lies in an oscillation.',
        remedy: moreSamples(point),
      }
    return { ...found, numbers, warnings: warningsAmong(sparse), details, reference: reference.method }
  },
  tables: {
    distances: {
      help: 'each method’s distance from the reference, also in standard errors',
      header: ['method', 'reference', 'quantity', 'largest', 'at_t', 'rms', 'largest_in_sem', 'rms_in_sem'],
      eachQuantity: true,
      own: { reference: undefined },
      brief: true,
      rows: ({ reference, largest, sample, rms, inErrors }, { t, series, chart }) => [
        [
          series.method,
          reference,
          chart.quantities[0],
          largest,
          t[sample],
          rms,
          inErrors?.largest,
          inErrors?.rms,
        ],
      ],
    },
  },
}
