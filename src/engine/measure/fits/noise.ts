// How large a value must be to mean something: above a simulation's noise, or a solver's error.
import { deepestRest } from '../../equilibrium/rest'
import type { Point } from '../../experiment/point'
import { valueAt } from '../../experiment/schedule'
import { METHODS, type MethodName } from '../../model/methods'
import {
  isFluctuation,
  OBSERVABLES,
  type FluctuationName,
  type ObservableName,
  type QuantityName,
} from '../../model/observables'
import type { Series } from '../../result'
import { errorsOf, firstReaching, lastReached, samplesWithin, valuesOf } from '../series'

/** The size of the noise or error at a sample. */
export type Noise = (sample: number) => number

const ROUNDING = 4 * Number.EPSILON
/** With fewer trajectories, their scatter may fall far below the true noise by chance. */
const ENOUGH_TRAJECTORIES = 8

/** The spread of one ring in equilibrium: within a well for x and the correlations, and along one axis for R. */
function thermalSpread(point: Point, theta: number, force: number, quantity: ObservableName): number {
  if (quantity === 'walls') return thermalSpread(point, theta, force, 'c1') / 2
  const { spins, clamped, x0 } = point
  if (clamped) return 1 / (Math.cosh(x0 / theta) * Math.sqrt(spins))
  if (!OBSERVABLES[quantity].restPower) return Math.sqrt(theta / spins)
  const curvature = 1 - (1 - (deepestRest(theta, force) - force) ** 2) / theta
  // Near θ = 1 the curvature vanishes, and the quartic term of the potential holds x instead.
  return Math.sqrt(theta / (spins * Math.max(curvature, 0.85 / Math.sqrt(spins))))
}

function samplingNoise(point: Point, t: Float64Array, series: Series, quantity: ObservableName): Noise {
  const [errors, { reached }] = [errorsOf(series, quantity), series.columns]
  let known = { theta: NaN, force: NaN, spread: NaN }
  return (sample) => {
    const theta = valueAt(point.theta, t[sample])
    const force = valueAt(point.force, t[sample])
    if (!(Math.abs(theta - known.theta) + Math.abs(force - known.force) < 1e-3 * theta)) {
      known = { theta, force, spread: thermalSpread(point, theta, force, quantity) }
    }
    const count = reached?.[sample] ?? 1
    const measured = errors?.[sample] || 0
    const thermal = known.spread / Math.sqrt(count)
    // The thermal level steadies the measured one, which is trusted where a cold ring is far quieter.
    return Math.max(
      ROUNDING,
      measured,
      count < ENOUGH_TRAJECTORIES ? thermal : Math.min(thermal, 3 * measured),
    )
  }
}

/** Samples come from the implicit stepper's interpolant, which is held to this power of the tolerance. */
const solverShare = ({ provenance: { tolerance } }: Series) =>
  typeof tolerance === 'number' ? Math.max(tolerance, 1e-12) ** 0.8 : ROUNDING

/** A share of the spread itself. For a simulation it is that of normal values, which is steadier than the measured one. */
function spreadNoise(series: Series, name: FluctuationName): Noise {
  const [values, { reached }] = [valuesOf(series, name), series.columns]
  const power = name === 'n_var_x' ? 2 : 1
  const share = (sample: number) =>
    reached ? power / Math.sqrt(2 * (reached[sample] - 1)) : solverShare(series)
  return (sample) => (values?.[sample] ?? NaN) * share(sample)
}

function solverError(series: Series): Noise {
  const [{ method, columns }, share] = [series, solverShare(series)]
  const state = [columns.x, columns.v, columns.c1].filter((column) => column !== undefined)
  return (sample) => {
    let size = METHODS[method].leastSize ?? 1e-170
    for (const column of state) size = Math.max(size, Math.abs(column[sample]))
    return share * size
  }
}

/** Their R is the oscillation alone. */
const AVERAGED_METHODS: MethodName[] = ['averaged', 'critical', 'low-temperature']

const TWO_PERIODS = 4 * Math.PI

/** While C₁ drifts, x follows it at a speed that counts towards R, although nothing oscillates. */
function driftOf({ delta }: Point, t: Float64Array, { method, columns: { c1 } }: Series): Noise | undefined {
  // With faster spins the drift cannot be told from the oscillation.
  if (!c1 || delta > 0.2 || AVERAGED_METHODS.includes(method)) return undefined
  const last = Math.max(0, lastReached(c1))
  const latest = samplesWithin(t, { from: 0, to: t[last] - TWO_PERIODS })[1] - 1
  return (sample) => {
    const from = Math.min(sample, latest)
    const to = Math.min(last, firstReaching(t, t[from] + TWO_PERIODS))
    return Math.abs(c1[to] - c1[from]) / (t[to] - t[from]) || 0
  }
}

/** The level below which a quantity says nothing of its law, and a name for what sets it at a sample. */
export function noiseOf(
  point: Point,
  t: Float64Array,
  series: Series,
  quantity: QuantityName,
): { noise: Noise; nameAt(sample: number): string } {
  const name = series.ensemble ? 'the noise' : 'the numerical error'
  if (isFluctuation(quantity)) return { noise: spreadNoise(series, quantity), nameAt: () => name }
  const own = series.ensemble ? samplingNoise(point, t, series, quantity) : solverError(series)
  const drift = quantity === 'amplitude' && driftOf(point, t, series)
  if (!drift) return { noise: own, nameAt: () => name }
  return {
    noise: (sample) => Math.max(own(sample), drift(sample)),
    nameAt: (sample) => (drift(sample) > own(sample) ? 'the drift of C₁' : name),
  }
}
