import { difference, type QuantityName } from '../../model/observables'
import type { Series } from '../../result'
import { errorsOf, valuesOf } from '../series'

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
