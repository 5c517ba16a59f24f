import type { Point } from '../engine/experiment/point'
import type { TheoryName } from '../engine/model/methods'
import type { Series } from '../engine/result'

/** One theory at one point, and what there is of it. A `Simulation` is its counterpart. */
export class Solution {
  latest?: Series

  /** An `earlier` series that failed is tried again, from where it had got to. */
  constructor(
    readonly point: Point,
    readonly method: TheoryName,
    earlier?: Series,
  ) {
    if (earlier?.state === 'failed') {
      const { error, ...rest } = earlier
      this.latest = rest.columns.x && { ...rest, state: 'partial' }
    } else this.latest = earlier
  }

  get isOpen(): boolean {
    return !this.latest || this.latest.state === 'partial'
  }

  series(): Series | undefined {
    return this.latest
  }

  fail(error: string): void {
    const { method, latest } = this
    this.latest = { method, columns: {}, notes: [], provenance: {}, ...latest, state: 'failed', error }
  }
}
