import { nextTick, shallowRef } from 'vue'
import type { Experiment } from '../../engine/experiment/schema'
import { InputError } from '../../engine/input-error'
import { simulates } from '../../engine/model/methods'
import type { ImageFormat } from '../../figure/page-options'
import type { Command } from '../../ipc/commands'
import { needsRun } from '../experiment/status'
import { NEW_EXPERIMENT } from '../form/presets'
import { openHelp } from '../help/links'
import { request } from './bridge'
import { commandFor } from './keys'
import { dismiss, notify } from './notices'
import { onScreen } from './preview'
import {
  draft,
  draftOf,
  jobOf,
  project,
  queue,
  select,
  selected,
  statusOfEntry,
  view,
  workspace,
  type Tab,
} from './session'

/** The mounted chart panel, which draws the figure exports. */
export const chartPanel = shallowRef<{ exportFigure(format: ImageFormat): unknown } | null>()

function entry(): string {
  if (!selected.value) throw new InputError('There is no experiment yet. Make one, or choose a figure.')
  return selected.value.id
}

/** The selected entry, for an action that would otherwise use other values than the form shows. */
function soundEntry(): string {
  const [problem] = draft.value?.problems ?? []
  if (problem) throw new InputError(`Correct the form first. ${problem.message}`)
  return entry()
}

function show(tab: Tab): void {
  select(entry())
  view.tab = tab
}

function step(by: number): void {
  const { entries } = project.value
  select(entries.at((entries.findIndex(({ id }) => id === entry()) + by) % entries.length)?.id)
}

async function save(as: boolean): Promise<void> {
  await request('save', { as })
  if (project.value.entries.some((one) => draftOf(one).problems.length > 0)) {
    notify({ kind: 'info', text: 'A field that is marked in red is saved with its last good value.' })
  }
}

async function exportFigure(format: ImageFormat): Promise<void> {
  show('charts')
  await onScreen(entry())
  await nextTick()
  await chartPanel.value?.exportFigure(format)
}

async function travel(direction: 'undo' | 'redo'): Promise<void> {
  dismiss(({ offer }) => offer)
  if (view.dialog || document.activeElement?.matches('[type=search]')) document.execCommand(direction)
  else if (direction === 'undo' && view.page === 'experiment' && draft.value?.problems.length)
    draft.value.revert()
  else await request(direction)
}

export async function addAndRun(experiments: Experiment[]): Promise<void> {
  view.tab = 'charts'
  for (const id of await request('add', { experiments })) await request('run', { entry: id })
}

const ACTIONS: Record<Command, () => unknown> = {
  newProject: () => request('newProject', { experiment: NEW_EXPERIMENT }),
  newExperiment: () => (view.dialog = 'new'),
  open: () => request('open', {}),
  save: () => save(false),
  saveAs: () => save(true),
  exportCsv: async () => request('exportTable', { ...(await onScreen(entry())), table: 'series', chart: 0 }),
  exportTable: () => entry() && (view.dialog = 'table'),
  exportSvg: () => exportFigure('svg'),
  exportPdf: () => exportFigure('pdf'),
  exportPng: () => exportFigure('png'),
  exportPanels: () => entry() && (view.dialog = 'panels'),
  exportMethods: async () => request('exportText', { ...(await onScreen(entry())), format: 'methods' }),
  exportToml: async () => request('exportText', { ...(await onScreen(soundEntry())), format: 'toml' }),
  exportCluster: () => soundEntry() && (view.dialog = 'cluster'),
  undo: () => travel('undo'),
  redo: () => travel('redo'),
  copyToml: async () => request('copy', { ...(await onScreen(soundEntry())), format: 'toml' }),
  async rename() {
    select(entry())
    await nextTick()
    document.querySelector<HTMLInputElement>('#title')?.select()
  },
  duplicate() {
    const after = entry()
    const experiment = draft.value?.experiment as Experiment
    return request('add', {
      after,
      experiments: [{ ...experiment, title: `${experiment.title.slice(0, 990)} (copy)` }],
    })
  },
  remove: () => request('remove', { entry: entry() }),
  run: () => request('run', { entry: soundEntry() }),
  stop() {
    const job = jobOf(selected.value?.id) ?? queue.value.jobs.find(({ state }) => state === 'running')
    return job && request('cancel', { job: job.id })
  },
  async runAll() {
    const due = project.value.entries.filter(
      (one) => draftOf(one).problems.length === 0 && needsRun(statusOfEntry(one)),
    )
    if (due.length === 0) notify({ kind: 'info', text: 'Nothing is left to run.' })
    for (const { id } of due) await request('run', { entry: id })
  },
  addTrajectories() {
    soundEntry()
    const finished = selected.value && statusOfEntry(selected.value) === 'complete'
    if (finished && draft.value && simulates(draft.value.experiment)) view.dialog = 'trajectories'
    else throw new InputError('Trajectories can be added to a simulation that has finished. Run it first.')
  },
  togglePause: () => request('setPaused', !queue.value.paused),
  showStart: () => (view.page = 'start'),
  showCharts: () => show('charts'),
  showChain: () => show('chain'),
  showReport: () => show('report'),
  showNotes: () => show('notes'),
  async switchPane() {
    const isInResults = document.activeElement?.closest('.results')
    select(entry())
    await nextTick()
    const results = view.tab === 'charts' ? '[aria-label=View]' : `#tab-${view.tab}`
    document.querySelector<HTMLElement>(isInResults ? 'form :is(input, select):enabled' : results)?.focus()
  },
  previous: () => step(-1),
  next: () => step(1),
  toggleSidebar: () => (view.sidebar = !view.sidebar),
  toggleTheme: () => request('setTheme', workspace.value.dark ? 'light' : 'dark'),
  units: () => entry() && (view.dialog = 'units'),
  showHelp: () => openHelp(),
  openLog: () => request('openLog'),
}

/** Does what a menu item, a shortcut or a button asks, on the form as it now stands. */
export async function perform(command: Command): Promise<void> {
  draft.value?.commit()
  try {
    await ACTIONS[command]()
  } catch (error) {
    // A refusal made here has lost nothing, so it need not wait to be dismissed.
    if (error instanceof InputError) notify({ kind: 'info', text: error.message })
    else throw error
  }
}

export function listenForCommands(): void {
  window.glauber.on('command', (command) => void perform(command))
  addEventListener('keydown', (event) => {
    const command = commandFor(event)
    if (!command) return
    // This also keeps the key from the menu's accelerator, which would do it a second time.
    event.preventDefault()
    const repeatable = ['undo', 'redo'].includes(command)
    if (repeatable || (!event.repeat && (!view.dialog || command === 'showHelp'))) void perform(command)
  })
  addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  )
  addEventListener('drop', async (event) => {
    const files = [...(event.dataTransfer?.files ?? [])]
    if (files.length > 0) event.preventDefault()
    draft.value?.commit()
    for (const path of files.map(window.glauber.pathOf).filter(Boolean)) await request('open', { path })
  })
}
