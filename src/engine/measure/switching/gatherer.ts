// Counts the switches between the wells, and sorts the stays between them by their length.
import { GROUPS } from '../../ensemble/layout'
import { TICK, type Clock, type Gatherer, type Gathering } from '../../ensemble/totals'
import { WELLS, type Well } from '../../equilibrium/barrier'
import type { Point } from '../../experiment/point'
import { countsSwitches } from '../../experiment/thresholds'
import type { Totals } from '../../result'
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

const BOTH_WIDTH = SWITCH_ROW.pending + 1

/** Where each well's own share of those lies, after them: the switches out of it, and the time and the stays in it. */
export const WELL_ROWS = Object.fromEntries(
  WELLS.map((well, i) => {
    const [switches, ended] = [BOTH_WIDTH + 3 * i, BOTH_WIDTH + 6 + 3 * STAY_BINS * i]
    const [cut, beyond] = [ended + STAY_BINS, ended + 2 * STAY_BINS]
    return [well, { switches, time: switches + 1, pending: switches + 2, ended, cut, beyond }]
  }),
) as Record<Well, Row>

export type Row = typeof SWITCH_ROW

/** The stays in each well take thrice the memory, so a larger sweep has only those of both together. */
export const MOST_POINTS_BY_WELL = 256

/** A row as version 0.2 had it, with the switches under way, with each well's counts, and with each well's stays. */
const WIDTHS = [
  SWITCH_ROW.pending,
  BOTH_WIDTH,
  WELL_ROWS.positive.ended,
  WELL_ROWS.negative.beyond + STAY_BINS,
]

const widthOf = ({ count }: Point, gathering = 1) =>
  WIDTHS[gathering < 3 ? gathering - 1 : count > MOST_POINTS_BY_WELL ? 2 : 3]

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

class SwitchGatherer implements Gatherer {
  readonly state: Float64Array
  private readonly rows: Float64Array
  /** Each lane's latest well, ±1, or 0 before the first. */
  private readonly sides: Float64Array
  /** The time from which it is watched in that well, and that of its last switch. NaN until then. */
  private readonly since: Float64Array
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
    this.state = new Float64Array(size + 3 * mostLanes)
    this.rows = this.state.subarray(0, size)
    const ofLanes = (i: number) => this.state.subarray(size + i * mostLanes, size + (i + 1) * mostLanes)
    ;[this.sides, this.since, this.switched] = [0, 1, 2].map(ofLanes)
    this.edges = stayEdges((this.end = point.end))
    this.chanceOfUpper = width > SWITCH_ROW.pending ? committor(point) : undefined
    this.isStationary = this.chanceOfUpper !== undefined && isStationary(point)
    if (this.chanceOfUpper) this.clock = { timeOf: (tick) => (tick === 0 ? point.end : Infinity) }
  }

  start(lanes: number): void {
    this.state.fill(NaN)
    this.rows.fill(0)
    this.sides.fill(0)
    // In equilibrium, trajectories set out from the wells at their full rate from the start.
    if (this.isStationary) this.since.fill(0, 0, lanes)
  }

  arrive(lane: number, time: number, side: number): void {
    if (this.sides[lane] !== 0) {
      this.add(this.rows, time, this.sides[lane], 'switches', 1)
      this.addStay(this.rows, 'ended', lane, time)
      this.since[lane] = this.switched[lane] = time
    } else if (!this.isStationary) this.since[lane] = time
    this.sides[lane] = side
  }

  tick(_: number, read: Float64Array, at: number, lanes: number): void {
    for (let lane = at; this.chanceOfUpper && lane < at + lanes * TICK.size; lane += TICK.size) {
      const [side, upper] = [read[lane + TICK.side], this.chanceOfUpper(read[lane + TICK.c1])]
      if (side !== 0) this.add(this.rows, this.end, side, 'pending', side < 0 ? upper : 1 - upper)
    }
  }

  table(now: number): Float64Array {
    const rows = this.rows.slice()
    this.sides.forEach((_, lane) => this.addStay(rows, 'cut', lane, now))
    return rows
  }

  private blockAt(time: number): number {
    return Math.max(0, Math.min(GROUPS - 1, Math.floor((GROUPS * time) / this.end)))
  }

  /** Adds to the sum over both wells, and to that of the well on this side if the row has it. */
  private add(
    rows: Float64Array,
    time: number,
    side: number,
    what: keyof Row,
    amount: number,
    bin = 0,
  ): void {
    const row = this.width * this.blockAt(time) + bin
    const own = WELL_ROWS[side > 0 ? 'positive' : 'negative'][what]
    rows[row + SWITCH_ROW[what]] += amount
    if (side !== 0 && own < this.width) rows[row + own] += amount
  }

  /** A trajectory's first stay counts as time, but has no length, since no switch began it. */
  private addStay(rows: Float64Array, kind: 'ended' | 'cut', lane: number, until: number): void {
    const [side, since, span] = [this.sides[lane], this.since[lane], this.end / GROUPS]
    for (let block = this.blockAt(since); block <= this.blockAt(until); block++) {
      const time = Math.min(until, span * (block + 1)) - Math.max(since, span * block)
      if (time > 0) this.add(rows, span * (block + 0.5), side, 'time', time)
    }
    const length = until - this.switched[lane]
    if (Number.isNaN(length)) return
    let bin = 0
    while (bin < STAY_BINS - 1 && length >= this.edges[bin + 1]) bin++
    this.add(rows, until, side, kind, 1, bin)
    this.add(rows, until, side, 'beyond', length - this.edges[bin], bin)
  }
}

export const SWITCH_GATHERING: Gathering<{ edges: Float64Array }> = {
  width: (point) => (countsSwitches(point) ? widthOf(point, 3) : 0),
  rows: GROUPS,
  gatherer: (point, plan, lanes) => new SwitchGatherer(point, widthOf(point, plan.gathering), lanes),
  about: ({ end }) => ({ edges: stayEdges(end) }),
  kinds: { edges: 'vector' },
  isSound: (width, { edges }) => edges.length === STAY_BINS + 1 && WIDTHS.includes(width),
}
