import type { SumLoops } from '../ensemble/sum-buffer'
import { MEASURED } from '../model/observables'
import { newMemory } from '../thread-memory'
import type { KernelName } from './kernels'
import { modulesBase64 } from './wasm.generated'

type Constant = { readonly value: number }

/** What each kernel in assembly/ exports. */
export interface Kernel extends SumLoops {
  memory: WebAssembly.Memory
  /** Addresses: see assembly/state.ts. */
  STATE: Constant
  LEGS: Constant
  SAMPLES: Constant
  ESCAPE_TIME: Constant
  WELL: Constant
  TICKS: Constant
  ARRIVALS: Constant
  /** How many observables a sample has. */
  MEASURED: Constant
  setThread(thread: number): void
  setPoint(spins: number, delta: number, step: number, revision: number): void
  /** Values of C₁, infinite for none. */
  setThresholds(escapeLow: number, escapeHigh: number, switchLow: number, switchHigh: number): void
  /** If it `shoots`, v0 is the scale of a speed that is drawn, and the kernel pauses as soon as it has escaped. */
  setStart(x0: number, v0: number, r: number, clamped: boolean, shoots: boolean): void
  setForcing(firstForce: number, drive: number, frequency: number, varies: boolean): void
  /** Trajectories are then drawn from equilibrium, and x0 and v0 are a kick: see assembly/equilibrium.ts. */
  setEquilibrium(theta: number, force: number, rest: number, barrier: number, side: number): void
  clearEquilibrium(): void
  /** Lays out the point's ring, and returns the bytes that it needs. The plan's settings come in the order of their names. */
  configure(...settings: number[]): number
  /** Starts `lanes` trajectories, the first of which has the given number. */
  start(seed: number, point: number, first: number, lanes: number): void
  /** Follows the table of legs for a few milliseconds, and returns how many it has finished. */
  run(legs: number): number
  now(): number
  /** How many pairs of a lane and a time ARRIVALS has gained since the last call: see assembly/watch.ts. */
  takeArrivals(): number
  /** Returns the address of each lane's Cₙ. Call it for n = 1 first, and then in order. */
  observeProfile(n: number, length: number): number
  wallAt(bond: number): number
  /** The end of the bytes, from STATE on, that a checkpoint must hold. */
  stateEnd(): number
}

/** What a kernel that lets threads share a chain also exports: see assembly/threads.ts. */
export interface Sharing {
  join(): void
  help(): void
  leave(): void
  helpers(): number
  /** How many passes over the chain have been begun. */
  passes(): number
}

/** The most threads that can share one chain. */
export const MOST_THREADS = 128

/** The compiled kernels. A saved chain means nothing to any other build. */
export const BUILDS: Record<KernelName, string> = modulesBase64

const compiled: Partial<Record<KernelName, WebAssembly.Module>> = {}

/** A kernel takes the memory over from any other. Threads that share a chain open one memory, the leader as 0. */
export function openKernel(name: KernelName, memory = newMemory(), thread = 0): Kernel {
  compiled[name] ??= new WebAssembly.Module(Uint8Array.from(atob(BUILDS[name]), (byte) => byte.charCodeAt(0)))
  const kernel = new WebAssembly.Instance(compiled[name], { env: { memory } }).exports as unknown as Kernel
  if (kernel.MEASURED.value !== MEASURED.length) {
    throw new Error(`The kernels must measure ${MEASURED.join(', ')}. Write them all in assembly/legs.ts.`)
  }
  kernel.setThread(thread)
  return kernel
}
