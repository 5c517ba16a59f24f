import { computed, onScopeDispose, ref, type Ref } from 'vue'

/** How long a whole trajectory takes to play, in milliseconds. */
const DURATION = 15_000

export interface Playback {
  /** The row on show. */
  row: Ref<number>
  playing: Readonly<Ref<boolean>>
  play(): void
  replay(): void
  pause(): void
}

/** Plays through rows that may still be arriving. Until it is first used, it shows the newest. */
export function usePlayback(extent: () => { rows: number; reached: number; growing: boolean }): Playback {
  const position = ref(Infinity)
  const playing = ref(false)
  let frame = 0

  const last = () => Math.max(0, extent().reached - 1)

  function pause() {
    cancelAnimationFrame(frame)
    playing.value = false
  }

  function advance(before: number) {
    frame = requestAnimationFrame(() => {
      const now = performance.now()
      const { rows, reached, growing } = extent()
      position.value = Math.min(last(), position.value + (Math.min(now - before, 200) / DURATION) * rows)
      if (position.value < last() || (growing && reached < rows)) advance(now)
      else pause()
    })
  }

  function playFrom(row: number) {
    pause()
    position.value = row
    playing.value = true
    advance(performance.now())
  }

  const row = computed({
    get: () => Math.floor(Math.min(position.value, last())),
    set(chosen) {
      pause()
      position.value = chosen
    },
  })

  onScopeDispose(pause)
  return {
    row,
    playing,
    pause,
    play: () => playFrom(row.value < last() ? row.value : 0),
    replay: () => playFrom(0),
  }
}
