// The named sums of an ensemble, and the columns that follow from them. A unit of work adds its lanes' mean with
// their number as weight, so errors come from the scatter between units.
import { forceAt, forceSizes, forceVaries } from '../experiment/force'
import type { Point } from '../experiment/point'
import { sampleTime } from '../experiment/samples'
import { firstValue, valueRange } from '../experiment/schedule'
import { errorColumn, MEASURED, observe, type MeasuredName } from '../model/observables'
import { sin } from '../numerics/elementary'
import { matrix, type Columns, type Profile, type Sums } from '../result'
import { preciseCovariance, restOf } from './precise-sums'
import { totalOf } from './sums'

/** Values are summed as their distance from `origin`, in units of `scale`, a power of two that bounds it. */
export type Axes = Record<MeasuredName, { origin: number; scale: number }>

export function axesOf(point: Point): Axes {
  const { x0, v0, r, theta, spins } = point
  const { size, swing } = forceSizes(point)
  const bound =
    Math.abs(x0) + Math.abs(v0) + 2 + 2 * Math.sqrt(valueRange(theta).highest / spins) + size + swing
  let scale = 4
  while (scale < bound) scale *= 2
  const energy = (x0 * x0 + v0 * v0) / 2 - x0 * (r + firstValue(point.force))
  // A drive can pass on energy for ever, at no more than its amplitude times the speed.
  let passed = (scale * scale) / 16
  while (passed < (Math.abs(point.drive_amplitude) * Math.min(swing, 1) * point.end) / 4) passed *= 2
  return {
    x: { origin: x0, scale },
    v: { origin: v0, scale },
    c1: { origin: r, scale: 1 },
    c2: { origin: r * r, scale: 1 },
    energy: { origin: energy, scale: (scale * scale) / 16 },
    work: { origin: 0, scale: passed },
    heat: { origin: 0, scale: passed },
  }
}

/** Under a constant force the work is 0, and takes no time or memory. */
export function recordedIn(point: Point): MeasuredName[] {
  return MEASURED.filter((name) => name !== 'work' || forceVaries(point))
}

/** The offset x − C₁ has sums of its own, because x and C₁ move together. */
type Factor = MeasuredName | 'offset'

export function productsIn(point: Point): { a: Factor; b: Factor; name: string }[] {
  const pairs = [
    ...recordedIn(point).map((name) => [name, name]),
    ['offset', 'offset'],
    ['offset', 'v'],
  ] as Factor[][]
  return pairs.map(([a, b]) => ({ a, b, name: `${a}_${b}` }))
}

/** The mean square over a unit's lanes. With one lane it is the square of the mean, and is not kept twice. */
export const laneSquare = (name: MeasuredName): string => `${name}_lane_square`

/** The mean of x⁴ over a unit's lanes, which only the groups sum. */
export const LANE_FOURTH = 'x_lane_fourth'

/** What a unit's path holds: the mean over its lanes of each measured value, and what the spreads need. */
export function pathNames(point: Point, batched: boolean): string[] {
  const names = recordedIn(point)
  if (!batched) return names
  return [...names, ...names.filter((name) => errorColumn(name, 'sd')).map(laneSquare), LANE_FOURTH]
}

/** Rings of real spins end here. Beyond, the spreads are too small for plain sums: see precise-sums.ts. */
export const isPrecise = ({ spins }: Point): boolean => spins > 3e10

/** The variance of C₁ is about the density of walls over N, and a cold chain coarsens down to a density of 1/√τ. */
const mayCoarsenFar = ({ spins, delta, end }: Point): boolean =>
  spins > 1e7 && spins * Math.sqrt(delta * end) > 1e12

export function sumNames(point: Point, batched: boolean): string[] {
  const products = productsIn(point).map(({ name }) => name)
  const precise =
    isPrecise(point) || (!batched && mayCoarsenFar(point)) ? ['offset', ...products.map(restOf)] : []
  const means = pathNames(point, batched).filter((name) => name !== LANE_FOURTH)
  return ['trajectories', 'units', ...means, ...products, ...precise]
}

export function profileSumNames(point: Point): string[] {
  return ['trajectories', 'units', 'c', 'c_c', ...(isPrecise(point) ? [restOf('c_c')] : [])]
}

/** A difference within the rounding of its terms is no spread at all. */
function variance(meanSquare: number, mean: number): number {
  const difference = meanSquare - mean * mean
  return difference > 2e-15 * meanSquare + 1e-20 ? difference : 0
}

type ByEntry = (entry: number) => number

