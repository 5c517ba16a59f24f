import type { Experiment } from '../engine/experiment/schema'
import type { Entry, Result } from '../engine/result'

/** Each change touches one entry, so undoing an edit never takes back a result that has arrived since. */
export type Change =
  | { kind: 'experiment'; id: string; experiment: Experiment }
  | { kind: 'result'; id: string; result: Result | undefined }
  | { kind: 'insert'; id: string; index: number; entry: Entry }
  | { kind: 'remove'; id: string }

export interface Step {
  /** Completes "Undo …". */
  label: string
  changes: Change[]
}

const MOST_STEPS = 200
/** Results are large, and only the history keeps the replaced ones in memory. */
const MOST_RESULTS = 5

function applyOne(entries: Entry[], change: Change): [Entry[], inverse: Change] {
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

/** The changed entries, and the step that changes them back. */
export function apply(entries: Entry[], step: Step): [Entry[], inverse: Step] {
  const changes: Change[] = []
  for (const change of step.changes) {
    const [next, inverse] = applyOne(entries, change)
    entries = next
    changes.unshift(inverse)
  }
  return [entries, { label: step.label, changes }]
}

function holdsResult({ changes }: Step): boolean {
  return changes.some((one) =>
    one.kind === 'result' ? one.result : one.kind === 'insert' && one.entry.result,
  )
}

/** The newest steps that are worth their memory. */
export function trimmed(steps: Step[]): Step[] {
  const oldest = steps.filter(holdsResult).at(-MOST_RESULTS - 1)
  return steps.slice(oldest ? steps.indexOf(oldest) + 1 : 0).slice(-MOST_STEPS)
}
