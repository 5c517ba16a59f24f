import type { Chart } from '../experiment/charts'
import type { Point } from '../experiment/point'
import { isSimulation } from '../model/methods'
import {
  MEASURED,
  observe,
  type Curves,
  type ErrorKind,
  type MeasuredName,
  type QuantityName,
} from '../model/observables'
import { printNumber } from '../print'
import type { Matrix, Series } from '../result'

/** A span of t, with both ends included. */
export interface Window {
  from: number
  to: number
}

export interface Measured {
  /** NaN if there is nothing to take it from. */
  value: number
  /** One standard error, where there is one. */
  error?: number
}

/** Undefined if the method lacks the quantity. A series has the fluctuations after `withFluctuations`. */
export function valuesOf({ columns }: Series, quantity: QuantityName): Float64Array | undefined {
  return observe(quantity, columns)
}

/** The standard errors or the spreads, if the method gives them. */
export function errorsOf(
  { columns }: Series,
  quantity: QuantityName,
  kind: ErrorKind = 'sem',
): Float64Array | undefined {
  if (quantity !== 'walls') return (columns as Curves)[`${quantity}_${kind}`]
  const ofC1 = columns[`c1_${kind}`]
  return ofC1?.map((error) => error / 2)
}

/** The time after which a theory says that it no longer holds, or Infinity. */
export function holdsUntil({ provenance }: Series): number {
  return Number(provenance.holds_until ?? Infinity)
}

/** The first index at which an ascending array reaches `value`. */
export function firstReaching(ascending: Float64Array, value: number): number {
  let low = 0
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >>> 1
    if (ascending[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** The half-open range of the sorted times that lie in the window. */
export function samplesWithin(t: Float64Array, { from, to }: Window): [start: number, end: number] {
  // A sample time may miss a round number by its last bit.
  return [firstReaching(t, from * (1 - 1e-14)), firstReaching(t, to * (1 + 1e-14) + Number.MIN_VALUE)]
}

/** The mean of the values that are not NaN. */
export function meanOf(values: Float64Array, weights?: Float64Array): number {
  let sum = 0
  let count = 0
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue
    const weight = weights ? weights[i] : 1
    sum += weight * values[i]
    count += weight
  }
  return sum / count
}

/** The index of the last value that is not NaN, or −1. */
export function lastReached(values: Float64Array): number {
  let index = values.length - 1
  while (index >= 0 && Number.isNaN(values[index])) index--
  return index
}

/** The observables that a set of trajectories recorded, each with its table. */
export function tablesOf(paths: Partial<Record<MeasuredName, Matrix>>): [MeasuredName, Matrix][] {
  return MEASURED.flatMap((name) => (paths[name] ? [[name, paths[name]]] : []))
}

export function simulationOf({ series }: { series: Series[] }): Series | undefined {
  return series.find(({ method }) => isSimulation(method))
}

/** The series that residuals and distances are taken from. */
export function referenceOf({ reference }: Chart, { series }: { series: Series[] }): Series | undefined {
  return reference
    ? series.find(({ method }) => method === reference)
    : (simulationOf({ series }) ?? series.at(0))
}

/** By default a mean leaves out the first half, in which the start is still felt. */
export function averagingWindow({ end }: Point, { fit_from = end / 2, fit_to = end }: Chart): Window {
  return { from: fit_from, to: Math.min(end, fit_to) }
}

export const printWindow = ({ from, to }: Window): string => `${printNumber(from)} to ${printNumber(to)}`
