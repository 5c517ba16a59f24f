export interface StraightLine {
  intercept: number
  slope: number
  /** How many pairs went in. With fewer than two, the line is NaN. */
  count: number
  /** Σ w (x − x̄)². If the weights are 1/σ², the slope's variance is its inverse. */
  leverage: number
  /** The root-mean-square distance of y from the line. */
  scatter: number
}

/** The straight line through the pairs that are finite. */
export function leastSquares(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  weights?: ArrayLike<number>,
): StraightLine {
  let count = 0
  let total = 0
  let meanX = 0
  let meanY = 0
  let leverage = 0
  let products = 0
  let squares = 0
  for (let i = 0; i < x.length; i++) {
    const weight = weights ? weights[i] : 1
    if (!Number.isFinite(x[i] + y[i] + weight)) continue
    count++
    total += weight
    const offset = x[i] - meanX
    const rise = y[i] - meanY
    meanX += (weight / total) * offset
    meanY += (weight / total) * rise
    leverage += weight * offset * (x[i] - meanX)
    products += weight * offset * (y[i] - meanY)
    squares += weight * rise * (y[i] - meanY)
  }
  const slope = products / leverage
  const scatter = Math.sqrt(Math.max(0, squares - slope * products) / total)
  return { intercept: meanY - slope * meanX, slope, count, leverage, scatter }
}
