import type { NumberName } from '../experiment/charts'
import type { QuantityName } from '../model/observables'
import { distance } from './distance/index'
import { entropy } from './entropy/index'
import { escape } from './escape/index'
import { fits } from './fits/index'
import { fluctuations } from './fluctuations/index'
import { hysteresis } from './hysteresis/index'
import { finals, means } from './means/index'
import type { Measurement } from './measurement'
import { response } from './response/index'
import { spectrum } from './spectrum/index'
import { switching } from './switching/index'
import { work } from './work/index'

export const MEASUREMENTS: Measurement[] = [
  distance,
  fits,
  finals,
  means,
  fluctuations,
  entropy,
  work,
  hysteresis,
  spectrum,
  switching,
  escape,
  response,
]

export function numbersOf({ numbers }: Measurement): NumberName[] {
  return Object.keys(numbers) as NumberName[]
}

export function measurementOf(number: NumberName, quantity: QuantityName = 'x'): Measurement {
  return MEASUREMENTS.find(
    ({ numbers, covers }) => numbers[number] && (covers?.(quantity) ?? true),
  ) as Measurement
}
