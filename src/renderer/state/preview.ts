import { computed, shallowRef, watch } from 'vue'
import type { Result } from '../../engine/result'
import { PREVIEW } from '../../ipc/contract'
import { canPreview, curvesKey } from '../experiment/status'
import { request } from './bridge'
import { fetchResult, results } from './results'
import { draft, project, selected } from './session'

/** A preview has this long to finish before a newer one replaces it. With none, a drag would never draw. */
const PATIENCE_MS = 300

const latest = shallowRef<{ owner: string; key: string; result?: Result }>()

const owner = computed(() => `${project.value.id} ${selected.value?.id}`)

/** Names the curves that the form asks for, unless the entry's results already have them. */
const wanted = computed(() => {
  const experiment = draft.value?.experiment
  if (!selected.value || !experiment || !canPreview(experiment)) return undefined
  const key = curvesKey(experiment)
  const result = results.get(selected.value.id)
  const begun = result?.points.some(({ series }) => series.length > 0)
  const made = result ? begun && result.experiment : selected.value.result?.experiment
  return made && curvesKey(made) === key ? undefined : key
})

/** The deterministic curves for the form as it stands, or as it stood a moment ago if `behind`. */
export const preview = computed(() => {
  if (!wanted.value) return undefined
  const own = latest.value?.owner === owner.value ? latest.value : undefined
  return { result: own?.result, behind: own?.key !== wanted.value }
})

export function followPreview(): void {
  let flight: { since: number } | undefined
  let timer: number | undefined
  let fetching: Promise<unknown> = Promise.resolve()

  async function solve(): Promise<void> {
    clearTimeout(timer)
    if (!wanted.value || !draft.value || (!flight && !preview.value?.behind)) return
    const wait = flight ? flight.since + PATIENCE_MS - performance.now() : 0
    if (wait > 0) return void (timer = window.setTimeout(solve, wait))
    const mine = (flight = { since: performance.now() })
    const asked = { owner: owner.value, key: wanted.value }
    const receive = async () => (latest.value = { ...asked, result: await fetchResult(PREVIEW, undefined) })
    try {
      if (await request('preview', { experiment: draft.value.experiment })) {
        await (fetching = fetching.then(receive, receive))
      }
    } finally {
      if (flight === mine) flight = undefined
    }
    if (!flight && (asked.owner !== owner.value || asked.key !== wanted.value)) await solve()
  }

  watch([wanted, owner], () => void solve(), { immediate: true })
}
