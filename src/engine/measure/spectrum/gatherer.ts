// Welch's method: the power of x in overlapping segments under Hann's window. Only the last segment's values are held.
import { GROUPS } from '../../ensemble/layout'
import { TICK, type Gatherer, type Gathering } from '../../ensemble/totals'
import { cos, sin } from '../../numerics/elementary'
import { fourierTransform, type Transform } from '../../numerics/fourier'
import type { SpectrumPlan, Totals } from '../../result'
import { clockOf, isSegmentLength, spectrumPlanOf, type SpectrumClock } from './clock'

/** A row has a count of segments, and then the sum of their densities at ω = 0, 2π/T, … up to π/Δt. */
const spectrumWidth = (length: number): number => length / 2 + 2

/** When x was first read, and the time between its values. */
interface About {
  from: number
  interval: number
}

export type SpectrumTotals = Totals & About

class SpectrumGatherer implements Gatherer {
  readonly state: Float64Array
  /** The unit's lanes, and the ticks that it has passed. */
  private readonly counts: Float64Array
  private readonly rows: Float64Array
  /** For each lane and block, the sum of its segments' means and of their squares. */
  private readonly means: Float64Array
  /** Each lane's first x. The means are measured from it, or rounding would swamp those of a large ring. */
  private readonly origins: Float64Array
  /** Each lane's latest values, going round. */
  private readonly values: Float64Array
  private readonly window: Float64Array
  private readonly re: Float64Array
  private readonly im: Float64Array
  private readonly transform: Transform

  constructor(
    readonly clock: SpectrumClock,
    mostLanes: number,
  ) {
    const { length } = clock
    const sizes = [2, GROUPS * spectrumWidth(length), 2 * GROUPS * mostLanes, mostLanes, length * mostLanes]
    this.state = new Float64Array(sizes.reduce((a, b) => a + b))
    let end = 0
    ;[this.counts, this.rows, this.means, this.origins, this.values] = sizes.map((size) =>
      this.state.subarray(end, (end += size)),
    )
    this.window = new Float64Array(length).map((_, i) => (1 - cos((2 * Math.PI * i) / length)) / 2)
    ;[this.re, this.im] = [new Float64Array(length), new Float64Array(length)]
    this.transform = fourierTransform(length, { cos, sin })
  }

  start(lanes: number): void {
    this.state.fill(0)
    this.counts[0] = lanes
  }

  tick(tick: number, read: Float64Array, first: number, lanes: number): void {
    const { values, origins } = this
    const { length } = this.clock
    const at = tick % length
    this.counts[1] = tick + 1
    for (let lane = 0; lane < lanes; lane++) {
      const x = read[first + lane * TICK.size + TICK.x]
      if (tick === 0) origins[lane] = x
      values[lane * length + at] = x - origins[lane]
      if (tick + 1 >= length && (at + 1) % (length / 2) === 0) this.addSegment(lane, (at + 1) % length)
    }
  }

  /**
   * Each segment was transformed without its own mean, which the window would have put into the first two
   * frequencies. Here they get back the means' scatter about the trajectory's mean, so that slow motion still counts
   * towards the variance. The factors make both frequencies unbiased for white noise.
   */
  table(): Float64Array {
    const { length, interval } = this.clock
    const [lanes, segments, width] = [this.counts[0], this.finishedSegments, spectrumWidth(length)]
    if (segments < 2) return new Float64Array(this.rows.length)
    const rows = this.rows.slice()
    // Neighbouring means have the correlation 1/6.
    const freedom = (segments - 1) * (1 - 1 / (3 * segments))
    const toDensity = (2 * length * interval * segments) / (3 * Math.PI * freedom)
    for (let lane = 0; lane < lanes; lane++) {
      const sums = this.means.subarray(2 * GROUPS * lane)
      const mean = sums.subarray(0, GROUPS).reduce((a, b) => a + b) / segments
      for (let block = 0; block < GROUPS; block++) {
        const squares =
          sums[GROUPS + block] - 2 * mean * sums[block] + (mean * mean * rows[block * width]) / lanes
        rows[block * width + 1] += toDensity * Math.max(0, squares)
      }
    }
    for (let at = 0; at < rows.length; at += width) rows[at + 2] = (9 / 7) * rows[at + 2] + rows[at + 1] / 4
    return rows
  }

  private get finishedSegments(): number {
    return Math.floor((2 * this.counts[1]) / this.clock.length) - 1
  }

  private addSegment(lane: number, oldest: number): void {
    const { re, im, window, rows } = this
    const { length, interval, segments } = this.clock
    const values = this.values.subarray(lane * length, (lane + 1) * length)
    re.set(values.subarray(oldest))
    re.set(values.subarray(0, oldest), length - oldest)
    let mean = 0
    for (let i = 0; i < length; i++) mean += re[i] * window[i]
    mean /= length / 2
    for (let i = 0; i < length; i++) re[i] = (re[i] - mean) * window[i]
    this.transform(re, im.fill(0))

    const block = Math.floor(((this.finishedSegments - 1) * Math.min(GROUPS, segments)) / segments)
    const row = block * spectrumWidth(length)
    // The window's squares add up to 3/8 of its length.
    const toDensity = (8 * interval) / (3 * Math.PI * length)
    rows[row]++
    for (let k = 1; k <= length / 2; k++) rows[row + 1 + k] += toDensity * (re[k] * re[k] + im[k] * im[k])
    this.means[2 * GROUPS * lane + block] += mean
    this.means[2 * GROUPS * lane + GROUPS + block] += mean * mean
  }
}

export const SPECTRUM_GATHERING: Gathering<About> = {
  width(point) {
    const plan = spectrumPlanOf(point)
    return plan ? spectrumWidth(plan.length) : 0
  },
  rows: GROUPS,
  gatherer: (point, plan, lanes) =>
    new SpectrumGatherer(clockOf(point, plan.spectrum as SpectrumPlan), lanes),
  about(point, plan) {
    const { timeOf, interval } = clockOf(point, plan.spectrum as SpectrumPlan)
    return { from: timeOf(0), interval }
  },
  kinds: { from: 'number', interval: 'number' },
  isSound(width, { interval }, plan) {
    const length = plan?.spectrum?.length ?? 0
    return interval > 0 && isSegmentLength(length) && width === spectrumWidth(length)
  },
}
