// The rates by the reactive flux: the rate of passing the barrier's top, times the share κ that truly crosses.
import { byWell, lesserHeight, passingLogRates, type Barrier } from '../../equilibrium/barrier'
import { LIMITS } from '../../experiment/limits'
import type { Point } from '../../experiment/point'
import { printMeasured } from '../../print'
import type { Reading } from '../measurement'
import type { Measured } from '../series'
import { roughly, warningsAmong, type Warning } from '../warning'
import { FEW_SWITCHES, overallRate, type Rates } from './rates'
import { fluxTrajectories, LEAST_HEIGHT } from './shots'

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
      'One well is less than twice the temperature deep, so the flux may miss its rate by several percent. Its switches are quick to count.',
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
      lesserHeight(barrier, point.spins) < LEAST_HEIGHT && low,
    ),
    details: { 'Transmission κ': printMeasured(transmission.value, transmission.error) },
    parts: pairs,
  }
}
