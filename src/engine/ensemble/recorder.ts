import type { Point } from '../experiment/point'
import { MEASURED } from '../model/observables'
import type { Matrix, UnitPath } from '../result'
import { layoutOf, samplesIn, type Layout } from './layout'
import { addCorrelation, axesOf, laneSquare, pathNames, type Axes } from './moments'
import { addUnitSamples, STATE_NAMES, type Records, type Unit } from './records'
import { carry, TERMS_BETWEEN_CARRIES } from './sums'

/** What can be seen of the unit under way. Arrays have an entry for each lane. */
export interface UnitView {
  /** The latest samples, one after another, each with all lanes of one observable of MEASURED after another. */
  samples: Float64Array
  escapeTimes: Float64Array
  wells: Float64Array
  /** Cₙ as it is now. Call it for n = 1 first, and then in order. */
  correlation(n: number, length: number): Float64Array
  /** 1 if this bond of the first lane is now a wall. */
  wallAt(bond: number): number
}

/** Writes down the samples of one unit after another. It only reads, so it cannot change a trajectory. */
export class Recorder {
  /** The unit under way, as far as it has been recorded. */
  readonly path: UnitPath
  readonly profile: Float64Array
  private readonly layout: Layout
  private readonly axes: Axes
  private readonly stripSamples: number[]

  constructor(
    private readonly point: Point,
    batched: boolean,
    private readonly view: UnitView,
  ) {
    this.layout = layoutOf(point)
    this.axes = axesOf(point)
    this.stripSamples = samplesIn(this.layout.strip)
    this.path = Object.fromEntries(pathNames(batched).map((name) => [name, new Float64Array(point.samples)]))
    this.profile = new Float64Array(point.profileSamples.length * point.profileLength).fill(NaN)
  }

  /** The first sample from this one on at which the kernel must stop, because the ring itself is looked at. */
  nextPause(unit: Unit, sample: number): number {
    const next = (samples: number[]) => samples.find((one) => one >= sample) ?? this.point.samples - 1
    return Math.min(next(this.point.profileSamples), next(unit.first === 0 ? this.stripSamples : []))
  }

  /** The view's samples start at `first`. Records those from `from` up to `to`, where the kernel now stands. */
  record(records: Records, unit: Unit, first: number, from: number, to: number): void {
    const { kept, snapshots } = records
    const { lanes } = unit
    const row = unit.first - records.first
    const stride = MEASURED.length * lanes
    MEASURED.forEach((name, index) => {
      // Where sample 0 of this observable would be.
      const base = index * lanes - first * stride
      const copy = ({ rows, columns, data }: Matrix, sample: number, column: number) => {
        for (let lane = 0; lane < Math.min(lanes, rows - row); lane++) {
          data[(row + lane) * columns + column] = this.view.samples[base + sample * stride + lane]
        }
      }
      this.average(name, base, lanes, from, to)
      if (kept && row < kept.x.rows) for (let i = from; i < to; i++) copy(kept[name], i, i)
      const state = STATE_NAMES.find((one) => one === name)
      this.layout.snapshotSamples.forEach((sample, column) => {
        if (state && from <= sample && sample < to) copy(snapshots[state], sample, column)
      })
    })
    addUnitSamples(records, this.layout, this.axes, unit, this.path, from, to)
    if (unit.first === 0) this.recordStrip(records, to - 1, (to - 1 - first) * stride, lanes)
    this.recordProfile(records, lanes, to - 1)
  }

  finish(records: Records, unit: Unit): void {
    const { escapes, first, sums, profileSums = {} } = records
    this.profile.fill(NaN)
    if (unit.index % TERMS_BETWEEN_CARRIES === 0) for (const some of [sums, profileSums]) carry(some)
    for (let lane = 0; escapes && lane < unit.lanes; lane++) {
      const well = (escapes.well[unit.first - first + lane] = this.view.wells[lane])
      if (well !== 0) escapes.time[unit.first - first + lane] = this.view.escapeTimes[lane]
    }
  }

  private average(name: keyof Axes, base: number, lanes: number, from: number, to: number): void {
    const { samples } = this.view
    const { origin, scale } = this.axes[name]
    const [means, squares] = [this.path[name], this.path[laneSquare(name)]]
    const [stride, shrink, share] = [MEASURED.length * lanes, 1 / scale, 1 / lanes]
    for (let i = from; i < to; i++) {
      let mean = 0
      let square = 0
      for (let at = base + i * stride, end = at + lanes; at < end; at++) {
        const value = (samples[at] - origin) * shrink
        mean += value * share
        square += value * value * share
      }
      means[i] = mean
      if (squares) squares[i] = square
    }
  }

  private recordStrip({ strip }: Records, sample: number, at: number, lanes: number): void {
    const row = this.stripSamples.indexOf(sample)
    if (row < 0) return
    for (const name of ['x', 'c1'] as const) {
      strip[name][row] = this.view.samples[at + MEASURED.indexOf(name) * lanes]
    }
    for (let bond = 0; bond < strip.bonds; bond++) {
      strip.walls.data[row * strip.walls.columns + (bond >> 3)] |= this.view.wallAt(bond) << (bond & 7)
    }
  }

  private recordProfile({ profileSums }: Records, lanes: number, sample: number): void {
    const { profileSamples, profileLength } = this.point
    const row = profileSamples.indexOf(sample)
    for (let n = 1; profileSums && row >= 0 && n <= profileLength; n++) {
      const values = this.view.correlation(n, profileLength).subarray(0, lanes)
      const entry = row * profileLength + n - 1
      this.profile[entry] = values.reduce((a, b) => a + b) / lanes
      addCorrelation(profileSums, entry, this.profile[entry], lanes)
    }
  }
}
