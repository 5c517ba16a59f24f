import { powerOfTen, printFixed, printNumber } from '../../engine/print'
import { rounded } from '../../engine/rounding'
import type { Interval } from '../figure'

export interface Ticks {
  major: { value: number; label: string }[]
  minor: number[]
}

function multiples([low, high]: Interval, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9)
  const count = Math.floor(high / step + 1e-9) - first + 1
  return Array.from({ length: Math.min(count, 1000) }, (_, i) => rounded((first + i) * step, 15))
}

function linearTicks(range: Interval, most: number, whole: boolean): Ticks {
  const least = Math.max((range[1] - range[0]) / most, whole ? 1 : 0)
  const exponent = Math.floor(Math.log10(least))
  const factor = [1, 2, 5].find((one) => one * 10 ** exponent >= least * (1 - 1e-9)) ?? 10
  const step = factor * 10 ** exponent
  // One number would not give the scale.
  if (multiples(range, step).length < 2 && most < 6) return linearTicks(range, most + 1, whole)
  const size = Math.max(Math.abs(range[0]), Math.abs(range[1]))
  const magnitude = Math.floor(Math.log10(size))
  // Very small and very large numbers share one power of ten, so that they are seen to be evenly spaced.
  const power = magnitude < -3 || (size > 1e5 && step >= size / 1000) ? magnitude : 0
  const decimals = Math.max(0, power - exponent - (factor === 10 ? 1 : 0))
  const label = (value: number) =>
    value === 0 ? '0' : printFixed(value / 10 ** power, decimals) + (power ? `×${powerOfTen(power)}` : '')
  const minor = multiples(range, step / (factor === 2 ? 4 : 5))
  return {
    major: multiples(range, step).map((value) => ({ value, label: label(value) })),
    minor: whole ? minor.filter(Number.isInteger) : minor,
  }
}

function logTicks(range: Interval, most: number): Ticks {
  const [low, high] = range.map(Math.log10)
  if (high - low < 1) return linearTicks(range, most, false)
  const within = (factors: number[]) =>
    multiples([Math.floor(low), high], 1)
      .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
      .filter((value) => value >= range[0] * (1 - 1e-9) && value <= range[1] * (1 + 1e-9))
  const stride = [1, 2, 3, 5, 10, 20, 50, 100].find((one) => one * (most + 1) >= high - low) ?? 200
  const minor = stride > 10 ? [] : within(stride === 1 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1])
  if (high - low < 2) {
    const major = within(3 * (high - low) <= most + 1 ? [1, 2, 5] : [1, 3])
    return { major: major.map((value) => ({ value, label: printNumber(value) })), minor }
  }
  const decades = multiples([low, high], stride)
  return { major: decades.map((power) => ({ value: Number(`1e${power}`), label: powerOfTen(power) })), minor }
}

/** Round values that cut an axis into at most about `most` parts. */
export function ticksOf(range: Interval, axis: { log: boolean; whole?: boolean }, most: number): Ticks {
  const parts = Math.max(3, most)
  return axis.log ? logTicks(range, parts) : linearTicks(range, parts, axis.whole ?? false)
}
