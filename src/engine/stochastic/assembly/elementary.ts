// Elementary functions of two doubles at once, without branches or calls, for the inner loops.

// Constants read from memory cost less in a loop than those that the compiler builds in it.
// prettier-ignore
const TERMS = memory.data<f64>([
  1, Math.SQRT1_2, 4503599627370496, 4503599627370495.5, 4503599627371551, Math.LN2,
  2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13,
  // 13: the logistic function
  -700, 700, Math.LOG2E, 6755399441056767, 0.6931471803691238, 1.9082149292705877e-10,
  1.0 / 9, 1.0 / 1008, 1.0 / 2, 1.0 / 72, 1.0 / 30240,
])

// @inline
function term(index: usize): v128 {
  return v128.load64_splat(TERMS + 8 * index)
}

/** −ln u for u = (n + ½)/2³², from the low halves of two words, by the series of atanh. */
// @inline
export function exponentials(bits: v128): v128 {
  const one = term(0)
  const twoTo52 = term(2)
  const scaled = f64x2.sub(v128.shuffle<i32>(bits, twoTo52, 0, 5, 2, 7), term(3))
  // Splits it into a power of two and a factor from √½ to √2.
  const exponent = i64x2.shr_u(i64x2.add(scaled, i64x2.sub(one, term(1))), 52)
  const factor = i64x2.add(i64x2.sub(scaled, i64x2.shl(exponent, 52)), one)
  const octaves = f64x2.sub(term(4), v128.or(exponent, twoTo52))
  const z = f64x2.div(f64x2.sub(factor, one), f64x2.add(factor, one))
  const w = f64x2.mul(z, z)
  const w2 = f64x2.mul(w, w)
  const low = f64x2.add(line(w, 6), f64x2.mul(w2, line(w, 8)))
  const high = f64x2.add(line(w, 10), f64x2.mul(w2, term(12)))
  const series = f64x2.add(low, f64x2.mul(f64x2.mul(w2, w2), high))
  return f64x2.sub(f64x2.mul(octaves, term(5)), f64x2.mul(z, series))
}

// @inline
function line(w: v128, index: usize): v128 {
  return f64x2.add(term(index), f64x2.mul(w, term(index + 1)))
}

/** 1/(1 + eʸ) to a relative error of 2e-15, from eʸ = 2ⁿeʳ and the Padé approximant (P + Q)/(P − Q) of eʳ. */
// @inline
export function logistic(y: v128): v128 {
  const bounded = f64x2.pmin(f64x2.pmax(y, term(13)), term(14))
  // The addition rounds to a whole number, and leaves the biased exponent of 2ⁿ in the lowest bits.
  const shifted = f64x2.add(f64x2.mul(bounded, term(15)), term(16))
  const n = f64x2.sub(shifted, term(16))
  const r = f64x2.sub(f64x2.sub(bounded, f64x2.mul(n, term(17))), f64x2.mul(n, term(18)))
  const w = f64x2.mul(r, r)
  const even = f64x2.add(term(0), f64x2.mul(w, line(w, 19)))
  const odd = f64x2.mul(r, f64x2.add(line(w, 21), f64x2.mul(f64x2.mul(w, w), term(23))))
  const below = f64x2.sub(even, odd)
  return f64x2.div(below, f64x2.add(below, f64x2.mul(i64x2.shl(shifted, 52), f64x2.add(even, odd))))
}

// The Taylor coefficients of cos r and of (sin r)/r in r², side by side.
// prettier-ignore
const TAYLOR = memory.data<f64>([
  1, 1, -1.0 / 2, -1.0 / 6, 1.0 / 24, 1.0 / 120, -1.0 / 720, -1.0 / 5040, 1.0 / 40320, 1.0 / 362880,
  -1.0 / 3628800, -1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, -1.0 / 87178291200, -1.0 / 1307674368000,
], 16)

// @inline
function taylorLine(w: v128, index: usize): v128 {
  return f64x2.add(v128.load(TAYLOR + 16 * index), f64x2.mul(w, v128.load(TAYLOR + 16 * index, 16)))
}

// @inline
function nearZero(angle: f64): v128 {
  const w = f64x2.splat(angle * angle)
  const w2 = f64x2.mul(w, w)
  const low = f64x2.add(taylorLine(w, 0), f64x2.mul(w2, taylorLine(w, 2)))
  const high = f64x2.add(taylorLine(w, 4), f64x2.mul(w2, taylorLine(w, 6)))
  return f64x2.mul(f64x2.add(low, f64x2.mul(f64x2.mul(w2, w2), high)), f64x2(1, angle))
}

/** 2/π, what rounds a double to a whole number, and π/2 in two parts. */
const QUARTER = memory.data<f64>([2 / Math.PI, 6755399441055744, 1.5707963267341256, 6.077100506506192e-11])
/** For each quarter turn, what the cosine and the sine of the rest contribute. */
const QUARTERS = memory.data<f64>([1, 0, 0, 1, 0, 1, -1, 0, -1, 0, 0, -1, 0, -1, 1, 0], 16)

/** The cosine and the sine of an angle that is not negative. */
// @inline
export function cosineAndSine(angle: f64): v128 {
  if (angle < 0.785) return nearZero(angle)
  if (angle > 1e9) return f64x2(Math.cos(angle), Math.sin(angle))
  const shifted = angle * load<f64>(QUARTER) + load<f64>(QUARTER, 8)
  const quarters = shifted - load<f64>(QUARTER, 8)
  const rest = nearZero(angle - quarters * load<f64>(QUARTER, 16) - quarters * load<f64>(QUARTER, 24))
  const at = QUARTERS + 32 * ((<usize>reinterpret<u64>(shifted)) & 3)
  return f64x2.add(
    f64x2.mul(v128.load(at), v128.shuffle<f64>(rest, rest, 0, 0)),
    f64x2.mul(v128.load(at, 16), v128.shuffle<f64>(rest, rest, 1, 1)),
  )
}

// @inline
export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0)
}

// @inline
export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1)
}

// @inline
export function total(pair: v128): f64 {
  return first(pair) + second(pair)
}

/** Quicker than `min`, which must look for NaN. */
// @inline
export function lesser(a: f64, b: f64): f64 {
  return first(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)))
}

// @inline
export function greater(a: f64, b: f64): f64 {
  return first(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)))
}
