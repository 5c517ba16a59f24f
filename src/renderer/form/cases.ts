// Edits of the table of cases. A schedule moves between the model and the cases, and is not dropped on the way.
import { PARAMETERS, type SweepKey } from '../../engine/model/parameters'
import type { Draft } from './draft'
import { isScheduled } from './number-text'
import { presentValue } from './presets'

export type Case = Partial<Record<SweepKey, unknown>>

export const casesOf = (draft: Draft): Case[] => (draft.get('cases') ?? []) as Case[]

export function addColumn(draft: Draft, name: SweepKey): void {
  const { key } = PARAMETERS[name]
  const scheduled = isScheduled(draft.get(key))
  const value = scheduled ? draft.get(key) : presentValue(name, draft.experiment)
  const cases = casesOf(draft).length > 0 ? casesOf(draft) : [{}, {}]
  if (scheduled) draft.set(key, undefined)
  replaceCases(
    draft,
    cases.map((values) => ({ ...values, [name]: value })),
  )
}

export function removeColumn(draft: Draft, name: SweepKey): void {
  const without = (values: Case) => Object.fromEntries(Object.entries(values).filter(([key]) => key !== name))
  replaceCases(draft, casesOf(draft).map(without))
}

/** A parameter that the cases no longer set keeps the first case's schedule, or its value if it needs one. */
export function replaceCases(draft: Draft, next: Case[]): void {
  for (const [name, value] of Object.entries(casesOf(draft)[0] ?? {})) {
    const { key, missing } = PARAMETERS[name as SweepKey]
    const needed = isScheduled(value) || (missing && draft.get(key) === undefined)
    if (needed && !next.some((values) => name in values)) draft.set(key, value)
  }
  draft.choose('cases', next.some((values) => Object.keys(values).length > 0) ? next : undefined)
}
