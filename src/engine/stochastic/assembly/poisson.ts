import { draw, toUniform, uniform } from './random'

function logFactorial(k: f64): f64 {
  if (k < 16) {
    let product: f64 = 1
    for (; k > 1; k--) product *= k
    return Math.log(product)
  }
  const w = 1 / (k * k)
  const series = (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680))) / k
  return (k + 0.5) * Math.log(k) - k + 0.9189385332046728 + series
}

function byInversion(stream: usize, mean: f64): i64 {
  let u = uniform(stream)
  if (u < 1 - mean) return 0
  let k: f64 = 0
  // The test of `term` ends the loop when rounding leaves u above the whole sum.
  for (let term = Math.exp(-mean); u > term && term > 0; term *= mean / ++k) u -= term
  return <i64>k
}

/** Hörmann's transformed rejection with squeeze (PTRS, 1993), which holds from a mean of 10. */
function byRejection(stream: usize, mean: f64): i64 {
  const b = 0.931 + 2.53 * sqrt(mean)
  const a = -0.059 + 0.02483 * b
  while (true) {
    const bits = draw(stream)
    const u = toUniform(i64x2.extract_lane(bits, 0)) - 0.5
    const v = toUniform(i64x2.extract_lane(bits, 1))
    const edge = 0.5 - abs(u)
    const k = floor(((2 * a) / edge + b) * u + mean + 0.43)
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return <i64>k
    if (k < 0 || (edge < 0.013 && v > edge)) continue
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b)
    if (Math.log(height) <= k * Math.log(mean) - mean - logFactorial(k)) return <i64>k
  }
}

// @inline
export function poisson(stream: usize, mean: f64): i64 {
  return mean < 10 ? byInversion(stream, mean) : byRejection(stream, mean)
}
