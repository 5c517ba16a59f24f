// The closed form of the spectrum of a large ring at rest in one well, for the conditions of a point.
import { curvatureAt, slowestRate, spectralDensity } from '../../equilibrium/fluctuations'
import { susceptibility } from '../../equilibrium/susceptibility'
import { wellPositions } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { valueAt } from '../../experiment/schedule'
import { nearest, steadyFrom } from '../../laws/conditions'
import { lawAllows } from '../../laws/laws'
import { bisect } from '../../numerics/bisect'
import { fittedPeak, NO_PEAK, WIDTHS_FITTED, type Peak } from './peak'
import { cosineTransform } from './spectrum'

/** The method that the closed form belongs to, and whose name it takes in tables and charts. */
export const CLOSED_FORM_METHOD = 'linear-noise'

export interface Rest {
  theta: number
  delta: number
  spins: number
  x: number
}

/**
 * The well that the spectrum is taken in: the one nearest to `finalX`, the simulation's mean at the end, if a force
 * makes the two differ. Undefined if θ or the force changes while the spectrum is gathered.
 */
export function restOf(point: Point, finalX = NaN): Rest | undefined {
  const { delta, spins, spectrumFrom = 0, x0 } = point
  if (steadyFrom(point) > spectrumFrom || !lawAllows('susceptibility', point)) return undefined
  const theta = valueAt(point.theta, spectrumFrom)
  const wells = wellPositions(theta, valueAt(point.force, spectrumFrom))
  return { theta, delta, spins, x: nearest(wells, Number.isNaN(finalX) ? x0 : finalX) }
}

/** At θ = 1 it is infinite at ω = 0, and NaN is given there. */
export function predictedDensity({ theta, delta, x, spins }: Rest, omega: number): number {
  return omega === 0 && curvatureAt(theta, x) <= 0 ? NaN : spectralDensity(theta, delta, x, spins, omega)
}

/** By the same fit as a measured peak. */
export function predictedPeak(rest: Rest): Peak {
  const { theta, delta, x } = rest
  // The response is a quarter period behind the force at the resonance, and its size there gives the width.
  const centre = bisect((omega) => -susceptibility(theta, delta, x, omega)[0], 1e-9 * Math.min(1, delta), 2)
  const width = 1 / (centre * Math.hypot(...susceptibility(theta, delta, x, centre)))
  const reach = WIDTHS_FITTED * Math.min(1, width)
  if (reach < 1e-9) return { frequency: centre, quality: centre / width }
  const low = Math.max(centre / 100, centre - reach)
  const omegas = Array.from({ length: 101 }, (_, i) => low + ((centre + reach - low) * i) / 100)
  const densities = omegas.map((omega) => predictedDensity(rest, omega))
  const rises = densities.some((density, i) => density > densities[i - 1])
  return rises ? fittedPeak(omegas, densities) : NO_PEAK
}

const LONGEST_TRANSFORM = 2 ** 18

/** At so many lags, `interval` apart. Undefined if it lasts too long to be transformed, as at θ = 1. */
export function predictedAutocorrelation(
  rest: Rest,
  interval: number,
  lags: number,
): Float64Array | undefined {
  const parts = Math.ceil(interval / 0.5)
  const step = interval / parts
  const needed = (lags * interval + 15 / slowestRate(rest.theta, rest.delta, rest.x, Infinity)) / step
  const length = 2 ** Math.ceil(Math.log2(Math.max(needed, 2 * lags * parts)))
  if (!(length <= LONGEST_TRANSFORM)) return undefined
  const density = new Float64Array(length / 2 + 1).map((_, bin) =>
    predictedDensity(rest, (2 * Math.PI * bin) / (length * step)),
  )
  const values = cosineTransform(length, step)(density)
  return new Float64Array(lags).map((_, i) => values[i * parts])
}
