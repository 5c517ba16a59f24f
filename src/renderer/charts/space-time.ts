import { simulationOf } from '../../engine/measure/series'
import type { Result, Strip } from '../../engine/result'

export function stripOf(result: Result | undefined, point: number): Strip | undefined {
  const data = result?.points[point]
  return data && simulationOf(data)?.ensemble?.strip
}

/** How many of the strip's times the first trajectory has reached. */
export function rowsReached({ x }: Strip): number {
  const unreached = x.findIndex(Number.isNaN)
  return unreached < 0 ? x.length : unreached
}

function isWall({ walls }: Strip, row: number, bond: number): boolean {
  return ((walls.data[row * walls.columns + (bond >> 3)] >> (bond & 7)) & 1) === 1
}

export function countWalls(strip: Strip, row: number, bonds: number): number {
  let count = 0
  for (let bond = 0; bond < bonds; bond++) if (isWall(strip, row, bond)) count++
  return count
}

/** RGBA pixels, opaque at the walls: a column for each time, and a row for each of the first `bonds`. */
export function wallPixels(strip: Strip, bonds: number): Uint8ClampedArray<ArrayBuffer> {
  const times = strip.t.length
  const pixels = new Uint8ClampedArray(4 * times * bonds)
  for (let time = 0, reached = rowsReached(strip); time < reached; time++) {
    for (let bond = 0; bond < bonds; bond++)
      if (isWall(strip, time, bond)) pixels[4 * (bond * times + time) + 3] = 255
  }
  return pixels
}
