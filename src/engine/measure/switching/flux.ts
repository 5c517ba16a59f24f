// The rates by the reactive flux: the rate of passing the barrier's top, times the share κ that truly crosses.
import { byWell, lesserHeight, passingLogRates, type Barrier } from '../../equilibrium/barrier'
import { LIMITS } from '../../experiment/limits'
import type { Point } from '../../experiment/point'
import { wellThresholds } from '../../experiment/thresholds'
import { printMeasured } from '../../print'
import type { Series } from '../../result'
import type { Reading } from '../measurement'
import type { Measured } from '../series'
import { roughly, warningsAmong, type Warning } from '../warning'
import { FEW_SWITCHES, overallRate, type Rates } from './rates'
import { fluxTrajectories, LEAST_HEIGHT } from './shots'

/** What to say wherever a simulation's course in time is asked for. */
export function noSeries({ ensemble }: Series): Warning | undefined {
  const cause =
    'The reactive flux records only the well that each trajectory reaches, and nothing against time.'
  return ensemble?.fates && { kind: 'no-series', cause, namesMethod: true }
}

/** κ is the chance of ending in the positive well when shot towards it, less that when shot away. */
function transmissionOf(fates: Float64Array): Required<Measured> & { pairs: number } {
  let [pairs, sum, squares] = [0, 0, 0]
  for (let i = 1; i < fates.length; i += 2) {
    const net = (fates[i - 1] - fates[i]) / 2
    if (Number.isNaN(net)) continue
    pairs++
    sum += net
    squares += net * net
  }
  const value = sum / pairs
  // Where nearly all pairs cross, the few that do not may be missing from the sample.
  const variance = Math.max(squares - sum * value, 1) / (pairs - 1)
  return { value, error: Math.sqrt(variance / pairs), pairs }
}

/** On a tiny ring, the spins that are drawn on the top may be those of a well already. */
function isTooShallow(barrier: Barrier, spins: number): boolean {
  const c1 = barrier.top - barrier.force
  const spread = Math.sqrt((1 - c1 * c1) / spins)
  const [low, high] = wellThresholds(barrier, spins)
  return lesserHeight(barrier, spins) < LEAST_HEIGHT || Math.min(high - c1, c1 - low) < 2.6 * spread
}

export function fluxRates(point: Point, barrier: Barrier, fates: Float64Array, isComplete: boolean): Rates {
  const { pairs, ...transmission } = transmissionOf(fates)
  const error = transmission.error / transmission.value
  const passing = passingLogRates(barrier, point.spins)
  const isKnown = error > 0 && error < 1
  const logRates = byWell((well): Reading =>
    isKnown
      ? { value: Math.log(transmission.value) + passing[well], error }
      : { value: NaN, instead: 'too few trajectories' },
  )
  const rate = overallRate(byWell((well) => logRates[well].value))
  const wanted = Math.max(fluxTrajectories(point, 0.03), 4 * point.trajectories)
  const few: Warning = {
    kind: 'few-crossings',
    cause:
      'Few pairs of trajectories crossed the barrier, so the rates are rough, and so are their error bars.',
    ofError: true,
    remedy: isComplete
      ? { set: { trajectories: Math.min(LIMITS.trajectories, roughly(wanted)) } }
      : undefined,
  }
  const low: Warning = {
    kind: 'shallow-well',
    cause:
      'One well is so shallow, or the ring so small, that the flux may miss the rates by several percent or more.',
    remedy: { set: { switchMethod: 'count' } },
  }
  return {
    logRates,
    rate:
      rate > 1e-300
        ? { value: rate, error: rate * error }
        : { value: NaN, instead: logRates.positive.instead ?? 'below 10⁻³⁰⁰' },
    transmission,
    warnings: warningsAmong(
      !(isKnown && error ** -2 >= FEW_SWITCHES) && few,
      isTooShallow(barrier, point.spins) && low,
    ),
    details: { 'Transmission κ': printMeasured(transmission.value, transmission.error) },
    parts: pairs,
  }
}
