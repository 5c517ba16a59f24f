// @inline
export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

/** a·b + c·d */
// @inline
export function sumOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d))
}

/** a·b − c·d */
// @inline
export function differenceOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d))
}

/** Adding this and taking it away rounds to zero whatever is near the denormals, which are very slow. */
export const FLUSH: f64 = 1e-220
