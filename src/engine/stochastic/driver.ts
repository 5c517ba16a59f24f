import type { Range } from '../ensemble/ranges'
import type { Recorder } from '../ensemble/recorder'
import { emptyRecords, type Records, type Unit } from '../ensemble/records'
import { addUnit } from '../ensemble/totals'
import type { Point } from '../experiment/point'
import { sampleTime } from '../experiment/samples'
import { legsFrom, valueAt } from '../experiment/schedule'
import { usesFlux } from '../experiment/thresholds'
import { GATHERED } from '../measure/gathered'
import { asSimulated } from '../measure/switching/shots'
import type { BegunUnit, UnitPath } from '../result'
import { Gatherers } from './gathering'
import { firstTrajectory, isBatched, unitAt, type KnownPlan } from './plan'
import { setUp } from './set-up'
import { numbersAt, recorderOf } from './view'
import type { Kernel } from './wasm'

/** The size of the table in assembly/legs.ts. */
const MOST_LEGS = 900
const LEG_NUMBERS = 9

/** A run of units at one point. */
export interface Assignment {
  point: Point
  plan: KnownPlan
  units: Range
  /** How many samples of the first unit are recorded already. They are computed again but not added. */
  recorded: number
}

/** What has been done since the last report. */
export interface Report {
  records: Records
  /** The assignment's units before this one are finished. */
  unit: number
  /** How many samples of that unit have been reported, in all. */
  recorded: number
  /** Those of them that are new in this report, and its Cₙ so far. */
  path: UnitPath
  profile: Float64Array
  gathered?: BegunUnit['gathered']
  /** How much of that unit's time has passed, from 0 to 1. */
  fraction: number
}

/** Where a unit stands. With the kernel's bytes, it is all that is needed to go on. */
export interface Position {
  /** The next sample to take. */
  sample: number
  /** The start of the leg that is under way, or that comes next. */
  time: number
}

/** The time up to which ticks have been taken. One at t = 0 comes with the first sample. */
const passed = (sample: number, time: number) => (sample === 0 ? -1 : time)

/** Takes the units of an assignment through their samples, a few milliseconds at a time. */
export class Driver {
  /** What the kernel follows. */
  private readonly point: Point
  private readonly recorder: Recorder
  private readonly gathering: Gatherers
  private readonly legs: Float64Array
  private readonly wells: Float64Array
  /** What the table of legs was last written for. On a short run, it serves every unit. */
  private written = { sample: -1, time: 0, last: 0, most: 0, count: 0 }
  private records: Records
  private unit: Unit
  private recorded: number
  private reported: number
  private position?: Position

  constructor(
    private readonly kernel: Kernel,
    private readonly assignment: Assignment,
  ) {
    const { point, plan, units, recorded } = assignment
    // A trajectory of the flux ends in a well, far sooner than this.
    const followed = asSimulated(point)
    this.point = usesFlux(point) ? { ...followed, end: 1e4 * followed.end } : point
    const end = setUp(kernel, this.point, plan)
    this.legs = numbersAt(kernel, kernel.LEGS.value, (MOST_LEGS + 1) * LEG_NUMBERS)
    this.wells = numbersAt(kernel, kernel.WELL.value, 1)
    this.recorder = recorderOf(kernel, point, plan, end)
    this.gathering = new Gatherers(kernel, point, plan)
    this.unit = unitAt(plan, units[0])
    this.recorded = this.reported = recorded
    this.records = this.newRecords()
  }

  /** The unit in the kernel, or the one after the last. */
  get current(): number {
    return this.unit.index
  }

  /** Does a little work. Returns whether the assignment is finished. */
  work(): boolean {
    while (this.unit.index < this.assignment.units[1]) {
      const position = (this.position ??= this.start())
      const count = this.writeLegs(position)
      const finished = this.kernel.run(count)
      if (usesFlux(this.point)) this.advanceShot(finished === count)
      else this.advance(position, finished * LEG_NUMBERS)
      if (finished < count) return false
    }
    return true
  }

  report(): Report {
    const { records, unit, recorded, reported, position, recorder, gathering } = this
    const fresh = Object.entries(recorder.path).map(([name, values]) => [
      name,
      values.slice(reported, recorded),
    ])
    recorder.flush(records)
    const time = position ? this.kernel.now() : 0
    const fraction = time / this.point.end
    const gathered = position && !gathering.isIdle ? { time, tables: gathering.tables(time) } : undefined
    this.records = this.newRecords()
    this.reported = recorded
    const [path, profile] = [Object.fromEntries(fresh), recorder.profile.slice()]
    return { records, unit: unit.index, recorded, path, profile, gathered, fraction }
  }

