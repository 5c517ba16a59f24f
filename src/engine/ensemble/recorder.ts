import type { Point } from '../experiment/point'
import { MEASURED, type MeasuredName } from '../model/observables'
import type { BegunUnit, Matrix, UnitPath } from '../result'
import { Accumulator, BLOCK } from './accumulator'
import { layoutOf, samplesIn, type Layout } from './layout'
import { type Records, type Unit } from './records'
import type { Allocate, SumLoops } from './sum-buffer'

type Tables = Partial<Record<MeasuredName, Matrix>>

/** What can be seen of the unit under way, and the memory that it lies in. Arrays have an entry for each lane. */
export interface UnitView {
  /** For each observable of MEASURED, the latest samples, with all lanes of one sample together. */
  samples: Float64Array[]
  escapeTimes: Float64Array
  wells: Float64Array
  /** Cₙ as it is now. Call it for n = 1 first, and then in order. */
  correlation(n: number, length: number): Float64Array
  /** 1 if this bond of the first lane is now a wall. */
  wallAt(bond: number): number
  loops: SumLoops
  allocate: Allocate
}

/** Writes down the samples of one unit after another. It only reads, so it cannot change a trajectory. */
export class Recorder {
  /** The unit under way, as far as it has been recorded. */
  readonly path: UnitPath
  readonly profile: Float64Array
  private readonly accumulator: Accumulator
  private readonly layout: Layout
  private readonly stripSamples: number[]

  constructor(
    private readonly point: Point,
    batched: boolean,
    private readonly view: UnitView,
  ) {
    this.accumulator = new Accumulator(point, batched, view.loops, view.allocate)
    this.layout = layoutOf(point)
    this.stripSamples = samplesIn(this.layout.strip)
    const names = Object.keys(this.accumulator.block)
    this.path = Object.fromEntries(names.map((name) => [name, new Float64Array(point.samples)]))
    this.profile = new Float64Array(point.profileSamples.length * point.profileLength).fill(NaN)
  }

  /** The last sample that the kernel may take in one go from this one. It stops where the ring itself is looked at. */
  nextPause(unit: Unit, sample: number): number {
    const room = Math.min(BLOCK, Math.floor(this.view.samples[0].length / unit.lanes))
    const next = (samples: number[]) => samples.find((one) => one >= sample) ?? this.point.samples - 1
    return Math.min(
      sample + room - 1,
      next(this.point.profileSamples),
      next(unit.first === 0 ? this.stripSamples : []),
    )
  }

  /** The view's samples start at `first`. Records those from `from` up to `to`, where the kernel now stands. */
  record(records: Records, unit: Unit, first: number, from: number, to: number): void {
    const { accumulator, view } = this
    const { kept, snapshots } = records
    const { lanes } = unit
    accumulator.average(
      (index) => view.samples[index].byteOffset + 8 * (from - first) * lanes,
      lanes,
      to - from,
    )
    accumulator.addSamples(records, unit, from, to - from)
    // A unit that ends here is never reported as begun.
    if (to < this.point.samples) {
      for (const name in this.path) this.path[name].set(accumulator.block[name].subarray(0, to - from), from)
    }

    const row = unit.first - records.first
    const copy = (table: Matrix | undefined, values: Float64Array, sample: number, column: number) => {
      if (!table) return
      const { rows, columns, data } = table
      for (let lane = 0; lane < Math.min(lanes, rows - row); lane++) {
        data[(row + lane) * columns + column] = values[(sample - first) * lanes + lane]
      }
    }
    if (kept && row < kept.x.rows) {
      MEASURED.forEach((name, index) => {
        for (let i = from; i < to; i++) copy(kept[name], view.samples[index], i, i)
      })
    }
    this.layout.snapshotSamples.forEach((sample, column) => {
      if (sample < from || sample >= to) return
      MEASURED.forEach((name, index) =>
        copy((snapshots as Tables)[name], view.samples[index], sample, column),
      )
    })
    if (unit.first === 0) this.recordStrip(records, to - 1, (to - 1 - first) * lanes)
    this.recordProfile(records, lanes, to - 1)
  }

  finish({ escapes, first }: Records, unit: Unit): void {
    this.profile.fill(NaN)
    for (let lane = 0; escapes && lane < unit.lanes; lane++) {
      const well = (escapes.well[unit.first - first + lane] = this.view.wells[lane])
      if (well !== 0) escapes.time[unit.first - first + lane] = this.view.escapeTimes[lane]
    }
  }

  /** The records' sums are complete only after this. */
  flush(records: Records): void {
    this.accumulator.flush(records)
  }

  /** Takes a unit out of the records of the whole ensemble, as if it had never been begun. */
  remove(records: Records, unit: Unit, { samples, path, profile }: BegunUnit): void {
    const { accumulator, point } = this
    const { kept, snapshots, strip } = records
    for (let from = 0; path && from < samples; from += BLOCK) {
      const to = Math.min(from + BLOCK, samples)
      for (const [name, block] of Object.entries(accumulator.block))
        block.fill(0).set(path[name]?.subarray(from, to) ?? [])
      accumulator.addSamples(records, { ...unit, lanes: -unit.lanes }, from, to - from)
    }
    point.profileSamples.forEach((sample, row) => {
      if (!profile || sample >= samples) return
      accumulator.correlations.set(
        profile.subarray(row * point.profileLength, (row + 1) * point.profileLength),
      )
      accumulator.addProfile(records, row, -unit.lanes)
    })
    accumulator.flush(records)
    for (const table of [
      ...MEASURED.map((name) => kept?.[name]),
      ...MEASURED.map((name) => (snapshots as Tables)[name]),
    ]) {
      table?.data.fill(NaN, unit.first * table.columns, (unit.first + unit.lanes) * table.columns)
    }
    if (unit.first > 0) return
    for (const values of [strip.x, strip.c1]) values.fill(NaN)
    strip.walls.data.fill(0)
  }

  private recordStrip({ strip }: Records, sample: number, at: number): void {
    const row = this.stripSamples.indexOf(sample)
    if (row < 0) return
    for (const name of ['x', 'c1'] as const) strip[name][row] = this.view.samples[MEASURED.indexOf(name)][at]
    for (let bond = 0; bond < strip.bonds; bond++) {
      strip.walls.data[row * strip.walls.columns + (bond >> 3)] |= this.view.wallAt(bond) << (bond & 7)
    }
  }

  private recordProfile(records: Records, lanes: number, sample: number): void {
    const { profileSamples, profileLength } = this.point
    const { correlations } = this.accumulator
    const row = profileSamples.indexOf(sample)
    if (row < 0) return
    for (let n = 1; n <= profileLength; n++) {
      const values = this.view.correlation(n, profileLength).subarray(0, lanes)
      correlations[n - 1] = values.reduce((a, b) => a + b) / lanes
    }
    this.profile.set(correlations.subarray(0, profileLength), row * profileLength)
    this.accumulator.addProfile(records, row, lanes)
  }
}
