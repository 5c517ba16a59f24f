import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import { fingerprint } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import type { Entry, Result } from '../engine/result'
import { continues } from '../engine/stochastic/extend'
import type { ProjectSummary, ProjectView } from '../ipc/views'
import type { Lock } from '../project/lock'
import { apply, trimmed, type Step } from './history'

/** Like edits that follow each other this closely are undone together. */
const GESTURE_MS = 700

const versions = new WeakMap<Result, number>()
let lastVersion = 0

function versionOf(result: Result): number {
  if (!versions.has(result)) versions.set(result, ++lastVersion)
  return versions.get(result) as number
}

const same = (a: Experiment, b: Experiment) => a === b || JSON.stringify(a) === JSON.stringify(b)

function editLabel(before: Experiment, after: Experiment): string {
  if (fingerprint(before) !== fingerprint(after)) return 'Change Parameters'
  if (before.title !== after.title) return 'Rename'
  return before.notes === after.notes ? 'Change Charts' : 'Edit Notes'
}

/** A project in memory, with its undo history. Entries and results are replaced, never altered. */
export class OpenProject {
  /** Where it is saved, with the lock on that file. */
  file?: { path: string; lock: Lock }
  /** The entries as they were last opened or saved. */
  saved: Entry[]
  onChange = (): void => {}
  private past: Step[] = []
  private future: Step[] = []
  private lastEdit = { gesture: '', at: 0 }
  private readonly revisions = new Map<string, number>()

  constructor(
    public entries: Entry[],
    /** Its name for as long as it has no file. */
    private readonly title = 'Untitled',
    readonly id: string = randomUUID(),
  ) {
    this.saved = entries
  }

  get name(): string {
    return this.file ? basename(this.file.path).replace(/\.glauber$/i, '') : this.title
  }

  get unsaved(): boolean {
    const differs = ({ id, experiment, result }: Entry, saved: Entry) =>
      id !== saved.id || result !== saved.result || !same(experiment, saved.experiment)
    return (
      this.entries.length !== this.saved.length || this.entries.some((one, i) => differs(one, this.saved[i]))
    )
  }

  find(id: string): Entry | undefined {
    return this.entries.find((entry) => entry.id === id)
  }

  entry(id: string): Entry {
    const entry = this.find(id)
    if (!entry) throw new InputError('That experiment is no longer in the project.')
    return entry
  }

  add(experiments: Experiment[], after?: string): string[] {
    const start = this.entries.findIndex(({ id }) => id === after) + 1 || this.entries.length
    const changes = experiments.map((experiment, i) => {
      const id = randomUUID()
      return { kind: 'insert' as const, id, index: start + i, entry: { id, experiment } }
    })
    this.perform({ label: 'Add Experiment', changes })
    return changes.map(({ id }) => id)
  }

  /** An edit that the form made, and so already shows. */
  edit(id: string, experiment: Experiment): void {
    const before = this.entry(id).experiment
    if (same(before, experiment)) return
    const label = editLabel(before, experiment)
    const gesture = label === 'Change Parameters' ? '' : `${label} ${id}`
    const continued =
      gesture && gesture === this.lastEdit.gesture && Date.now() - this.lastEdit.at < GESTURE_MS
    this.perform({ label, changes: [{ kind: 'experiment', id, experiment }] }, !continued)
    this.lastEdit = { gesture, at: Date.now() }
  }

  /** An edit that the form must be told of. */
  revise(id: string, experiment: Experiment, label: string): void {
    this.bump(id)
    this.perform({ label, changes: [{ kind: 'experiment', id, experiment }] })
  }

  remove(id: string): void {
    this.perform({ label: 'Delete Experiment', changes: [{ kind: 'remove', id: this.entry(id).id }] })
  }

  /** Returns whether this displaced other numbers, which Undo then brings back. */
  setResult(id: string, result: Result, extended: boolean): boolean {
    const old = this.entry(id).result
    const includesOld =
      old && continues(result.experiment, old.experiment) && (extended || result.state === 'complete')
    const displaces = old !== undefined && old !== result && !includesOld
    this.perform({ label: 'Replace Results', changes: [{ kind: 'result', id, result }] }, displaces)
    return displaces
  }

  /** The step that `travel` would take. */
  upcoming(direction: 'undo' | 'redo'): Step | undefined {
    return (direction === 'undo' ? this.past : this.future).at(-1)
  }

  travel(direction: 'undo' | 'redo'): Step | undefined {
    const [from, to] = direction === 'undo' ? [this.past, this.future] : [this.future, this.past]
    const step = from.pop()
    if (!step) return undefined
    const [entries, inverse] = apply(this.entries, step)
    this.entries = entries
    to.push(inverse)
    this.lastEdit.gesture = ''
    for (const { id } of step.changes) this.bump(id)
    this.onChange()
    return step
  }

  summary(): ProjectSummary {
    return { id: this.id, name: this.name, path: this.file?.path, unsaved: this.unsaved }
  }

  view(): ProjectView {
    return {
      ...this.summary(),
      undo: this.upcoming('undo')?.label,
      redo: this.upcoming('redo')?.label,
      entries: this.entries.map(({ id, experiment, result }) => ({
        id,
        experiment,
        revision: this.revisions.get(id) ?? 0,
        result: result && {
          experiment: result.experiment,
          state: result.state,
          shard: result.shard,
          version: versionOf(result),
        },
      })),
    }
  }

  private bump(id: string): void {
    this.revisions.set(id, (this.revisions.get(id) ?? 0) + 1)
  }

  private perform(step: Step, recorded = true): void {
    const [entries, inverse] = apply(this.entries, step)
    this.entries = entries
    if (recorded) {
      this.past = trimmed([...this.past, inverse])
      this.future = []
      this.lastEdit.gesture = ''
    }
    this.onChange()
  }
}
