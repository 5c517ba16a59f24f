import { sampleTime, type Point } from '../experiment/point'
import { legFrom } from '../experiment/schedule'
import { KERNELS } from './kernels'
import { growTo, type Kernels } from './machine'
import { firstTrajectory, type Plan } from './plan'
import type { Range } from './ranges'
import { Recorder, type Unit } from './recorder'
import { emptyTally, type Tally } from './tally'

/** A run of units at one point. */
export interface Assignment {
  point: Point
  plan: Plan
  units: Range
  /** How many samples of the first unit are tallied already. They are computed again but not added. */
  tallied: number
}

/** What has been done since the last report. */
export interface Report {
  tally: Tally
  /** The assignment's units before this one are finished. */
  unit: number
  /** How many samples of that unit have been reported, in all. */
  tallied: number
  /** How much of that unit's time has passed, from 0 to 1. */
  fraction: number
}

/** Where a unit stands. With the machine's bytes, it is all that is needed to go on. */
export interface Position {
  /** The next sample to record. */
  sample: number
  /** The end of the leg that is under way, or that has just ended. */
  time: number
  inLeg: boolean
}

/** Takes the units of an assignment through their samples, a few milliseconds at a time. */
export class Driver {
  private readonly recorder: Recorder
  private readonly point: Point
  private tally: Tally
  private unit: Unit
  private tallied: number
  private position?: Position

  constructor(
    private readonly machine: Kernels,
    private readonly assignment: Assignment,
  ) {
    const { point, plan, units, tallied } = assignment
    const { spins, delta, escapeThreshold = Infinity } = point
    growTo(
      machine.memory,
      machine.configure(KERNELS[plan.algorithm].id, spins, delta, plan.step, escapeThreshold),
    )
    this.point = point
    this.recorder = new Recorder(point, machine)
    this.unit = this.unitAt(units[0])
    this.tallied = tallied
    this.tally = this.newTally()
  }

  /** The unit in the machine, or the one after the last. */
  get current(): number {
    return this.unit.index
  }

  /** Does a little work. Returns whether the assignment is finished. */
  work(): boolean {
    const { machine, point } = this
    while (this.unit.index < this.assignment.units[1]) {
      if (machine.isTimeToYield()) return false
      const position = (this.position ??= this.start())
      const target = sampleTime(point, position.sample)
      while (position.inLeg || position.time < target) {
        if (!position.inLeg) this.beginLeg(position, target)
        if (!machine.run()) return false
        position.inLeg = false
      }
      this.takeSample(position)
    }
    return true
  }

  report(): Report {
    const { tally, unit, tallied, position } = this
    const time = position ? position.time - (position.inLeg ? this.machine.timeLeft() : 0) : 0
    this.tally = this.newTally()
    return { tally, unit: unit.index, tallied, fraction: time / this.point.end }
  }

  /** The unit under way, if any. The bytes are the machine's own, and change when it works. */
  chain(): { position: Position; bytes: Uint8Array } | undefined {
    return this.position && { position: { ...this.position }, bytes: this.bytesUpTo(this.machine.stateEnd()) }
  }

  /**
   * Goes on from a saved chain, which `read` writes into the bytes that it is given. A chain that is
   * ahead of the tally is refused, because the samples between would be lost.
   */
  restore(position: Position, length: number, read: (bytes: Uint8Array) => void): boolean {
    if (position.sample > this.tallied) return false
    read(this.bytesUpTo(this.machine.STATE.value + length))
    this.position = { ...position }
    return true
  }

  private bytesUpTo(end: number): Uint8Array {
    const start = this.machine.STATE.value
    return new Uint8Array(this.machine.memory.buffer, start, end - start)
  }

  private unitAt(index: number): Unit {
    const first = firstTrajectory(this.assignment.plan, index)
    return { index, first, lanes: firstTrajectory(this.assignment.plan, index + 1) - first }
  }

  private newTally(): Tally {
    const { plan, units } = this.assignment
    return emptyTally(this.point, this.unit.first, firstTrajectory(plan, units[1]))
  }

  private start(): Position {
    const { seed, index, x0, v0, r } = this.point
    if (seed === undefined) throw new Error('A simulation needs a seed.')
    this.machine.start(seed, index, this.unit.first, this.unit.lanes, x0, v0, r)
    return { sample: 0, time: 0, inLeg: false }
  }

  private beginLeg(position: Position, target: number): void {
    const { from, to, valueFrom, valueTo } = legFrom(this.point.theta, position.time, target)
    this.machine.beginLeg(from, to, valueFrom, valueTo)
    position.time = to
    position.inLeg = true
  }

  private takeSample(position: Position): void {
    if (position.sample === this.tallied) this.recorder.sample(this.tally, this.unit, this.tallied++)
    if (++position.sample < this.point.samples) return
    this.recorder.finish(this.tally, this.unit)
    this.unit = this.unitAt(this.unit.index + 1)
    this.tallied = 0
    this.position = undefined
  }
}
