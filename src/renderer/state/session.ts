import { computed, reactive, shallowRef, watch, type ShallowRef } from 'vue'
import { estimateRun } from '../../engine/estimate'
import type { Experiment } from '../../engine/experiment/schema'
import { messageOf } from '../../engine/input-error'
import type { Theme } from '../../figure/style'
import type { EntryView, JobView, QueueView, WorkspaceView } from '../../ipc/views'
import { statusOf, type Status } from '../experiment/status'
import { Draft } from '../form/draft'
import { Refusal, request } from './bridge'
import { dismiss, notify } from './notices'

/** The main process owns these two. They are set before anything is mounted. */
export const workspace = shallowRef() as ShallowRef<WorkspaceView>
export const queue = shallowRef() as ShallowRef<QueueView>

export type Tab = 'charts' | 'chain' | 'report' | 'notes'

/** What the user is looking at. */
export const view = reactive({
  page: 'experiment' as 'experiment' | 'start' | 'help',
  tab: 'charts' as Tab,
  entry: undefined as string | undefined,
  dialog: undefined as 'new' | 'units' | 'trajectories' | 'cluster' | 'table' | 'panels' | undefined,
  sidebar: true,
  expert: false,
})

export const project = computed(() => workspace.value.project)

export const theme = computed<Theme>(() => (workspace.value.dark ? 'dark' : 'light'))

/** Unlike the queue, this does not change five times a second. */
export const workers = computed(() => queue.value.workers)

export const selected = computed<EntryView | undefined>(
  () => project.value.entries.find(({ id }) => id === view.entry) ?? project.value.entries[0],
)

export function jobOf(entry: string | undefined): JobView | undefined {
  return queue.value.jobs.find((job) => job.project === project.value.id && job.entry === entry)
}

const drafts = new Map<string, { revision: number; draft: Draft }>()

/** The form's state for an entry. It lasts, mistakes and all, until something else changes the entry. */
export function draftOf({ id, revision, experiment }: EntryView): Draft {
  const known = drafts.get(id)
  if (known?.revision === revision) return known.draft
  known?.draft.abandon()
  const commit = (edited: Experiment) => {
    // Undo would now take back this edit, not what the notice offers.
    dismiss(({ offer }) => offer)
    void request('edit', { entry: id, experiment: edited })
  }
  const hasRun = () =>
    project.value.entries.some((one) => one.id === id && !['new', 'stale'].includes(statusOfEntry(one)))
  const draft = new Draft(experiment, commit, hasRun)
  drafts.set(id, { revision, draft })
  return draft
}

export const draft = computed(() => selected.value && draftOf(selected.value))

export const estimate = computed(() => draft.value && estimateRun(draft.value.experiment, workers.value))

export function statusOfEntry(entry: EntryView): Status {
  if (project.value.readOnly?.holder && entry.result?.state === 'partial') return 'elsewhere'
  return statusOf(draftOf(entry).experiment, entry.result, jobOf(entry.id))
}

export function select(entry: string | undefined): void {
  draft.value?.commit()
  view.entry = entry ?? view.entry
  view.page = 'experiment'
}

function receive(next: WorkspaceView): void {
  const { id, entries } = next.project
  const before = workspace.value?.project
  const remains = (entry: string) => id === before?.id && entries.some((one) => one.id === entry)
  for (const [entry, { draft: gone }] of drafts) {
    if (remains(entry)) continue
    gone.abandon()
    drafts.delete(entry)
  }
  if (before && id !== before.id) dismiss(() => true)
  // When the selected experiment is deleted, its neighbour takes its place.
  if (id === before?.id && view.entry && !remains(view.entry)) {
    const place = before.entries.findIndex((one) => one.id === view.entry)
    view.entry = entries[Math.min(place, entries.length - 1)]?.id
  }
  workspace.value = next
  document.documentElement.dataset.theme = theme.value
}

export async function connect(): Promise<void> {
  const { glauber } = window
  addEventListener('unhandledrejection', (event) => {
    notify({ kind: 'error', text: messageOf(event.reason) })
    // Anything else is a bug, and goes to the console as well.
    if (event.reason instanceof Refusal) event.preventDefault()
  })
  glauber.on('workspace', receive)
  glauber.on('queue', (next) => (queue.value = next))
  glauber.on('notice', notify)
  const first = await request('connect')
  receive(first.workspace)
  queue.value = first.queue
  first.notices.forEach(notify)
  view.entry = first.entry ?? queue.value.jobs.find((job) => job.project === project.value.id)?.entry
  glauber.on('reveal', ({ entry }) => select(project.value.entries.find(({ id }) => id === entry)?.id))
  watch(
    () => view.page === 'experiment' && !selected.value,
    (nothingToShow) => nothingToShow && (view.page = 'start'),
    { immediate: true },
  )
}
