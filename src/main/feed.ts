import type { Result } from '../engine/result'
import { parcels, type Parcel } from '../ipc/parcel'

/**
 * Hands results to the window a parcel at a time, as it asks for them, so that it is never sent more
 * than it can take. It remembers what the window has, and sends only the difference.
 */
export class Feed {
  private readonly sources = new Map<string, { sent?: Result; rest?: Generator<Parcel> }>()

  constructor(private readonly resultOf: (source: string) => Result | undefined) {}

  /** `fresh` says that the window has nothing of this source. */
  next(source: string, fresh: boolean): Parcel {
    const state = (!fresh && this.sources.get(source)) || {}
    this.sources.set(source, state)
    if (!state.rest) {
      const result = this.resultOf(source)
      state.rest = parcels(result, state.sent)
      state.sent = result
    }
    const parcel: Parcel = state.rest.next().value
    if (parcel.last) state.rest = undefined
    return parcel
  }

  keepOnly(sources: string[]): void {
    for (const source of this.sources.keys()) if (!sources.includes(source)) this.sources.delete(source)
  }
}
