import { listFields, type Field } from '../../engine/experiment/inspect'
import { PARAMETERS, SWEEP_KEYS, type SweepKey } from '../../engine/model/parameters'
import type { Draft } from './draft'

export interface Section {
  title: string
  fields: Field[]
}

/** These are edited beside the results. */
const ELSEWHERE = ['title', 'notes', 'charts']

/** In the form's order. A table of the schema that is not named here follows under its own name. */
const TITLES: Record<string, string> = {
  model: 'Model',
  initial: 'Initial state',
  time: 'Time',
  methods: 'Methods',
  stochastic: 'Simulation',
  sweep: 'Sweep',
  cases: 'Cases',
  ode: 'Integrator',
  profile: 'Correlation profile',
  escape: 'Escape',
}

const FIELDS = listFields().filter(({ key }) => !ELSEWHERE.includes(key))
const tableOf = ({ key }: Field) => key.split('.')[0]

/** Each sweepable parameter's field. */
export const PARAMETER_FIELDS = Object.fromEntries(
  SWEEP_KEYS.map((name) => [name, FIELDS.find(({ key }) => key === `${PARAMETERS[name].section}.${name}`)]),
) as Record<SweepKey, Field>

export function nameOf({ symbol, label }: Field): string {
  return symbol ? `${label} ${symbol}` : label
}

/** The fields to show. A wrong one is never hidden, nor an expert one that has been set: `seen` gathers those. */
export function sectionsOf(draft: Draft, expert: boolean, seen: Set<string>): Section[] {
  const simulates = (draft.get('methods') as string[]).includes('stochastic')
  const shown = FIELDS.filter((field) => {
    if (draft.problemsAt(field.key).length > 0) return true
    if (tableOf(field) === 'stochastic' && !simulates) return false
    if ((draft.get(field.key) ?? field.default) !== field.default) seen.add(field.key)
    return expert || !field.expert || seen.has(field.key)
  })
  return [...new Set([...Object.keys(TITLES), ...FIELDS.map(tableOf)])]
    .map((table) => ({
      title: TITLES[table] ?? table,
      fields: shown.filter((field) => tableOf(field) === table),
    }))
    .filter(({ fields }) => fields.length > 0)
}

/** Whether the sweep, or every case, sets this field's value. */
export function isOverridden(draft: Draft, { key }: Field): boolean {
  const name = SWEEP_KEYS.find((one) => PARAMETER_FIELDS[one].key === key)
  const cases = draft.get('cases') as Record<string, unknown>[] | undefined
  if (!name || Array.isArray(draft.get(key))) return false
  return (
    draft.get(`sweep.${name}`) !== undefined ||
    (cases?.every((values) => values[name] !== undefined) ?? false)
  )
}
