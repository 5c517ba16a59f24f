// Login nodes often limit a process's address space (`ulimit -v`), which counts memory that is only reserved.
// The sizes here were measured as VmSize in /proc/self/status, on Node 20 to 26 as cli/restart.ts starts them.
import { setFlagsFromString } from 'node:v8'
import { MOST_MEMORY_BYTES } from '../engine/thread-memory'
import { textIfThere } from '../project/if-there'

const MiB = 2 ** 20

/** Kept free for the main thread: its heap, its WebAssembly memory, and the buffers of the files that it writes. */
const MAIN_BYTES = 200 * MiB
export const MAIN_MEMORY_BYTES = 32 * MiB

/** Left to itself, V8 reserves up to 512 MiB for each thread's compiled code. */
export const THREAD_LIMITS = { codeRangeSizeMb: 16, maxYoungGenerationSizeMb: 12 }

/** A thread's stack, code and heap. Node 26 reserves 300 MiB more than Node 24. */
export const THREAD_ADDRESS_BYTES = (parseInt(process.versions.node) > 24 ? 380 : 80) * MiB

export interface AddressSpace {
  limit: number
  /** What was left for threads and results when the process had started. */
  spare: number
}

const numberIn = (file: string, pattern: RegExp) => Number(pattern.exec(textIfThere(file))?.[1])
const usedBytes = () => 1024 * numberIn('/proc/self/status', /^VmSize:\s+(\d+)/m)

function measure(): AddressSpace | undefined {
  // Electron reserves the room for all its memories as it starts, so under a tight limit it never gets here.
  if (process.platform !== 'linux' || process.versions.electron) return undefined
  const limit = numberIn('/proc/self/limits', /^Max address space +(\d+)/m)
  if (!limit) return undefined
  return { limit, spare: limit - usedBytes() - MAIN_BYTES }
}

/** Undefined if there is no limit. */
export const addressSpace = measure()

/**
 * Call this before loading a library whose WebAssembly memory declares no maximum. V8 would reserve all that it
 * can get for such a memory, and leave the heap no room to grow. It holds for chains too, so runs come first.
 */
export function limitLaterMemories(): void {
  if (!addressSpace) return
  const bytes = Math.min((addressSpace.limit - usedBytes()) / 4, MOST_MEMORY_BYTES)
  setFlagsFromString(`--wasm-max-mem-pages=${Math.floor(Math.max(bytes, 2 * MAIN_MEMORY_BYTES) / 2 ** 16)}`)
}
