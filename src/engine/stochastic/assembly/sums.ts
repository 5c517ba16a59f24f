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

/** Adds weight × (origin + scale × value) for values `stride` apart, rounded to a whole number of `grid`. */
export function addOnGrid(
  sums: usize,
  values: usize,
  stride: i32,
  count: i32,
  weight: f64,
  origin: f64,
  scale: f64,
  grid: f64,
): void {
  const rounder = f64x2.splat(ROUNDER * grid)
  const weights = f64x2.splat(weight)
  const origins = f64x2.splat(origin)
  const scales = f64x2.splat(scale)
  for (let left = count; left > 0; left -= 2, sums += 16, values += 16 * stride) {
    const pair = v128.load_lane<f64>(values + 8 * stride, v128.load64_zero(values), 1)
    const terms = f64x2.mul(weights, f64x2.add(origins, f64x2.mul(scales, pair)))
    const added = f64x2.add(v128.load(sums), rounded(terms, rounder))
    if (left > 1) v128.store(sums, added)
    else v128.store_lane<f64>(sums, added, 0)
  }
}
