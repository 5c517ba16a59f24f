import type { Gatherer } from '../ensemble/totals'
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

/** Hands what a kernel sees between the samples to the gatherers that the point asks for. */
export class Gatherers {
  private readonly gatherers: [name: string, gatherer: Gatherer][]
  private readonly clock?: Gatherer
  private readonly ticks: Float64Array
  private readonly arrivals: Float64Array

  constructor(
    private readonly kernel: Kernel,
    point: Point,
    plan: KnownPlan,
  ) {
    const { lanes } = KERNELS[plan.algorithm]
    const wanted = GATHERED.filter(([, { width }]) => width(point) > 0)
    this.gatherers = wanted.map(([name, { gatherer }]) => [name, gatherer(point, plan, lanes)])
    this.clock = this.gatherers.map(([, gatherer]) => gatherer).find(({ timeOfTick }) => timeOfTick)
    this.ticks = numbersAt(kernel, kernel.TICKS.value, TICK_NUMBERS)
    this.arrivals = numbersAt(kernel, kernel.ARRIVALS.value, ARRIVAL_NUMBERS)
  }

  get isIdle(): boolean {
    return this.gatherers.length === 0
  }

  timeOfTick(tick: number): number {
    return this.clock?.timeOfTick?.(tick) ?? Infinity
  }

  /** How many ticks the kernel has room for. */
  mostTicks(lanes: number): number {
    return Math.floor(TICK_NUMBERS / lanes)
  }

  start(lanes: number): void {
    for (const [, gatherer] of this.gatherers) gatherer.start(lanes)
  }

  /** To be called after each of the kernel's runs, with the ticks that it passed. */
  take(ticks: number, lanes: number): void {
    if (this.isIdle) return
    const arrivals = this.arrivals.subarray(0, 2 * this.kernel.takeArrivals())
    for (const [, gatherer] of this.gatherers)
      gatherer.take({ ticks: this.ticks.subarray(0, ticks * lanes), arrivals })
  }

  tables(now: number): UnitTables {
    return Object.fromEntries(this.gatherers.map(([name, gatherer]) => [name, gatherer.table(now)]))
  }

  /** The gatherers' own bytes, which a checkpoint must hold. */
  states(): Uint8Array[] {
    return this.gatherers.map(([, { state }]) => new Uint8Array(state.buffer))
  }
}
