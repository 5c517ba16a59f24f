// A WebAssembly memory reserves up to 10 GiB of address space, however little of it is used, and Electron has
// room for 99 of them. So a thread has one, in which the kernels and the theories take turns:
//
//   from 0       a kernel's constants
//   from 32 KiB  the constants of numerics/assembly, whose functions a simulation may call at any time
//   from 64 KiB  a kernel's data (stochastic/assembly/state.ts), or from 1 MiB a theory's (numerics/space.ts)

const PAGE = 65_536
/** All that 32 bits can address. */
export const MOST_MEMORY_BYTES = 2 ** 32

let mostBytes = MOST_MEMORY_BYTES
let own: WebAssembly.Memory | undefined

/** Under `ulimit -v`, a memory reserves only as much as it may grow to. This sets that size, before first use. */
export function limitThreadMemory(bytes: number): void {
  mostBytes = Math.min(bytes, MOST_MEMORY_BYTES)
}

export function newMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 32, maximum: Math.ceil(mostBytes / PAGE), shared: true })
}

export function threadMemory(): WebAssembly.Memory {
  return (own ??= newMemory())
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = Math.ceil((bytes - memory.buffer.byteLength) / PAGE)
  if (missing > 0) memory.grow(missing)
}
