// Counts the switches between the wells, and sorts the stays between them by their length.
import { GROUPS } from '../../ensemble/layout'
import { TICK, type Clock, type Gatherer, type Gathering } from '../../ensemble/totals'
import type { Point } from '../../experiment/point'
import type { Plan, Totals } from '../../result'
import { committor } from './committor'

export const STAY_BINS = 64

/** Where each thing lies in a row. The three of stays have an entry for each bin of lengths. */
export const SWITCH_ROW = {
  switches: 0,
  /** The time since each trajectory first reached a well, or since a start in equilibrium. */
  time: 1,
  /** Stays that a switch ended, and stays that the end of the run cut short. */
  ended: 2,
  cut: 2 + STAY_BINS,
  /** By how much both kinds were longer than their bin's lower edge. */
  beyond: 2 + 2 * STAY_BINS,
  /** The chances, added up, that those between the wells at the end go on to the other one. Version 0.2 lacks it. */
  pending: 2 + 3 * STAY_BINS,
}

const SWITCH_WIDTH = SWITCH_ROW.pending + 1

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

export const isStationary = ({ equilibrium, kick, v0 }: Point): boolean =>
  Boolean(equilibrium) && !kick && !v0

/** The time of arrival of a lane that is watched from the start, but has not been in a well yet. */
const UNPLACED = -1

class SwitchGatherer implements Gatherer {
  readonly state: Float64Array
  private readonly rows: Float64Array
  /** When each lane first reached a well, and when it last switched. NaN until then. */
  private readonly arrived: Float64Array
  private readonly switched: Float64Array
  private readonly edges: Float64Array

  readonly clock?: Clock
  private readonly end: number
  private readonly chanceOfUpper?: (c1: number) => number
  private readonly isStationary: boolean

  constructor(
    point: Point,
    private readonly width: number,
    mostLanes: number,
  ) {
    const size = GROUPS * width
    this.state = new Float64Array(size + 2 * mostLanes)
    this.rows = this.state.subarray(0, size)
    this.arrived = this.state.subarray(size, size + mostLanes)
    this.switched = this.state.subarray(size + mostLanes)
    this.edges = stayEdges((this.end = point.end))
    this.chanceOfUpper = width === SWITCH_WIDTH ? committor(point) : undefined
    this.isStationary = this.chanceOfUpper !== undefined && isStationary(point)
    if (this.chanceOfUpper) this.clock = { timeOf: (tick) => (tick === 0 ? point.end : Infinity) }
  }

  start(lanes: number): void {
    this.state.fill(NaN)
    this.rows.fill(0)
    // In equilibrium, trajectories set out from the wells at their full rate from the start.
    if (this.isStationary) this.arrived.fill(UNPLACED, 0, lanes)
  }

  arrive(lane: number, time: number): void {
    if (Number.isNaN(this.arrived[lane])) this.arrived[lane] = time
    else if (this.arrived[lane] === UNPLACED) this.arrived[lane] = 0
    else {
      this.rows[this.rowAt(time) + SWITCH_ROW.switches]++
      this.addStay(this.rows, SWITCH_ROW.ended, lane, time)
      this.switched[lane] = time
    }
  }

  tick(_: number, read: Float64Array, at: number, lanes: number): void {
    for (let lane = at; this.chanceOfUpper && lane < at + lanes * TICK.size; lane += TICK.size) {
      const [side, upper] = [read[lane + TICK.side], this.chanceOfUpper(read[lane + TICK.c1])]
      if (side !== 0) this.rows[this.rowAt(this.end) + SWITCH_ROW.pending] += side < 0 ? upper : 1 - upper
    }
  }

  table(now: number): Float64Array {
    const rows = this.rows.slice()
    this.arrived.forEach((arrived, lane) => {
      this.addStay(rows, SWITCH_ROW.cut, lane, now)
      for (let block = 0; block < GROUPS; block++) {
        const time =
          Math.min(now, (this.end * (block + 1)) / GROUPS) - Math.max(arrived, (this.end * block) / GROUPS)
        if (time > 0) rows[block * this.width + SWITCH_ROW.time] += time
      }
    })
    return rows
  }

  private rowAt(time: number): number {
    return this.width * Math.max(0, Math.min(GROUPS - 1, Math.floor((GROUPS * time) / this.end)))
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

const widthUnder = (plan?: Plan) => (plan?.gathering ? SWITCH_WIDTH : SWITCH_ROW.pending)

export const SWITCH_GATHERING: Gathering<{ edges: Float64Array }> = {
  width: ({ switchThreshold }) => (switchThreshold === undefined ? 0 : SWITCH_WIDTH),
  rows: GROUPS,
  gatherer: (point, plan, lanes) => new SwitchGatherer(point, widthUnder(plan), lanes),
  about: ({ end }) => ({ edges: stayEdges(end) }),
  kinds: { edges: 'vector' },
  isSound: (width, { edges }, plan) => edges.length === STAY_BINS + 1 && width === widthUnder(plan),
}
