import { wasmBase64 } from './wasm.generated'

const PAGE = 65_536

type Address = { readonly value: number }

/** The exports of assembly/index.ts. */
export interface Kernels {
  memory: WebAssembly.Memory
  STATE: Address
  X: Address
  V: Address
  WALLS: Address
  C2: Address
  ESCAPE_TIME: Address
  WELL: Address
  takeSeat(thread: number): void
  configure(kernel: number, spins: number, delta: number, step: number, escapeThreshold: number): number
  start(
    seed: number,
    point: number,
    trajectory: number,
    lanes: number,
    x0: number,
    v0: number,
    r: number,
  ): void
  beginLeg(from: number, to: number, thetaFrom: number, thetaTo: number): void
  run(): number
  timeLeft(): number
  isTimeToYield(): number
  observeC2(): void
  observeProfile(n: number, length: number): number
  wallAt(bond: number): number
  stateEnd(): number
  join(): void
  help(): void
  leave(): void
}

/** The most threads that can share one chain. */
export const SEATS = 128

/** Identifies the compiled kernels, since a saved chain means nothing to other ones. */
export const KERNEL_BUILD: string = wasmBase64

let compiled: WebAssembly.Module | undefined

/** The kernels on a new memory, or, for a helping thread, on the leader's. The leader has seat 0. */
export function openMachine(shared?: WebAssembly.Memory, seat = 0): Kernels {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(wasmBase64), (byte) => byte.charCodeAt(0)))
  const memory = shared ?? new WebAssembly.Memory({ initial: 16, maximum: 65_536, shared: true })
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels
  kernels.takeSeat(seat)
  return kernels
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = Math.ceil((bytes - memory.buffer.byteLength) / PAGE)
  if (missing > 0) memory.grow(missing)
}
