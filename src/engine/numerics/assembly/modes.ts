// The hierarchy as an even number of sine modes. `neighbours` holds 2 cos q, and `source` what C₀ feeds each.
import { differenceOfProducts, sumOfProducts, total } from './lanes'

/** out = gain (source + neighbours·y) − loss·y */
export function driftModes(
  out: usize,
  y: usize,
  source: usize,
  neighbours: usize,
  size: usize,
  gain: f64,
  loss: f64,
): void {
  const gains = f64x2.splat(gain)
  const losses = f64x2.splat(loss)
  for (let i: usize = 0; i < 8 * size; i += 16) {
    const decay = f64x2.sub(losses, f64x2.mul(gains, v128.load(neighbours + i)))
    v128.store(out + i, differenceOfProducts(gains, v128.load(source + i), decay, v128.load(y + i)))
  }
}

/** Writes C₁ and C₂. */
export function sumModes(out: usize, y: usize, neighbours: usize, size: usize): void {
  let c1 = f64x2.splat(0)
  let c2 = c1
  for (let i: usize = 0; i < 8 * size; i += 16) {
    const pair = v128.load(y + i)
    c1 = f64x2.add(c1, pair)
    c2 = f64x2.add(c2, f64x2.mul(pair, v128.load(neighbours + i)))
  }
  store<f64>(out, total(c1))
  store<f64>(out, total(c2), 8)
}

/** pivots = 1 / (re + i·im − gain·neighbours) */
export function factorModes(
  pivotsRe: usize,
  pivotsIm: usize,
  neighbours: usize,
  size: usize,
  gain: f64,
  re: f64,
  im: f64,
): void {
  const b = f64x2.splat(-im)
  for (let i: usize = 0; i < 8 * size; i += 16) {
    const a = f64x2.sub(f64x2.splat(re), f64x2.mul(f64x2.splat(gain), v128.load(neighbours + i)))
    const inverse = f64x2.div(f64x2.splat(1), sumOfProducts(a, a, b, b))
    v128.store(pivotsRe + i, f64x2.mul(a, inverse))
    v128.store(pivotsIm + i, f64x2.mul(b, inverse))
  }
}

export function solveModes(re: usize, im: usize, pivotsRe: usize, pivotsIm: usize, size: usize): void {
  for (let i: usize = 0; i < 8 * size; i += 16) {
    const a = v128.load(re + i)
    const b = v128.load(im + i)
    const p = v128.load(pivotsRe + i)
    const q = v128.load(pivotsIm + i)
    v128.store(re + i, differenceOfProducts(p, a, q, b))
    v128.store(im + i, sumOfProducts(p, b, q, a))
  }
}
