// The hierarchy as C₁ … C_size, followed by at least two zeros. Complex vectors are two real ones.
import { differenceOfProducts, FLUSH } from './lanes'

/** out = gain (Cₙ₋₁ + Cₙ₊₁) − loss Cₙ, with C₀ = 1. */
export function driftSites(out: usize, c: usize, size: usize, gain: f64, loss: f64): void {
  const gains = f64x2.splat(gain)
  const losses = f64x2.splat(loss)
  for (let i: usize = 0; i < 8 * size; i += 16) {
    const neighbours = f64x2.add(v128.load(c + i - 8), v128.load(c + i, 8))
    v128.store(out + i, differenceOfProducts(gains, neighbours, losses, v128.load(c + i)))
  }
  store<f64>(out, gain * (1 + load<f64>(c, 8)) - loss * load<f64>(c))
  store<f64>(out + 8 * size, 0)
}

/** The inverse pivots of the tridiagonal matrix with re + i·im on its diagonal and −gain beside it. */
export function factorSites(
  pivotsRe: usize,
  pivotsIm: usize,
  size: usize,
  gain: f64,
  re: f64,
  im: f64,
): void {
  let p: f64 = 0
  let q: f64 = 0
  for (let i: usize = 0; i < 8 * size; i += 8) {
    const a = re - gain * gain * p
    const b = im - gain * gain * q
    const inverse = 1 / (a * a + b * b)
    p = a * inverse
    q = -b * inverse
    store<f64>(pivotsRe + i, p)
    store<f64>(pivotsIm + i, q)
  }
}

/** Solves that system in place. */
export function solveSites(
  re: usize,
  im: usize,
  pivotsRe: usize,
  pivotsIm: usize,
  size: usize,
  gain: f64,
): void {
  let x: f64 = 0
  let y: f64 = 0
  for (let i: usize = 0; i < 8 * size; i += 8) {
    const p = load<f64>(pivotsRe + i)
    const q = load<f64>(pivotsIm + i)
    const a = load<f64>(re + i) + FLUSH + gain * x - FLUSH
    const b = load<f64>(im + i) + FLUSH + gain * y - FLUSH
    x = p * a - q * b
    y = p * b + q * a
    store<f64>(re + i, x)
    store<f64>(im + i, y)
  }
  for (let i: isize = 8 * <isize>size - 16; i >= 0; i -= 8) {
    const p = gain * load<f64>(pivotsRe + i)
    const q = gain * load<f64>(pivotsIm + i)
    const a = load<f64>(re + i) + (p * x - q * y)
    y = load<f64>(im + i) + (p * y + q * x)
    x = a
    store<f64>(re + i, x)
    store<f64>(im + i, y)
  }
}
