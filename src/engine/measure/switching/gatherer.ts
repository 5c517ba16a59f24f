// Counts the switches between the wells, and sorts the stays between them by their length.
import { GROUPS } from '../../ensemble/layout'
import type { Gatherer, Gathering, Seen } from '../../ensemble/totals'
import type { Totals } from '../../result'

export const STAY_BINS = 64

/** Where each thing lies in a row. The last three have an entry for each bin of lengths. */
export const SWITCH_ROW = {
  switches: 0,
  /** The time since each trajectory first reached a well. */
  time: 1,
  /** Stays that a switch ended, and stays that the end of the run cut short. */
  ended: 2,
  cut: 2 + STAY_BINS,
  /** By how much both kinds were longer than their bin's lower edge. */
  beyond: 2 + 2 * STAY_BINS,
}

const SWITCH_WIDTH = 2 + 3 * STAY_BINS

/** The edges are those of the bins into which stays are sorted by their length. */
export type SwitchTotals = Totals & { edges: Float64Array }

/** The bins widen by one factor up to the run's length. The first reaches down to 0. */
function stayEdges(end: number): Float64Array {
  const edges = new Float64Array(STAY_BINS + 1)
  let edge = Math.min(1, end / 100)
  let factor = end / edge
  // Square roots, unlike powers, have the same bits everywhere.
  for (let bins = 1; bins < STAY_BINS; bins *= 2) factor = Math.sqrt(factor)
  for (let bin = 1; bin < STAY_BINS; bin++) edges[bin] = edge *= factor
  return edges.fill(end, STAY_BINS)
}

class SwitchGatherer implements Gatherer {
  readonly state: Float64Array
  private readonly rows: Float64Array
  /** When each lane first reached a well, and when it last switched. NaN until then. */
  private readonly arrived: Float64Array
  private readonly switched: Float64Array
  private readonly edges: Float64Array

  constructor(
    private readonly end: number,
    mostLanes: number,
  ) {
    const size = GROUPS * SWITCH_WIDTH
    this.state = new Float64Array(size + 2 * mostLanes)
    this.rows = this.state.subarray(0, size)
    this.arrived = this.state.subarray(size, size + mostLanes)
    this.switched = this.state.subarray(size + mostLanes)
    this.edges = stayEdges(end)
  }

  start(): void {
    this.state.fill(NaN)
    this.rows.fill(0)
  }

  take({ arrivals }: Seen): void {
    for (let i = 0; i < arrivals.length; i += 2) {
      const [lane, time] = [arrivals[i], arrivals[i + 1]]
      if (Number.isNaN(this.arrived[lane])) {
        this.arrived[lane] = time
        continue
      }
      this.rows[this.rowAt(time) + SWITCH_ROW.switches]++
      this.addStay(this.rows, SWITCH_ROW.ended, lane, time)
      this.switched[lane] = time
    }
  }

  table(now: number): Float64Array {
    const rows = this.rows.slice()
    this.arrived.forEach((arrived, lane) => {
      this.addStay(rows, SWITCH_ROW.cut, lane, now)
      for (let block = 0; block < GROUPS; block++) {
        const time =
          Math.min(now, (this.end * (block + 1)) / GROUPS) - Math.max(arrived, (this.end * block) / GROUPS)
        if (time > 0) rows[block * SWITCH_WIDTH + SWITCH_ROW.time] += time
      }
    })
    return rows
  }

  private rowAt(time: number): number {
    return SWITCH_WIDTH * Math.max(0, Math.min(GROUPS - 1, Math.floor((GROUPS * time) / this.end)))
  }

  /** A trajectory's first stay is left out, since no switch began it. */
  private addStay(rows: Float64Array, kind: number, lane: number, until: number): void {
    const length = until - this.switched[lane]
    if (Number.isNaN(length)) return
    let bin = 0
    while (bin < STAY_BINS - 1 && length >= this.edges[bin + 1]) bin++
    rows[this.rowAt(until) + kind + bin]++
    rows[this.rowAt(until) + SWITCH_ROW.beyond + bin] += length - this.edges[bin]
  }
}

export const SWITCH_GATHERING: Gathering<{ edges: Float64Array }> = {
  width: ({ switchThreshold }) => (switchThreshold === undefined ? 0 : SWITCH_WIDTH),
  gatherer: ({ end }, _, lanes) => new SwitchGatherer(end, lanes),
  about: ({ end }) => ({ edges: stayEdges(end) }),
  kinds: { edges: 'vector' },
  storedWidth: ({ edges }) => (edges.length === STAY_BINS + 1 ? SWITCH_WIDTH : NaN),
}
