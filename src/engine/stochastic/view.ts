import { Recorder } from '../ensemble/recorder'
import type { Point } from '../experiment/point'
import { MEASURED } from '../model/observables'
import { growTo } from '../thread-memory'
import { isBatched, type KnownPlan } from './plan'
import type { Kernel } from './wasm'

/** The sizes in assembly/state.ts and assembly/legs.ts. */
const LANES = 128
const SAMPLE_NUMBERS = 1024

export function numbersAt({ memory }: Kernel, address: number, length: number): Float64Array {
  growTo(memory, address + 8 * length)
  return new Float64Array(memory.buffer, address, length)
}

/** A recorder that reads this kernel, and works in its memory from the address `free` on. */
export function recorderOf(
  kernel: Kernel,
  point: Point,
  plan: KnownPlan,
  free = kernel.STATE.value,
): Recorder {
  return new Recorder(point, isBatched(plan), {
    samples: MEASURED.map((_, i) =>
      numbersAt(kernel, kernel.SAMPLES.value + 8 * SAMPLE_NUMBERS * i, SAMPLE_NUMBERS),
    ),
    escapeTimes: numbersAt(kernel, kernel.ESCAPE_TIME.value, LANES),
    wells: numbersAt(kernel, kernel.WELL.value, LANES),
    correlation: (n, length) => numbersAt(kernel, kernel.observeProfile(n, length), LANES),
    wallAt: kernel.wallAt,
    loops: kernel,
    allocate(length) {
      const address = 64 * Math.ceil(free / 64)
      free = address + 8 * length
      return numbersAt(kernel, address, length).fill(0)
    },
  })
}
