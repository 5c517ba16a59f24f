// What a chart's settings mean where they are left out, for its figure and its tables alike.
import type { Chart } from '../experiment/charts'
import { isSimulation } from '../model/methods'
import type { Series } from '../result'
import type { Window } from './quantity'

export const DEFAULT_LAW = 'exponential'

/** An end that the chart does not set is left to the fit or the mean. */
export function windowOf({ fit_from, fit_to }: Chart): Partial<Window> {
  return { from: fit_from, to: fit_to }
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
