import { listFields, type Field } from '../../engine/experiment/inspect'
import { METHODS, type MethodName } from '../../engine/model/methods'
import { isPhysical, parameterAt, SECTIONS, type SectionName } from '../../engine/model/parameters'
import type { Draft } from './draft'

export interface Section {
  title: string
  fields: Field[]
}

/** These are edited beside the results. */
const ELSEWHERE = ['title', 'notes', 'charts']

/** The form begins with these. The other tables follow in the schema's order. */
const FIRST = ['model', 'initial', 'time', 'methods', 'stochastic', 'sweep', 'cases']

const FIELDS = listFields().filter(({ key }) => !ELSEWHERE.includes(key))
const tableOf = ({ key }: Field) => key.split('.')[0]

/**
 * The fields to show, without the settings that none of the chosen methods reads. A wrong field is never
 * hidden, and an expert one shows once it has been set: `seen` gathers those.
 */
export function sectionsOf(draft: Draft, expert: boolean, seen: Set<string>): Section[] {
  const used = (draft.get('methods') as MethodName[]).flatMap((method) => METHODS[method].uses)
  const shown = FIELDS.filter((field) => {
    if (draft.problemsAt(field.key).length > 0) return true
    const name = parameterAt(field.key)
    if (name && !isPhysical(name) && !used.includes(name)) return false
    if ((draft.get(field.key) ?? field.default) !== field.default) seen.add(field.key)
    return expert || !field.expert || seen.has(field.key)
  })
  return [...new Set([...FIRST, ...FIELDS.map(tableOf)])].flatMap((table) => {
    const fields = shown.filter((field) => tableOf(field) === table)
    return fields.length > 0 ? [{ title: SECTIONS[table as SectionName] ?? fields[0].label, fields }] : []
  })
}

/** Whether the sweep, or every case, sets this field's value. */
export function isOverridden(draft: Draft, { key }: Field): boolean {
  const name = parameterAt(key)
  const cases = draft.get('cases') as Record<string, unknown>[] | undefined
  if (!name || Array.isArray(draft.get(key))) return false
  return (
    draft.get(`sweep.${name}`) !== undefined ||
    (cases?.every((values) => values[name] !== undefined) ?? false)
  )
}
