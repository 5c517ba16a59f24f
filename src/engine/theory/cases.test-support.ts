import { parseExperiment } from '../experiment/parse'
import { expandPoints, type Point } from '../experiment/point'
import { sampleTimes } from '../experiment/samples'
import type { ExperimentInput } from '../experiment/schema'
import type { TheoryName } from '../model/methods'
import type { Series } from '../result'
import { solveTheory } from './registry'

/** A valid point, with whatever a test sets on top. */
export function pointWith(values: Partial<Point>): Point {
  const input: ExperimentInput = { model: { theta: 1, delta: 1 }, time: { end: 1 }, stochastic: { seed: 1 } }
  return { ...expandPoints(parseExperiment(input))[0], ...values }
}

export function solved(
  method: TheoryName,
  values: Partial<Point>,
): Series & { point: Point; t: Float64Array } {
  const point = pointWith(values)
  return { ...solveTheory(method, point), point, t: sampleTimes(point) }
}

/** NaN if either has one. */
export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)
}
