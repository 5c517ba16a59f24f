export type Complex = [re: number, im: number]

export function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c]
}

export function over([a, b]: Complex, [c, d]: Complex): Complex {
  const size = c * c + d * d
  return [(a * c + b * d) / size, (b * c - a * d) / size]
}

/** Of a number above the real axis. */
export function squareRoot([re, im]: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2)
  return re >= 0 ? [larger, im / (2 * larger)] : [im / (2 * larger), larger]
}