/** The covariance between units. `meanOf` gives each factor's mean. */
function covarianceOf<Name extends string>(
  sums: Sums,
  a: Name,
  b: Name,
  meanOf: (name: Name) => ByEntry,
): ByEntry {
  if (sums[restOf(`${a}_${b}`)]) return preciseCovariance(sums, a, b)
  const [products, first, second] = [sums[`${a}_${b}`], meanOf(a), meanOf(b)]
  return (i) => {
    const mean = totalOf(products, i) / totalOf(sums.trajectories, i)
    return a === b ? variance(mean, first(i)) : mean - first(i) * second(i)
  }
}

/** An observable whose sums are absent, because an earlier release began the result, has no columns. */
export function columnsOf(point: Point, sums: Sums): Columns {
  const axes = axesOf(point)
  const reached = new Float64Array(point.samples).map((_, i) => totalOf(sums.trajectories, i))
  const freedom = (i: number) => totalOf(sums.units, i) - 1
  /** A column that is undefined until so many units have reached its time. */
  const column = (units: number, value: (i: number) => number) =>
    reached.map((_, i) => (freedom(i) + 1 < units ? NaN : value(i)))
  const meanOf = (sum: Float64Array) => (i: number) => totalOf(sum, i) / reached[i]
  const [x, c1] = [meanOf(sums.x), meanOf(sums.c1)]
  const factor = (name: Factor) =>
    name === 'offset' ? (i: number) => x(i) - c1(i) / axes.x.scale : meanOf(sums[name])
  /** The covariance of two means. */
  const covariance = (a: Factor, b: Factor) => {
    const ofUnits = covarianceOf(sums, a, b, factor)
    return (i: number) => ofUnits(i) / freedom(i)
  }

  const columns: Columns = { reached }
  for (const name of MEASURED.filter((one) => sums[one])) {
    const { origin, scale } = axes[name]
    const [mean, squaredError] = [factor(name), covariance(name, name)]
    const [sem, sd] = [errorColumn(name, 'sem'), errorColumn(name, 'sd')]
    columns[name] = column(1, (i) => origin + scale * mean(i))
    if (sem) columns[sem] = column(2, (i) => scale * Math.sqrt(squaredError(i)))
    const square = sums[laneSquare(name)] && meanOf(sums[laneSquare(name)])
    const ofSingles = square
      ? (i: number) => variance(square(i), mean(i))
      : covarianceOf(sums, name, name, factor)
    // Adding the mean's variance removes the bias, whether or not trajectories are correlated.
    // A batch's own spread is needed too, which a result from before this column lacks.
    const isKnown = laneSquare(name) in sums || !sums[laneSquare('x')]
    if (sd && isKnown) columns[sd] = column(2, (i) => scale * Math.sqrt(ofSingles(i) + squaredError(i)))
  }

  if (!forceVaries(point)) {
    columns.work = column(1, () => 0)
    for (const name of ['work_sem', 'work_sd'] as const) columns[name] = column(2, () => 0)
  }

  const unforced = point.force === 0 && point.drive_amplitude === 0
  const force = unforced ? undefined : reached.map((_, i) => forceAt(point, sampleTime(point, i), sin))
  const [offset, v, amplitude] = (['offset', 'v', 'amplitude'] as const).map(
    (name) => observe(name, { ...columns, force }) as Float64Array,
  )
  const [along, across, both] = [
    covariance('offset', 'offset'),
    covariance('v', 'v'),
    covariance('offset', 'v'),
  ]
  columns.amplitude = amplitude
  columns.offset_sem = column(2, (i) => axes.x.scale * Math.sqrt(along(i)))
  // The amplitude's error is the error of (x − C₁, v) along its own direction.
  columns.amplitude_sem = column(2, (i) => {
    const [uu, vv] = [along(i), across(i)]
    const uv = uu > 0 && vv > 0 ? both(i) : 0
    const [cosine, sine] = [(offset[i] - (force?.[i] ?? 0)) / amplitude[i], v[i] / amplitude[i]]
    const radial =
      amplitude[i] > 0 ? cosine * cosine * uu + 2 * cosine * sine * uv + sine * sine * vv : (uu + vv) / 2
    return axes.x.scale * Math.sqrt(Math.max(0, radial))
  })
  return columns
}

export function profileOf(t: Float64Array, length: number, sums: Sums): Profile {
  const [c, sem] = [matrix(t.length, length), matrix(t.length, length)]
  const mean = (entry: number) => totalOf(sums.c, entry) / totalOf(sums.trajectories, entry)
  const scatter = covarianceOf(sums, 'c', 'c', () => mean)
  for (let entry = 0; entry < c.data.length; entry++) {
    const units = totalOf(sums.units, entry)
    c.data[entry] = units > 0 ? mean(entry) : NaN
    sem.data[entry] = units > 1 ? Math.sqrt(scatter(entry) / (units - 1)) : NaN
  }
  return { t, c, sem }
}