  /** The unit under way, if any. The first part is the kernel's. None is a copy, so they change as it works. */
  chain(): { position: Position; parts: Uint8Array[] } | undefined {
    return this.position && { position: { ...this.position }, parts: this.partsUpTo(this.kernel.stateEnd()) }
  }

  /**
   * Goes on from a saved chain, which `read` writes into the parts that it is given, the first of this
   * length. A chain that is ahead of the records is refused, because the samples between would be lost.
   */
  restore(position: Position, length: number, read: (parts: Uint8Array[]) => void): boolean {
    if (position.sample > this.recorded) return false
    read(this.partsUpTo(this.kernel.STATE.value + length))
    this.position = { ...position }
    return true
  }

  private partsUpTo(end: number): Uint8Array[] {
    const start = this.kernel.STATE.value
    return [new Uint8Array(this.kernel.memory.buffer, start, end - start), ...this.gathering.states()]
  }

  private newRecords(): Records {
    const { point, plan, units } = this.assignment
    return emptyRecords(point, isBatched(plan), this.unit.first, firstTrajectory(plan, units[1]))
  }

  private start(): Position {
    const { seed, index, x0, v0, r } = this.point
    const { first, lanes } = this.unit
    if (seed === undefined) throw new Error('A simulation needs a seed.')
    // The two of a pair differ only in their direction, so that chance seldom parts them.
    const isPaired = usesFlux(this.point)
    if (isPaired) this.kernel.setStart(x0, first % 2 === 0 ? v0 : -v0, r, false, true)
    this.kernel.start(seed, index, isPaired ? first >> 1 : first, lanes)
    this.gathering.start(lanes)
    return { sample: 0, time: 0 }
  }

  /** Writes the legs from here to the next pause, or as many as fit, and returns their number. */
  private writeLegs({ sample: first, time: start }: Position): number {
    const { legs, written, unit, gathering, point } = this
    const last = usesFlux(point) ? point.samples - 1 : this.recorder.nextPause(unit, first)
    const most = gathering.mostTicks(unit.lanes)
    if (written.sample === first && written.time === start && written.last === last && written.most === most)
      return written.count
    let [count, sample, tick, time] = [0, first, 0, start]
    for (let at = 0; ; at += LEG_NUMBERS, count++) {
      legs[at] = time
      legs[at + 7] = sample - first
      legs[at + 8] = tick
      if (sample > last || count === MOST_LEGS || tick === most) break
      const nextSample = sampleTime(point, sample)
      const nextTick = gathering.tickAfter(passed(sample, time))
      const { theta, force } = legsFrom(point, time, Math.min(nextSample, nextTick))
      const { to } = theta
      legs[at + 1] = time = to
      legs[at + 2] = theta.valueFrom
      legs[at + 3] = theta.valueTo
      legs[at + 4] = force.valueFrom
      legs[at + 5] = force.valueTo
      legs[at + 6] = valueAt(point.force, to)
      if (to === nextSample) sample++
      if (to === nextTick) tick++
    }
    this.written = { sample: first, time: start, last, most, count }
    return count
  }

  /** Takes what the kernel saw on its way to the leg at this place of the table. */
  private advance(position: Position, at: number): void {
    const { legs, gathering, point } = this
    const first = position.sample
    gathering.take(passed(first, position.time), legs[at + 8], this.unit.lanes)
    position.time = legs[at]
    position.sample += legs[at + 7]
    if (position.sample > this.recorded) {
      this.recorder.record(this.records, this.unit, first, this.recorded, position.sample)
      this.recorded = position.sample
    }
    if (position.sample < point.samples) return
    this.recorder.finish(this.records, this.unit)
    if (!gathering.isIdle)
      addUnit((this.records.totals ??= {}), this.unit.index, gathering.tables(point.end), GATHERED)
    this.nextUnit()
  }

  /** Of a trajectory of the flux, only the well that it reaches is recorded. */
  private advanceShot(isAtEnd: boolean): void {
    const { records, unit } = this
    const [well] = this.wells
    if (!records.fates || (well === 0 && !isAtEnd)) return
    records.fates[unit.first - records.first] = well
    this.nextUnit()
  }

  private nextUnit(): void {
    this.unit = unitAt(this.assignment.plan, this.unit.index + 1)
    this.recorded = this.reported = 0
    this.position = undefined
  }
}
