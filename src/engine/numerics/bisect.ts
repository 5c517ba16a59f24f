/** The root of a function that is negative at `low` and positive at `high`, to the last bit. */
export function bisect(f: (x: number) => number, low: number, high: number): number {
  for (let middle; (middle = (low + high) / 2) > low && middle < high;) {
    if (f(middle) < 0) low = middle
    else high = middle
  }
  return high
}
