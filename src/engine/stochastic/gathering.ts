import type { Gatherer } from '../ensemble/totals'
import type { Point } from '../experiment/point'
import { clockOf, type Clock } from '../measure/spectrum/clock'
import { SpectrumGatherer } from '../measure/spectrum/gatherer'
import { SwitchGatherer } from '../measure/switching/gatherer'
import type { UnitTables } from '../result'
import { KERNELS } from './kernels'
import type { KnownPlan } from './plan'
import { numbersAt } from './view'
import type { Kernel } from './wasm'

/** The sizes in assembly/state.ts. */
const TICK_NUMBERS = 6144
const ARRIVAL_NUMBERS = 2048

/** Hands what a kernel sees between the samples to the gatherers that the point asks for. */
export class Gathering {
  private readonly clock?: Clock
  private readonly spectrum?: SpectrumGatherer
  private readonly switching?: SwitchGatherer
  private readonly gatherers: [name: string, gatherer: Gatherer][] = []
  private readonly ticks: Float64Array
  private readonly arrivals: Float64Array

  constructor(
    private readonly kernel: Kernel,
    point: Point,
    plan: KnownPlan,
  ) {
    const { lanes } = KERNELS[plan.algorithm]
    if (plan.spectrum) {
      this.clock = clockOf(point, plan.spectrum)
      this.gatherers.push(['spectrum', (this.spectrum = new SpectrumGatherer(this.clock, lanes))])
    }
    if (point.switchThreshold !== undefined) {
      this.gatherers.push(['switching', (this.switching = new SwitchGatherer(point.end, lanes))])
    }
    this.ticks = numbersAt(kernel, kernel.TICKS.value, TICK_NUMBERS)
    this.arrivals = numbersAt(kernel, kernel.ARRIVALS.value, ARRIVAL_NUMBERS)
  }

  get isIdle(): boolean {
    return this.gatherers.length === 0
  }

  timeOfTick(tick: number): number {
    return this.clock?.timeOf(tick) ?? Infinity
  }

  /** How many ticks the kernel has room for. */
  mostTicks(lanes: number): number {
    return Math.floor(TICK_NUMBERS / lanes)
  }

  start(lanes: number): void {
    for (const [, gatherer] of this.gatherers) gatherer.start(lanes)
  }

  /** To be called after each of the kernel's runs, with the ticks that it passed. */
  take(ticks: number): void {
    this.spectrum?.add(this.ticks, ticks)
    this.switching?.add(this.arrivals, this.kernel.takeArrivals())
  }

  tables(now: number): UnitTables {
    return Object.fromEntries(this.gatherers.map(([name, gatherer]) => [name, gatherer.table(now)]))
  }

  /** The gatherers' own bytes, which a checkpoint must hold. */
  states(): Uint8Array[] {
    return this.gatherers.map(([, { state }]) => new Uint8Array(state.buffer))
  }
}
