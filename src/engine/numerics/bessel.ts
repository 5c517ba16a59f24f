// Plain arithmetic only, so that the solvers and the window can share it.

function asymptotic(order: number, z: number): number {
  let sum = 1
  for (let k = 1, term = 1; Math.abs(term) > 1e-17; k++) {
    term *= ((2 * k - 1) * (2 * k - 1) - 4 * order * order) / (8 * k * z)
    sum += term
  }
  return sum / Math.sqrt(2 * Math.PI * z)
}

/** The order past which e⁻ᶻ Iₙ(z) is below rounding. */
export function besselReach(z: number): number {
  return Math.ceil(20 + Math.sqrt(80 * z))
}

/** e⁻ᶻ Iₙ(z) for n = 0 … highest, with z ≥ 0. */
export function scaledBessel(highest: number, z: number): number[] {
  const values = new Array<number>(highest + 1).fill(1)
  if (z > 30 + highest * highest) return values.map((_, order) => asymptotic(order, z))
  // The ratios Iₙ/Iₙ₋₁ are stable downwards, and I₀ + 2 Σ Iₙ = eᶻ fixes the scale.
  let tail = 0
  for (let n = highest + besselReach(z), ratio = 0; n > 0; n--) {
    ratio = z / (2 * n + z * ratio)
    tail = ratio * (1 + tail)
    if (n <= highest) values[n] = ratio
  }
  values[0] = 1 / (1 + 2 * tail)
  for (let n = 1; n <= highest; n++) values[n] *= values[n - 1]
  return values
}
