// The ledger's row for one sample, and the statistics that follow from it. A unit adds its lanes' mean
// with their number as weight, so errors come from the scatter between units. Values are measured from
// their start, and x and v in units of a power of two that bounds them.
import type { Point } from '../experiment/point'
import { valueRange } from '../experiment/schedule'
import { COLUMNS, type ColumnName } from '../model/observables'
import { matrix, type Columns, type Matrix, type Profile } from '../result'
import { SUMS } from './layout'
import { addTerms, carry, TERMS_BETWEEN_CARRIES, totalOf } from './sums'

// Each row starts with the numbers of trajectories and of units, and goes on with a pair for each moment.
// U is x − C₁. ONE_ sums are over single trajectories.
const COUNT = 0
const UNITS = 1
const [X, V, C, D, XX, VV, CC, DD, UU, UV, ONE_XX, ONE_CC] = Array(12).keys()
const terms = new Float64Array(12)
/** The profile's row for one time and one n has the two counts, then the sum and the sum of squares. */
export const PROFILE_SUMS = 6

/** What a unit shows at one sample: its lanes' means, and mean squares of x and C₁, all from their start. */
export interface Observation {
  lanes: number
  x: number
  v: number
  c1: number
  c2: number
  xSquared: number
  c1Squared: number
}

export function scaleOf(point: Point): number {
  const bound =
    Math.abs(point.x0) + Math.abs(point.v0) + 2 + 2 * Math.sqrt(valueRange(point.theta).highest / point.spins)
  let scale = 4
  while (scale < bound) scale *= 2
  return scale
}

function addUnit(sums: Float64Array, row: number, lanes: number, values: Float64Array): void {
  addTerms(sums, row + 2, values)
  sums[row + COUNT] += lanes
  const units = ++sums[row + UNITS] | 0
  if (units % TERMS_BETWEEN_CARRIES === 0) carry(sums, row + 2, row + 2 + 2 * values.length)
}

export function addObservation(sums: Float64Array, sample: number, seen: Observation, scale: number): void {
  const { lanes, c1, c2 } = seen
  const shrink = 1 / scale
  const x = seen.x * shrink
  const v = seen.v * shrink
  const u = x - c1 * shrink
  terms[X] = lanes * x
  terms[V] = lanes * v
  terms[C] = lanes * c1
  terms[D] = lanes * c2
  terms[XX] = lanes * x * x
  terms[VV] = lanes * v * v
  terms[CC] = lanes * c1 * c1
  terms[DD] = lanes * c2 * c2
  terms[UU] = lanes * u * u
  terms[UV] = lanes * u * v
  terms[ONE_XX] = lanes * seen.xSquared * shrink * shrink
  terms[ONE_CC] = lanes * seen.c1Squared
  addUnit(sums, sample * SUMS, lanes, terms)
}

export function addCorrelation(sums: Float64Array, entry: number, mean: number, lanes: number): void {
  addUnit(sums, entry * PROFILE_SUMS, lanes, Float64Array.of(lanes * mean, lanes * mean * mean))
}

/** Adds rows `from` up to `to` of one table of sums to another. */
export function addRows(target: Matrix, source: Matrix, from = 0, to = target.rows): void {
  const { data, columns } = target
  for (let row = from * columns; row < to * columns; row += columns) {
    for (let at = row; at < row + columns; at++) data[at] += source.data[at]
    carry(data, row + 2, row + columns)
  }
}

/** A difference within the rounding of its terms is no spread at all. */
function variance(meanSquare: number, mean: number): number {
  const difference = meanSquare - mean * mean
  return difference > 2e-15 * meanSquare + 1e-20 ? difference : 0
}

export function columnsOf(point: Point, table: Matrix): Columns {
  const entries = COLUMNS.map((name) => [name, new Float64Array(point.samples).fill(NaN)])
  const out = Object.fromEntries(entries) as Record<ColumnName, Float64Array>
  const scale = scaleOf(point)
  const sums = table.data
  let row = 0
  const mean = (moment: number) => totalOf(sums, row + 2 + 2 * moment) / sums[row + COUNT]
  for (let i = 0; i < point.samples; i++, row += SUMS) {
    out.reached[i] = sums[row + COUNT]
    if (sums[row + COUNT] === 0) continue
    const [x, v, c, d] = [mean(X), mean(V), mean(C), mean(D)]
    out.x[i] = point.x0 + scale * x
    out.v[i] = point.v0 + scale * v
    out.c1[i] = point.r + c
    out.c2[i] = point.r * point.r + d
    const offset = out.x[i] - out.c1[i]
    const amplitude = Math.sqrt(offset * offset + out.v[i] * out.v[i])
    out.amplitude[i] = amplitude
    const freedom = sums[row + UNITS] - 1
    if (freedom === 0) continue

    // Squared standard errors.
    const u = x - c / scale
    const xx = variance(mean(XX), x) / freedom
    const vv = variance(mean(VV), v) / freedom
    const cc = variance(mean(CC), c) / freedom
    const uu = variance(mean(UU), u) / freedom
    const uv = uu > 0 && vv > 0 ? (mean(UV) - u * v) / freedom : 0
    out.x_sem[i] = scale * Math.sqrt(xx)
    out.v_sem[i] = scale * Math.sqrt(vv)
    out.c1_sem[i] = Math.sqrt(cc)
    out.c2_sem[i] = Math.sqrt(variance(mean(DD), d) / freedom)
    out.offset_sem[i] = scale * Math.sqrt(uu)
    // The amplitude's error is the error of (x − C₁, v) along its own direction.
    const [cosine, sine] = [offset / amplitude, out.v[i] / amplitude]
    const radial =
      amplitude > 0 ? cosine * cosine * uu + 2 * cosine * sine * uv + sine * sine * vv : (uu + vv) / 2
    out.amplitude_sem[i] = scale * Math.sqrt(Math.max(0, radial))
    // Adding the mean's variance removes the bias, whether or not trajectories are correlated.
    out.x_sd[i] = scale * Math.sqrt(variance(mean(ONE_XX), x) + xx)
    out.c1_sd[i] = Math.sqrt(variance(mean(ONE_CC), c) + cc)
  }
  return out
}

export function profileOf(t: Float64Array, length: number, { data }: Matrix): Profile {
  const [c, sem] = [matrix(t.length, length), matrix(t.length, length)]
  for (let entry = 0, row = 0; entry < c.data.length; entry++, row += PROFILE_SUMS) {
    const count = data[row + COUNT]
    const mean = count > 0 ? totalOf(data, row + 2) / count : NaN
    const freedom = data[row + UNITS] - 1
    c.data[entry] = mean
    sem.data[entry] = freedom > 0 ? Math.sqrt(variance(totalOf(data, row + 4) / count, mean) / freedom) : NaN
  }
  return { t, c, sem }
}
