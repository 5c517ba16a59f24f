import { computed, ref, shallowRef, watch } from 'vue'
import { fingerprint, repeats, withSeed } from '../../engine/experiment/fingerprint'
import type { Result } from '../../engine/result'
import { PREVIEW, type Shown } from '../../ipc/contract'
import { canPreview, curvesKey, previewsSimulation } from '../experiment/status'
import { request } from './bridge'
import { fetchResult, results } from './results'
import { draft, project, selected } from './session'

/** A first look has this long to finish before a newer one replaces it. With none, a drag would never draw. */
const PATIENCE_MS = 300
/** The first look at a simulation has the trajectories of so many milliseconds. The rest follow if the form rests. */
const SIMULATION_MS = { first: 100, whole: 5000 }
/** For a form that has no seed, nor any results. One seed keeps the noise from flickering under a slider. */
const SEED = 1

const latest = shallowRef<{ owner: string; key: string; result?: Result; final: boolean }>()

const owner = computed(() => `${project.value.id} ${selected.value?.id}`)

/** The parameters of the selected entry's results, stored or under way. */
const made = computed(() => {
  const result = selected.value && results.get(selected.value.id)
  if (!result) return selected.value?.result?.experiment
  return result.points.some(({ series }) => series.length > 0) ? result.experiment : undefined
})

/** Names the parameters in the form, unless the results have them. */
const wanted = computed(() => {
  const experiment = draft.value?.experiment
  return !experiment || (made.value && repeats(experiment, made.value)) ? undefined : fingerprint(experiment)
})

/** What can be computed at once of the form as it stands, or as it stood a moment ago if `behind`. */
export const preview = computed(() => {
  if (!wanted.value) return undefined
  const own = latest.value?.owner === owner.value ? latest.value : undefined
  return { result: own?.result, behind: own?.key !== wanted.value || !own.final }
})

/** The user's choice between stale results and the preview. It lasts until the parameters change. */
export const chosen = ref<Shown>()

/** Whether the preview would show anything that the results do not. */
const showsMore = computed(() => {
  const experiment = draft.value?.experiment
  if (!experiment || !made.value || !canPreview(experiment)) return false
  return curvesKey(made.value) !== curvesKey(experiment) || previewsSimulation(experiment)
})

/** What every tab shows, and every export writes. */
export const shown = computed((): Shown => {
  if (!preview.value) return 'results'
  if (!made.value) return 'preview'
  return chosen.value ?? (showsMore.value && preview.value.result ? 'preview' : 'results')
})

/** The selected entry and what is shown of it, once the preview has caught up with the form. */
export async function onScreen(entry: string): Promise<{ entry: string; shown: Shown }> {
  const waiting = () => chosen.value !== 'results' && preview.value?.behind
  if (waiting()) {
    await new Promise((resolve) => {
      const stop = watch(waiting, (still) => still || resolve(stop()))
    })
  }
  return { entry, shown: shown.value }
}

export function followPreview(): void {
  /** The request under way, and until when it is spared. */
  let flight: { sparedUntil: number } | undefined
  let timer: number | undefined
  let fetching: Promise<unknown> = Promise.resolve()

  async function solve(): Promise<void> {
    clearTimeout(timer)
    if (!wanted.value || !draft.value || (!flight && !preview.value?.behind)) return
    const wait = flight ? flight.sparedUntil - performance.now() : 0
    if (wait > 0) return void (timer = window.setTimeout(solve, wait))
    const asked = { owner: owner.value, key: wanted.value }
    const experiment = withSeed(draft.value.experiment, made.value?.stochastic.seed ?? SEED)
    const nothing = { ...asked, final: true }
    if (!canPreview(experiment)) {
      flight = undefined
      return void (latest.value = nothing)
    }

    const first = latest.value?.owner !== asked.owner || latest.value.key !== asked.key
    const simulationMs = previewsSimulation(experiment) ? SIMULATION_MS[first ? 'first' : 'whole'] : 0
    const mine = (flight = { sparedUntil: first ? performance.now() + PATIENCE_MS : 0 })
    async function receive(): Promise<void> {
      const result = await fetchResult(PREVIEW, undefined)
      latest.value = { ...asked, result, final: !first || simulationMs === 0 || result?.state !== 'partial' }
    }
    try {
      if (await request('preview', { experiment, simulationMs })) {
        await (fetching = fetching.then(receive, receive))
      }
    } catch (error) {
      // Otherwise the window would wait for it for ever.
      if (flight === mine) latest.value = nothing
      throw error
    } finally {
      if (flight === mine) flight = undefined
    }
    if (!flight) await solve()
  }

  watch([wanted, owner], () => (chosen.value = undefined))
  watch([wanted, owner], () => void solve(), { immediate: true })
}
