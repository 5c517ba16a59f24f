import type { MethodName } from '../../model/methods'
import { difference, QUANTITIES, type QuantityName } from '../../model/observables'
import { printNumber } from '../../print'
import type { Series } from '../../result'
import { seriesFor } from '../fluctuations/spreads'
import type { Findings, Measurement } from '../measurement'
import { errorsOf, referenceOf, valuesOf } from '../series'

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
      'At t': printNumber(t[sample], 5),
      RMS: printNumber(rms, 3),
      'Largest in standard errors': printNumber(inErrors?.largest ?? NaN, 3),
      'RMS in standard errors': printNumber(inErrors?.rms ?? NaN, 3),
    }
    const numbers = { distance: { value: largest, error: Number.isNaN(error) ? undefined : error } }
    return { ...found, numbers, warnings: [], details, reference: reference.method }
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
