import { randomUUID } from 'node:crypto'
import { fingerprint } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import type { Entry, Result } from '../engine/result'

/** Each change touches one entry, so undoing an edit never takes back a result that has arrived since. */
type Change =
  | { kind: 'experiment'; id: string; experiment: Experiment }
  | { kind: 'result'; id: string; result: Result | undefined }
  | { kind: 'insert'; id: string; index: number; entry: Entry }
  | { kind: 'remove'; id: string }

interface Edit {
  /** Completes "Undo …". */
  label: string
  changes: Change[]
}

const MOST_EDITS = 200
/** Results are large, and only the history keeps the replaced ones in memory. */
const MOST_RESULTS = 5
/** Like edits that follow each other this closely are undone together. */
const GESTURE_MS = 700

function apply(entries: Entry[], change: Change): [Entry[], inverse: Change] {
  const { id } = change
  if (change.kind === 'insert') {
    const inserted = [...entries.slice(0, change.index), change.entry, ...entries.slice(change.index)]
    return [inserted, { kind: 'remove', id }]
  }
  const index = entries.findIndex((one) => one.id === id)
  const entry = entries[index]
  const replace = (part: Partial<Entry>) => entries.map((one) => (one === entry ? { ...one, ...part } : one))
  switch (change.kind) {
    case 'remove':
      return [entries.filter((one) => one !== entry), { kind: 'insert', id, index, entry }]
    case 'experiment':
      return [replace({ experiment: change.experiment }), { ...change, experiment: entry.experiment }]
    case 'result':
      return [replace({ result: change.result }), { ...change, result: entry.result }]
  }
}

function holdsResult({ changes }: Edit): boolean {
  return changes.some((one) =>
    one.kind === 'result' ? one.result : one.kind === 'insert' && one.entry.result,
  )
}

/** The newest edits that are worth their memory. */
function trimmed(edits: Edit[]): Edit[] {
  const oldest = edits.filter(holdsResult).at(-MOST_RESULTS - 1)
  return edits.slice(oldest ? edits.indexOf(oldest) + 1 : 0).slice(-MOST_EDITS)
}

function labelOf(before: Experiment, after: Experiment): string {
  if (fingerprint(before) !== fingerprint(after)) return 'Change Parameters'
  if (before.title !== after.title) return 'Rename'
  return before.notes === after.notes ? 'Change Charts' : 'Edit Notes'
}

const insertions = (entries: Entry[], start: number) =>
  entries.map((entry, i): Change => ({ kind: 'insert', id: entry.id, index: start + i, entry }))

/** Edits a project's entries so that each edit can be undone. */
export class History {
  private past: Edit[] = []
  private future: Edit[] = []
  private last = { gesture: '', at: 0 }

  constructor(private readonly project: { entries: Entry[]; changed(): void }) {}

  add(experiments: Experiment[], after?: string): string[] {
    const { entries } = this.project
    const added = experiments.map((experiment) => ({ id: randomUUID(), experiment }))
    const start = entries.findIndex(({ id }) => id === after) + 1 || entries.length
    this.perform('Add Experiment', insertions(added, start))
    return added.map(({ id }) => id)
  }

  edit({ id, experiment: before }: Entry, experiment: Experiment, label = labelOf(before, experiment)): void {
    const gesture = fingerprint(before) === fingerprint(experiment) ? `${label} ${id}` : ''
    const continued = gesture && gesture === this.last.gesture && Date.now() - this.last.at < GESTURE_MS
    this.perform(label, [{ kind: 'experiment', id, experiment }], !continued)
    this.last = { gesture, at: Date.now() }
  }

  remove({ id }: Entry): void {
    this.perform('Delete Experiment', [{ kind: 'remove', id }])
  }

  replaceResult(id: string, result: Result): void {
    this.perform('Replace Results', [{ kind: 'result', id, result }])
  }

  replaceAll(entries: Entry[]): void {
    const removals = this.project.entries.map(({ id }): Change => ({ kind: 'remove', id }))
    this.perform('Replace Results', [...removals, ...insertions(entries, 0)])
  }

  /** What `travel` would do. */
  upcoming(direction: 'undo' | 'redo'): Edit | undefined {
    return (direction === 'undo' ? this.past : this.future).at(-1)
  }

  travel(direction: 'undo' | 'redo'): Edit | undefined {
    const [from, to] = direction === 'undo' ? [this.past, this.future] : [this.future, this.past]
    const edit = from.pop()
    if (!edit) return undefined
    to.push(this.apply(edit))
    this.last.gesture = ''
    this.project.changed()
    return edit
  }

  private perform(label: string, changes: Change[], recorded = true): void {
    const inverse = this.apply({ label, changes })
    if (recorded) {
      this.past = trimmed([...this.past, inverse])
      this.future = []
      this.last.gesture = ''
    }
    this.project.changed()
  }

  /** Returns the edit that takes this one back. */
  private apply({ label, changes }: Edit): Edit {
    const inverses = changes.map((change) => {
      const [entries, inverse] = apply(this.project.entries, change)
      this.project.entries = entries
      return inverse
    })
    return { label, changes: inverses.reverse() }
  }
}
