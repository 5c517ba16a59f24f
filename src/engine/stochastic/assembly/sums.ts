// The loops that add samples to an ensemble's exact sums: see ensemble/sums.ts. On a small ring they take more
// time than the spins do. Arrays are read two numbers at a time, so a factor must be followed by a 0.
import { get, set } from './state'

/** Adding this many units and taking them away again rounds a double to a whole number of units. */
const ROUNDER: f64 = 6755399441055744
// For the units 2⁻²³ and 2⁻⁶⁸. Read from memory, they stay in registers and are not built again in the loop.
const ROUNDERS = memory.data<f64>([ROUNDER / 8388608, ROUNDER / 8388608 / 35184372088832])

// @inline
function rounded(terms: v128, rounder: v128): v128 {
  return f64x2.sub(f64x2.add(terms, rounder), rounder)
}

// @inline
function addTerms(coarse: usize, fine: usize, terms: v128, toCoarse: v128, toFine: v128): void {
  const large = rounded(terms, toCoarse)
  const small = rounded(f64x2.sub(terms, large), toFine)
  v128.store(coarse, f64x2.add(v128.load(coarse), large))
  v128.store(fine, f64x2.add(v128.load(fine), small))
}

export function addProducts(coarse: usize, fine: usize, a: usize, b: usize, weight: f64, count: i32): void {
  const weights = f64x2.splat(weight)
  const toCoarse = v128.load64_splat(ROUNDERS)
  const toFine = v128.load64_splat(ROUNDERS + 8)
  for (let at: usize = 0, end = <usize>(8 * count); at < end; at += 16) {
    addTerms(
      coarse + at,
      fine + at,
      f64x2.mul(f64x2.mul(weights, v128.load(a + at)), v128.load(b + at)),
      toCoarse,
      toFine,
    )
  }
}

/** Terms as a sum has them. */
// @inline
function asSummed(terms: v128): v128 {
  const large = rounded(terms, v128.load64_splat(ROUNDERS))
  return f64x2.add(large, rounded(f64x2.sub(terms, large), v128.load64_splat(ROUNDERS + 8)))
}

// @inline
function upperHalf(values: v128): v128 {
  const wide = f64x2.mul(values, f64x2.splat(134217729))
  return f64x2.sub(wide, f64x2.sub(wide, values))
}

/**
 * Adds what `addProducts` loses, magnified, so that the two sums together hold the exact products of the factors
 * as their own sums have them. The products are split as by Dekker. The weight must be ±1.
 */
export function addRests(
  coarse: usize,
  fine: usize,
  a: usize,
  b: usize,
  weight: f64,
  count: i32,
  magnified: f64,
): void {
  for (let at: usize = 0, end = <usize>(8 * count); at < end; at += 16) {
    const signed = f64x2.mul(f64x2.splat(weight), v128.load(a + at))
    const first = asSummed(signed)
    const second = asSummed(v128.load(b + at))
    const firstHigh = upperHalf(first)
    const secondHigh = upperHalf(second)
    const secondLow = f64x2.sub(second, secondHigh)
    let rest = f64x2.sub(f64x2.mul(firstHigh, secondHigh), asSummed(f64x2.mul(signed, v128.load(b + at))))
    rest = f64x2.add(rest, f64x2.mul(firstHigh, secondLow))
    rest = f64x2.add(rest, f64x2.mul(f64x2.sub(first, firstHigh), secondHigh))
    rest = f64x2.add(rest, f64x2.mul(f64x2.sub(first, firstHigh), secondLow))
    addTerms(
      coarse + at,
      fine + at,
      f64x2.mul(rest, f64x2.splat(magnified)),
      v128.load64_splat(ROUNDERS),
      v128.load64_splat(ROUNDERS + 8),
    )
  }
}

/** The mean over the lanes of each sample's scaled distance from the origin, and unless `squares` is 0, of its square. */
export function average(
  means: usize,
  squares: usize,
  samples: usize,
  lanes: i32,
  count: i32,
  origin: f64,
  shrink: f64,
): void {
  if (lanes == 1 && squares == 0) {
    for (let at: usize = 0, end = <usize>(8 * count); at < end; at += 16) {
      v128.store(
        means + at,
        f64x2.mul(f64x2.sub(v128.load(samples + at), f64x2.splat(origin)), f64x2.splat(shrink)),
      )
    }
  } else {
    const share = 1 / <f64>lanes
    for (let i = 0; i < count; i++) {
      let mean: f64 = 0
      let square: f64 = 0
      for (let lane = 0; lane < lanes; lane++) {
        const value = (get(samples, i * lanes + lane) - origin) * shrink
        mean += value * share
        square += value * value * share
      }
      set(means, i, mean)
      if (squares) set(squares, i, square)
    }
  }
  set(means, count, 0)
  if (squares) set(squares, count, 0)
}

export function subtractScaled(out: usize, a: usize, b: usize, factor: f64, count: i32): void {
  for (let at: usize = 0, end = <usize>(8 * count); at < end; at += 16) {
    v128.store(out + at, f64x2.sub(v128.load(a + at), f64x2.mul(v128.load(b + at), f64x2.splat(factor))))
  }
}

/** The mean over the lanes of each sample's fourth power. */
export function averageFourth(means: usize, samples: usize, lanes: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    let sum: f64 = 0
    for (let lane = 0; lane < lanes; lane++) {
      const value = get(samples, i * lanes + lane)
      sum += value * value * (value * value)
    }
    set(means, i, sum / <f64>lanes)
  }
}

