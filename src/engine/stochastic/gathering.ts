import { TICK, type Gatherer } from '../ensemble/totals'
import type { Point } from '../experiment/point'
import { GATHERED } from '../measure/gathered'
import type { UnitTables } from '../result'
import { KERNELS } from './kernels'
import type { KnownPlan } from './plan'
import { numbersAt } from './view'
import type { Kernel } from './wasm'

/** The sizes in assembly/state.ts. */
const TICK_NUMBERS = 6144
const ARRIVAL_NUMBERS = 2048

/** A gatherer, with the first of its ticks after the time last asked for. */
interface Listener {
  name: string
  gatherer: Gatherer
  tick: number
  due: number
}

/** Hands what a kernel sees between the samples to the gatherers that the point asks for. */
export class Gatherers {
  private readonly listeners: Listener[]
  private readonly ticks: Float64Array
  private readonly arrivals: Float64Array
  private asked = -1

  constructor(
    private readonly kernel: Kernel,
    point: Point,
    plan: KnownPlan,
  ) {
    this.listeners = GATHERED.flatMap(([name, gathering]) => {
      const gatherer =
        gathering.width(point) > 0 && gathering.gatherer(point, plan, KERNELS[plan.algorithm].lanes)
      return gatherer ? { name, gatherer, tick: 0, due: gatherer.clock?.timeOf(0) ?? Infinity } : []
    })
    this.ticks = numbersAt(kernel, kernel.TICKS.value, TICK_NUMBERS)
    this.arrivals = numbersAt(kernel, kernel.ARRIVALS.value, ARRIVAL_NUMBERS)
  }

  get isIdle(): boolean {
    return this.listeners.length === 0
  }

  /** The time of the first tick of any clock after this one. */
  tickAfter(time: number): number {
    let first = Infinity
    for (const one of this.listeners) {
      const { clock } = one.gatherer
      if (!clock) continue
      while (time < this.asked && one.tick > 0 && clock.timeOf(one.tick - 1) > time)
        one.due = clock.timeOf(--one.tick)
      while (one.due <= time) one.due = clock.timeOf(++one.tick)
      first = Math.min(first, one.due)
    }
    this.asked = time
    return first
  }

  /** How many ticks the kernel has room for. */
  mostTicks(lanes: number): number {
    return Math.floor(TICK_NUMBERS / TICK.size / lanes)
  }

  start(lanes: number): void {
    for (const { gatherer } of this.listeners) gatherer.start(lanes)
  }

  /** To be called after each of the kernel's runs, with the ticks that it passed after the time `from`. */
  take(from: number, ticks: number, lanes: number): void {
    const { listeners, arrivals } = this
    if (this.isIdle) return
    for (let i = 0, count = this.kernel.takeArrivals(); i < count; i++) {
      for (const { gatherer } of listeners)
        gatherer.arrive?.(Math.abs(arrivals[2 * i]) - 1, arrivals[2 * i + 1], Math.sign(arrivals[2 * i]))
    }
    for (let i = 0, time = from; i < ticks; i++) {
      time = this.tickAfter(time)
      for (const { gatherer, tick, due } of listeners) {
        if (due === time) gatherer.tick?.(tick, this.ticks, i * lanes * TICK.size, lanes)
      }
    }
  }

  tables(now: number): UnitTables {
    return Object.fromEntries(this.listeners.map(({ name, gatherer }) => [name, gatherer.table(now)]))
  }

  /** The gatherers' own bytes, which a checkpoint must hold. */
  states(): Uint8Array[] {
    return this.listeners.map(({ gatherer }) => new Uint8Array(gatherer.state.buffer))
  }
}
