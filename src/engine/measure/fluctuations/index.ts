// The spreads, N·Var x and Binder's cumulant over a window, beside the exact ring's.
import { predictsSpread } from '../../experiment/charts'
import type { Point } from '../../experiment/point'
import { exactFluctuations } from '../../laws/exact-fluctuations'
import { METHODS, simulates } from '../../model/methods'
import { isFluctuation, QUANTITIES, type FluctuationName } from '../../model/observables'
import type { Series } from '../../result'
import type { Measurement, Prediction, Reading } from '../measurement'
import { averagingWindow, holdsUntil, type Measured } from '../series'
import { unevenPhases } from '../statistics/time-average'
import { runLonger, warningsAmong, type Warning } from '../warning'
import { fluctuationCaveat, pooled } from './spreads'

/** A measured fluctuation with its predictions, and with why it or its error is missing. */
export function besideExact(
  point: Point,
  series: Series,
  name: FluctuationName,
  measured: Measured,
): { reading: Reading; warnings: Warning[] } {
  const predictions = [false, true].map((inWell): Prediction => ({
    law: 'exact-ring',
    inWell,
    at: (where) => exactFluctuations(where)?.[name][inWell ? 'well' : 'whole'] ?? NaN,
  }))
  const { x, x_sd } = series.columns
  const isOneSided = Math.abs(x?.at(-1) ?? 0) > (x_sd?.at(-1) ?? Infinity)
  if (isOneSided && predictions[1].at(point) >= 0) predictions.reverse()
  const leftOut = Number.isNaN(measured.value) &&
    holdsUntil(series) < point.end && {
      kind: 'left-out',
      cause: `${METHODS[series.method].label} is left out, since it no longer holds.`,
      namesMethod: true,
    }
  return {
    reading: { ...measured, predictions },
    warnings: warningsAmong(leftOut, fluctuationCaveat(point, series, name)),
  }
}

export const fluctuations: Measurement = {
  numbers: {
    mean: {
      label: 'Mean over the window',
      title: ({ quantities: [name] }) =>
        name === 'binder' ? 'Binder’s cumulant U' : `Time average of ${QUANTITIES[name].symbol}`,
      name: ({ quantities }) => quantities[0],
    },
  },
  settings: ['quantities', 'fit_from', 'fit_to'],
  covers: isFluctuation,
  needs: 'the simulation or linear noise among the methods',
  isSetUp: (_, methods) => simulates({ methods }) || predictsSpread(methods),
  find({ point, t, series, chart }) {
    const name = chart.quantities[0] as FluctuationName
    const window = averagingWindow(point, chart)
    const { drifts, ...measured } = pooled(point, t, series, name, window)
    const { reading, warnings } = besideExact(point, series, name, measured)
    const cause = `${QUANTITIES[name].symbol} is still changing in the window, so it is not the settled value.`
    // A window that is set would still begin too early in a longer run.
    const later = { chart: { fit_from: (window.from + window.to) / 2 }, advice: 'Start the window later.' }
    if (drifts)
      warnings.unshift({
        kind: `drifting-${name}`,
        cause,
        remedy: chart.fit_from === undefined ? runLonger(point) : later,
      })
    const aliased = series.columns.x_sd && unevenPhases(point, t, window)
    return { numbers: { mean: reading }, warnings: warningsAmong(...warnings, aliased) }
  },
  tables: {},
}
