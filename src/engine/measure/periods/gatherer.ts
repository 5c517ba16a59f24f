// Averages over whole periods of a drive, and the work of the last cycle of a schedule. They are read on a clock that
// is locked to the force, so that no mean, response or loop depends on where the samples fall.
import { evenIndices } from '../../collections'
import { TICK, type Clock, type Gatherer, type Gathering } from '../../ensemble/totals'
import type { Point } from '../../experiment/point'
import { cos, sin } from '../../numerics/elementary'
import { lastCycle } from '../hysteresis/cycle'

/** A run's whole periods are counted back from its end. The last is a block of its own, and the others share these. */
const MOST_BLOCKS = 24
/** Ticks in a period: enough for the drive's harmonics, and one in this time for the oscillator's own swing. */
const TICKS = { least: 12, most: 4096, interval: 1.5 }

/** A block's numbers, each summed over the trajectories that it counts. `sine` and `cosine` have the phase 0 at the end. */
export const BLOCK_ROW = {
  count: 0,
  x: 1,
  c1: 2,
  sine: 3,
  cosine: 4,
  firstX: 5,
  changeOfX: 6,
  work: 7,
  size: 8,
}

export interface Periods {
  /** The times at which the blocks meet. */
  edges: Float64Array
  /** In a period. */
  ticks: number
}

export interface PeriodClock extends Clock, Periods {
  /** The ticks at the edges. */
  marks: number[]
}

/** Undefined if the force has no whole period or cycle. */
export function periodClock(point: Point): PeriodClock | undefined {
  const { drive_amplitude, drive_frequency, end } = point
  const isDriven = drive_amplitude !== 0
  const from = isDriven ? 0 : (lastCycle(point)?.from ?? NaN)
  const period = isDriven ? (2 * Math.PI) / drive_frequency : end - from
  const periods = isDriven ? Math.floor(end / period + 1e-9) : 1
  if (!(period > 0 && periods >= 1)) return undefined
  const ticks = isDriven ? Math.min(TICKS.most, Math.max(TICKS.least, Math.ceil(period / TICKS.interval))) : 1
  const last = periods * ticks
  const timeOf = (tick: number) =>
    tick > last
      ? Infinity
      : tick === 0 && !isDriven
        ? from
        : Math.max(0, end - ((last - tick) * period) / ticks)
  const marks = [...evenIndices(periods, MOST_BLOCKS + 1), periods].map((whole) => whole * ticks)
  return { timeOf, marks, ticks, edges: Float64Array.from(marks, timeOf) }
}

export const periodTicks = (point: Point): number => periodClock(point)?.marks.at(-1) ?? 0

/** A block counts its trajectories only once they have come to its end. */
export class PeriodGatherer implements Gatherer {
  readonly state: Float64Array
  private readonly sines: Float64Array
  private readonly cosines: Float64Array

  constructor(readonly clock: PeriodClock) {
    const phases = new Float64Array(clock.ticks).map((_, i) => (2 * Math.PI * i) / clock.ticks)
    this.state = new Float64Array(BLOCK_ROW.size * (clock.marks.length - 1))
    this.sines = phases.map(sin)
    this.cosines = phases.map(cos)
  }

  start(): void {
    this.state.fill(0)
  }

  tick(tick: number, read: Float64Array, at: number, lanes: number): void {
    const { state, clock } = this
    const { marks } = clock
    let [x, c1, work] = [0, 0, 0]
    for (let lane = at; lane < at + lanes * TICK.size; lane += TICK.size) {
      x += read[lane + TICK.x]
      c1 += read[lane + TICK.c1]
      work += read[lane + TICK.work]
    }
    let block = 0
    while (marks[block + 1] < tick) block++
    // By the trapezoid rule, a tick at an edge counts half in each of its two blocks.
    for (; block < marks.length - 1 && marks[block] <= tick; block++) {
      const row = block * BLOCK_ROW.size
      const edge = tick === marks[block] ? -1 : tick === marks[block + 1] ? 1 : 0
      const weight = (edge === 0 ? 1 : 0.5) / (marks[block + 1] - marks[block])
      state[row + BLOCK_ROW.x] += weight * x
      state[row + BLOCK_ROW.c1] += weight * c1
      state[row + BLOCK_ROW.sine] += weight * x * this.sines[tick % clock.ticks]
      state[row + BLOCK_ROW.cosine] += weight * x * this.cosines[tick % clock.ticks]
      state[row + BLOCK_ROW.changeOfX] += edge * x
      state[row + BLOCK_ROW.work] += edge * work
      if (edge < 0) state[row + BLOCK_ROW.firstX] = x
      if (edge > 0) state[row + BLOCK_ROW.count] = lanes
    }
  }

  table(): Float64Array {
    return this.state.map((sum, i) => (this.state[i - (i % BLOCK_ROW.size)] > 0 ? sum : 0))
  }
}

const widthFor = (edges: Float64Array) => BLOCK_ROW.size * (edges.length - 1)

export const PERIOD_GATHERING: Gathering<Periods> = {
  width(point) {
    const clock = periodClock(point)
    return clock ? widthFor(clock.edges) : 0
  },
  rows: 1,
  gatherer: (point, plan) =>
    plan.gathering ? new PeriodGatherer(periodClock(point) as PeriodClock) : undefined,
  about(point) {
    const { edges, ticks } = periodClock(point) as PeriodClock
    return { edges, ticks }
  },
  kinds: { edges: 'vector', ticks: 'number' },
  isSound: (width, { edges }) => width > 0 && width === widthFor(edges),
}
