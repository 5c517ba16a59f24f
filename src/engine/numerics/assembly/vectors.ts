// Vectors are addresses, and their size is in bytes: a multiple of 64.
import { FLUSH, total } from './lanes'

/** Stores base + change and returns |change|. */
// @inline
function put(out: usize, base: usize, change: v128): v128 {
  const flush = f64x2.splat(FLUSH)
  v128.store(out, f64x2.sub(f64x2.add(f64x2.add(v128.load(base), change), flush), flush))
  return f64x2.abs(change)
}

/** out = base + scale Σ weights[j] rows[j], for rows that lie `stride` apart. Returns the 1-norm of what was added. */
export function combine(
  out: usize,
  base: usize,
  scale: f64,
  weights: usize,
  count: usize,
  rows: usize,
  stride: usize,
  bytes: usize,
): f64 {
  const factor = f64x2.splat(scale)
  const last = weights + 8 * count
  let norm = f64x2.splat(0)
  for (let i: usize = 0; i < bytes; i += 64) {
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (let at = weights, row = rows + i; at < last; at += 8, row += stride) {
      if (load<u64>(at) == 0) continue
      const weight = v128.load64_splat(at)
      a = f64x2.add(a, f64x2.mul(weight, v128.load(row)))
      b = f64x2.add(b, f64x2.mul(weight, v128.load(row, 16)))
      c = f64x2.add(c, f64x2.mul(weight, v128.load(row, 32)))
      d = f64x2.add(d, f64x2.mul(weight, v128.load(row, 48)))
    }
    a = put(out + i, base + i, f64x2.mul(factor, a))
    b = put(out + i + 16, base + i + 16, f64x2.mul(factor, b))
    c = put(out + i + 32, base + i + 32, f64x2.mul(factor, c))
    d = put(out + i + 48, base + i + 48, f64x2.mul(factor, d))
    norm = f64x2.add(norm, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)))
  }
  return total(norm)
}

export function norm(vector: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0)
  for (let at = vector; at < vector + bytes; at += 32) {
    sum = f64x2.add(sum, f64x2.add(f64x2.abs(v128.load(at)), f64x2.abs(v128.load(at, 16))))
  }
  return total(sum)
}
