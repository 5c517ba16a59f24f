import type { Point } from '../experiment/point'
import { towardsEscape } from '../experiment/thresholds'
import { firstPassage } from '../numerics/first-passage'
import { conditionsAt } from './oscillator'
import { SAMPLE_WORK, type Recording } from './recording'
import type { ClosedForm, Solver } from './theory'

/** Shorter than any time scale that the parameters allow. */
const INSTANT = 1e-24

function findEscape(point: Point, { at, boundC1, period = Infinity }: ClosedForm, threshold: number): number {
  const size = (t: number) => towardsEscape(point, at(conditionsAt(point, t)).c1)
  function search(from: number, to: number): number | undefined {
    if (boundC1(from, to) < threshold) return undefined
    // A decay that is still under way at time t has a time scale not far below t.
    if (to - from <= Math.min(period, from + INSTANT)) return firstPassage(size, threshold, from, to)
    return search(from, (from + to) / 2) ?? search((from + to) / 2, to)
  }
  return search(0, point.end) ?? NaN
}

/** It keeps no checkpoint, since even the most samples take only seconds to evaluate again. */
export function tabulate(point: Point, solution: ClosedForm, recording: Recording): Solver {
  const { escapeThreshold } = point
  const escape = escapeThreshold !== undefined && { escapeTime: findEscape(point, solution, escapeThreshold) }
  return {
    advance() {
      recording.save(solution.at(conditionsAt(point, recording.due)))
      return SAMPLE_WORK
    },
    time: () => recording.due,
    describe: () => ({ warnings: [], provenance: { algorithm: 'closed form' }, ...escape }),
  }
}
