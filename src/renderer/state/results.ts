import { shallowReactive, watch } from 'vue'
import type { Result } from '../../engine/result'
import { assemble } from '../../ipc/chunks'
import type { EntryView } from '../../ipc/views'
import { request } from './bridge'
import { jobOf, project, selected } from './session'

/** A live result that takes long to fetch is fetched less often, so the window stays mostly idle. */
const REST_FACTOR = 4
/** However quick it is to fetch, each live result has the chart rasterised again. */
const LEAST_REST_MS = 350

/** The window's copies of the current project's results, live or stored, by entry. */
export const results = shallowReactive(new Map<string, Result>())

/** The stamp of each entry's last fetch, as it set out and as it arrived. */
const fetched = new Map<string, string>()
const arrived = shallowReactive(new Map<string, string>())

const sleep = (ms: number) => new Promise((wake) => setTimeout(wake, ms))

/** Brings `known` up to date with what the main process has for a source. */
export function fetchResult(source: string, known: Result | undefined): Promise<Result | undefined> {
  let calls = 0
  return assemble(() => request('fetch', { source, fresh: calls++ === 0 && !known }), known)
}

/** Changes whenever there is something new to fetch. Only the selected entry is followed live. */
function stampOf(entry: EntryView): string {
  const job = entry.id === selected.value?.id ? jobOf(entry.id) : undefined
  return job?.version ? `${job.id} ${job.version}` : String(entry.result?.version)
}

export function hasArrived(entry: EntryView): boolean {
  return arrived.get(entry.id) === stampOf(entry)
}

function outdated(): EntryView[] {
  const entries = project.value.entries.filter((entry) => fetched.get(entry.id) !== stampOf(entry))
  return entries.sort((a, b) => Number(b === selected.value) - Number(a === selected.value))
}

async function refresh(entry: EntryView): Promise<void> {
  const owner = project.value.id
  const started = performance.now()
  const stamp = stampOf(entry)
  fetched.set(entry.id, stamp)
  const result = await fetchResult(entry.id, results.get(entry.id))
  // Receiving and drawing in one task would make one long stall of two short ones.
  await sleep(0)
  if (owner !== project.value.id || !fetched.has(entry.id)) return
  if (result) results.set(entry.id, result)
  else results.delete(entry.id)
  arrived.set(entry.id, stamp)
  const restUntil = performance.now() + Math.max(LEAST_REST_MS, REST_FACTOR * (performance.now() - started))
  const live = () => selected.value?.id === entry.id && jobOf(entry.id)?.state === 'running'
  while (live() && performance.now() < restUntil) await sleep(50)
}

export function followResults(): void {
  let busy = false
  watch(
    project,
    (now, before) => {
      for (const id of fetched.keys()) {
        if (now.id === before.id && now.entries.some((entry) => entry.id === id)) continue
        for (const map of [fetched, arrived, results]) map.delete(id)
      }
    },
    { flush: 'sync' },
  )
  watch(
    () => [project.value.id, ...project.value.entries.map((entry) => entry.id + stampOf(entry))].join(),
    async () => {
      if (busy) return
      busy = true
      try {
        for (let round = outdated(); round.length > 0; round = outdated()) {
          for (const entry of round) if (project.value.entries.includes(entry)) await refresh(entry)
        }
      } finally {
        busy = false
      }
    },
    { immediate: true },
  )
}
