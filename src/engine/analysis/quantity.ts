import type { ObservableName } from '../model/observables'
import type { Series } from '../result'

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

/** A plain loop, since `map` on a million samples would stall the window. */
export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length)
  for (let i = 0; i < a.length; i++) out[i] = a[i] - b[i]
  return out
}

/** Undefined if the method lacks the quantity. */
export function valuesOf({ columns }: Series, quantity: ObservableName): Float64Array | undefined {
  if (quantity !== 'offset') return columns[quantity]
  const { x, c1 } = columns
  return x && c1 && difference(x, c1)
}

/** The standard errors of a simulation. */
export function errorsOf({ columns }: Series, quantity: ObservableName): Float64Array | undefined {
  return columns[`${quantity}_sem`]
}

/** The half-open range of the sorted times that lie in the window. */
export function samplesWithin(t: Float64Array, { from, to }: Window): [start: number, end: number] {
  const countBelow = (limit: number) => {
    let low = 0
    for (let high = t.length; low < high;) {
      const middle = (low + high) >> 1
      if (t[middle] < limit) low = middle + 1
      else high = middle
    }
    return low
  }
  // A sample time may miss a round number by its last bit.
  return [countBelow(from * (1 - 1e-14)), countBelow(to * (1 + 1e-14) + Number.MIN_VALUE)]
}

/** The mean of the values that are not NaN. */
export function meanOf(values: Float64Array): number {
  let sum = 0
  let count = 0
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue
    sum += values[i]
    count++
  }
  return sum / count
}

/** The index of the last value that is not NaN, or −1. */
export function lastReached(values: Float64Array): number {
  let index = values.length - 1
  while (index >= 0 && Number.isNaN(values[index])) index--
  return index
}
