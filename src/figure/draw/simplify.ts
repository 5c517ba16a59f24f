import type { Run } from './decimate'

/**
 * A run without the points that lie within about `tolerance` of a straight step. Every corner of a wide line
 * is dear to rasterise. Each point narrows the fan of directions that the step from the last kept one may take.
 */
export function simplify(run: Run, tolerance: number): Run {
  const kept = run.slice(0, 2)
  let [low, high, reach] = [-Infinity, Infinity, 0]
  for (let i = 2; i < run.length; i += 2) {
    const dx = run[i] - kept[kept.length - 2]
    const dy = run[i + 1] - kept[kept.length - 1]
    const distance = Math.sqrt(dx * dx + dy * dy)
    const direction = Math.atan2(dy, dx)
    if (direction < low || direction > high || distance < reach) {
      // The step ends at the point before, and this one is taken again from there.
      kept.push(run[i - 2], run[i - 1])
      ;[low, high, reach] = [-Infinity, Infinity, 0]
      i -= 2
    } else if (distance > tolerance) {
      low = Math.max(low, direction - tolerance / distance)
      high = Math.min(high, direction + tolerance / distance)
      reach = distance
    }
  }
  kept.push(run[run.length - 2], run[run.length - 1])
  return kept
}
