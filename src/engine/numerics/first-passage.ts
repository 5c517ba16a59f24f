import { bisect } from './bisect'

const INTERVALS = 16
/** Enough to find the height of a peak to rounding. */
const PEAK_ITERATIONS = 45

/** Where f is largest between two times, if it has one peak there. */
function peakOf(f: (t: number) => number, from: number, to: number): number {
  for (let i = 0; i < PEAK_ITERATIONS; i++) {
    const third = (to - from) / 3
    if (f(from + third) < f(to - third)) from += third
    else to -= third
  }
  return (from + to) / 2
}

/**
 * The first time between `from` and `to` at which f reaches `level`, even if it only grazes it and falls back.
 * f must be smooth, with no more than a few peaks in that time.
 */
export function firstPassage(
  f: (t: number) => number,
  level: number,
  from: number,
  to: number,
): number | undefined {
  const times = Array.from({ length: INTERVALS + 1 }, (_, i) => from + (to - from) * (i / INTERVALS))
  const values = times.map((t) => f(t))
  if (values[0] >= level) return from
  // No peak stands further than this above the grid point nearest to it.
  const rise = Math.max(...values.slice(1).map((value, i) => Math.abs(value - values[i])))
  for (const [i, value] of values.entries()) {
    const [before, after] = [Math.max(0, i - 1), Math.min(INTERVALS, i + 1)]
    const mayGraze =
      value < level && value + rise >= level && value >= Math.max(values[before], values[after])
    const top = mayGraze ? peakOf(f, times[before], times[after]) : times[i]
    if ((mayGraze ? f(top) : value) >= level) return bisect((t) => f(t) - level, times[before], top)
  }
  return undefined
}
