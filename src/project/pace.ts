import { setImmediate } from 'node:timers/promises'

const SLICE_MS = 10

/** Await the returned function in a long loop, so that windows, signals and workers are still served. */
export function pacer(): () => Promise<void> | undefined {
  let due = performance.now() + SLICE_MS
  return () => {
    if (performance.now() < due) return undefined
    return setImmediate().then(() => {
      due = performance.now() + SLICE_MS
    })
  }
}
