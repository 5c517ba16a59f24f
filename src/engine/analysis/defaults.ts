// What a chart's settings mean where they are left out, for its figure and its tables alike.
import type { Chart } from '../experiment/charts'
import type { Point } from '../experiment/point'
import { isSimulation } from '../model/methods'
import type { Series } from '../result'
import type { Window } from './quantity'

export const DEFAULT_LAW = 'exponential'

/** A mean leaves out the first half, in which the start is still felt. */
export function windowOf({ fit_from, fit_to }: Chart, { end }: Point, use: 'fit' | 'mean'): Window {
  return { from: fit_from ?? (use === 'mean' ? end / 2 : 0), to: fit_to ?? end }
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