// @inline
function pairAt(address: usize, stride: i32): v128 {
  return v128.load_lane<f64>(address + 8 * stride, v128.load64_zero(address), 1)
}

/** Adds the part of the terms that lies on a grid, and returns that part. */
// @inline
function addRounded(sums: usize, terms: v128, rounder: v128): v128 {
  const part = rounded(terms, rounder)
  v128.store(sums, f64x2.add(v128.load(sums), part))
  return part
}

/** Splits terms over some tables, each with a grid that is `finer` than the last. */
// @inline
function addParts(sums: usize, tableBytes: usize, tables: i32, terms: v128, rounder: v128, finer: f64): void {
  for (let left = tables; ; sums += tableBytes, rounder = f64x2.mul(rounder, f64x2.splat(finer))) {
    const part = addRounded(sums, terms, rounder)
    if (--left == 0) return
    terms = f64x2.sub(terms, part)
  }
}

/** What a double loses of a square. */
// @inline
function squareError(values: v128): v128 {
  const high = upperHalf(values)
  const lost = f64x2.sub(f64x2.mul(high, high), f64x2.mul(values, values))
  return f64x2.add(lost, f64x2.mul(f64x2.add(values, high), f64x2.sub(values, high)))
}

/** The groups' grid on all but the largest rings. A double holds the square of such a value well enough. */
const PLAIN_GRID: f64 = 1.0 / 268435456

/**
 * Adds a unit's samples, `stride` apart, to a group: see ensemble/group-sums.ts. The group's tables lie `tableBytes`
 * apart: one for the values, origin + scale × value, then two for their squares, and the rest for their fourth powers.
 * For a batch `laneSquares` and `laneFourths` are the means over its lanes, and otherwise they are 0.
 */
export function addToGroup(
  sums: usize,
  tableBytes: usize,
  tables: i32,
  values: usize,
  laneSquares: usize,
  laneFourths: usize,
  stride: i32,
  count: i32,
  weight: f64,
  origin: f64,
  scale: f64,
  grid: f64,
  fourthGrid: f64,
): void {
  const toGrid = f64x2.splat(ROUNDER * scale * grid)
  const toCoarse = f64x2.splat(ROUNDER * scale * scale * grid)
  const toFourth = f64x2.splat(ROUNDER * scale * scale * scale * scale * fourthGrid)
  const toFinerFourth = f64x2.mul(toFourth, f64x2.splat(fourthGrid))
  const weights = f64x2.splat(weight)
  const origins = f64x2.splat(origin)
  const scales = f64x2.splat(scale)
  let left = count

  // The usual case, at twice the speed. It adds the same terms as the loop below.
  if (weight == 1 && stride == 1 && laneSquares == 0 && grid == PLAIN_GRID && tables > 1) {
    for (; left > 1; left -= 2, sums += 16, values += 16) {
      const value = addRounded(sums, f64x2.add(origins, f64x2.mul(scales, v128.load(values))), toGrid)
      const square = f64x2.mul(value, value)
      const fine = sums + 2 * tableBytes
      const rest = f64x2.sub(square, addRounded(sums + tableBytes, square, toCoarse))
      v128.store(fine, f64x2.add(v128.load(fine), rest))
      if (tables == 3) continue
      const fourth = f64x2.mul(square, square)
      const less = f64x2.sub(fourth, addRounded(fine + tableBytes, fourth, toFourth))
      addParts(fine + 2 * tableBytes, tableBytes, tables - 4, less, toFinerFourth, fourthGrid)
    }
  }

  let wanted = i64x2.splat(-1)
  for (let at: usize = 0; left > 0; left -= 2, sums += 16, at += 16 * stride) {
    if (left == 1) wanted = i64x2(-1, 0)
    const pair = pairAt(values + at, stride)
    const terms = v128.and(f64x2.mul(weights, f64x2.add(origins, f64x2.mul(scales, pair))), wanted)
    const added = addRounded(sums, terms, toGrid)
    if (tables == 1) continue

    // A variance is a small difference, so this must be the square of the value as it was rounded.
    const value = f64x2.div(added, weights)
    const square = f64x2.mul(value, value)
    let small = f64x2.splat(0)
    if (laneSquares) {
      const within = f64x2.sub(pairAt(laneSquares + at, stride), f64x2.mul(pair, pair))
      small = v128.and(f64x2.mul(f64x2.mul(scales, scales), within), wanted)
    } else if (grid < PLAIN_GRID) small = squareError(value)
    const large = f64x2.mul(weights, square)
    small = f64x2.mul(weights, small)
    const coarse = addRounded(sums + tableBytes, f64x2.add(large, small), toCoarse)
    const toFine = f64x2.mul(toCoarse, f64x2.splat(grid))
    addRounded(sums + 2 * tableBytes, f64x2.add(f64x2.sub(large, coarse), small), toFine)
    if (tables == 3) continue

    const fourth = laneFourths
      ? v128.and(pairAt(laneFourths + at, stride), wanted)
      : f64x2.mul(square, square)
    addParts(sums + 3 * tableBytes, tableBytes, tables - 3, f64x2.mul(weights, fourth), toFourth, fourthGrid)
  }
}
