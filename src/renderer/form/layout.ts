import { listFields, type Field } from '../../engine/experiment/inspect'
import type { Problem } from '../../engine/input-error'
import { METHODS, type MethodName } from '../../engine/model/methods'
import {
  isPhysical,
  parameterAt,
  PARAMETERS,
  SCHEDULE_KEYS,
  SECTIONS,
  type SectionName,
} from '../../engine/model/parameters'
import { casesOf, type Case } from './cases'
import type { Draft } from './draft'

export interface Section {
  title: string
  fields: Field[]
  /** Whether its heading folds away the fields that are not in use. */
  folds: boolean
}

/** These are edited beside the results, or only recorded. */
const ELSEWHERE = ['title', 'notes', 'charts', 'schedules', 'planned']

const FOLD = 'Force, drive, equilibrium start'

/** The form begins with these. The other tables follow in the schema's order. */
const FIRST = ['model', FOLD, 'initial', 'time', 'methods', 'stochastic', 'sweep', 'cases']

const FIELDS = listFields().filter(({ key }) => !ELSEWHERE.includes(key))

function sectionOf({ key }: Field): string {
  const name = parameterAt(key)
  return name && PARAMETERS[name].folded ? FOLD : key.split('.')[0]
}

/** Whether a field has a value of its own, or gets one from the sweep or a case. */
function isInUse(draft: Draft, { key, default: usual }: Pick<Field, 'key' | 'default'>): boolean {
  const name = parameterAt(key)
  const neutral = usual ?? (name && PARAMETERS[name].implied)
  return (draft.get(key) ?? neutral) !== neutral || draft.isVaried(key)
}

export function usesFolded(draft: Draft): boolean {
  return FIELDS.some((field) => sectionOf(field) === FOLD && isInUse(draft, field))
}

function hasSchedule(draft: Draft): boolean {
  return SCHEDULE_KEYS.some((name) =>
    [draft.get(PARAMETERS[name].key), ...casesOf(draft).map((values) => values[name])].some(Array.isArray),
  )
}

/** A field with the label and help that fit the other settings. */
function inContext(draft: Draft, field: Field): Field {
  const name = parameterAt(field.key)
  const adding = (more: string) => ({ ...field, help: `${field.help} ${more}` })
  if (draft.followsEnd(field.key)) return adding('Follows End if a chart needs that, until you set it.')
  if (name === 'drive_frequency' && !isInUse(draft, PARAMETERS.drive_amplitude)) {
    return adding('It does nothing while A is 0.')
  }
  const [clamped, equilibrium] = [PARAMETERS.clamped, PARAMETERS.equilibrium].map(({ key }) => draft.get(key))
  if (equilibrium && name === 'r')
    return { ...field, help: 'The spins start in equilibrium, at r = tanh(x/θ).' }
  if (clamped && name === 'x0')
    return {
      ...field,
      help: 'Where the oscillator is held: the chain’s coupling. At 0 the spins are uncoupled.',
    }
  if (clamped || !equilibrium || (name !== 'x0' && name !== 'v0')) return field
  return { ...field, label: 'Kick', help: `Added to the ${field.label.toLowerCase()} in equilibrium.` }
}

/**
 * The fields to show, without the settings that none of the chosen methods reads. A wrong field is never
 * hidden, and an expert or folded one shows once it has been set: `seen` gathers those.
 */
export function sectionsOf(
  draft: Draft,
  { expert, unfolded }: { expert: boolean; unfolded: boolean },
  seen: Set<string>,
): Section[] {
  const used = (draft.get('methods') as MethodName[]).flatMap((method) => METHODS[method].uses)
  const shown = FIELDS.filter((field) => {
    if (draft.problemsAt(field.key).length > 0) return true
    const name = parameterAt(field.key)
    if (name && !isPhysical(name) && !used.includes(name)) return false
    if (isInUse(draft, field)) seen.add(field.key)
    if (seen.has(field.key)) return true
    if (sectionOf(field) === FOLD) return unfolded
    return expert || !field.expert || (name === 'stretch' && hasSchedule(draft))
  })
  return [...new Set([...FIRST, ...FIELDS.map(sectionOf)])].flatMap((section) => {
    const fields = shown
      .filter((field) => sectionOf(field) === section)
      .map((field) => inContext(draft, field))
    const folds = section === FOLD
    if (!folds && fields.length === 0) return []
    // A theory may need the size of the ring when nothing is simulated.
    const isRing = fields.length === 1 && fields[0].key === PARAMETERS.spins.key
    const title = folds ? FOLD : isRing ? 'Ring' : (SECTIONS[section as SectionName] ?? fields[0].label)
    return [{ title, fields, folds }]
  })
}

/** What sets this field's value in its place, if anything does. */
export function setBy(draft: Draft, { key }: Field): string | undefined {
  const name = parameterAt(key)
  if (!name || Array.isArray(draft.get(key))) return undefined
  if (draft.get(`sweep.${name}`) !== undefined) return 'the sweep'
  const gives = (values: Case) => values[name as keyof Case] !== undefined
  if (casesOf(draft).length > 0 && casesOf(draft).every(gives)) return 'the cases'
  return name === 'r' && draft.get(PARAMETERS.equilibrium.key) ? 'the equilibrium start' : undefined
}

/** A clash between two settings stands beside both, since either may be the one that was just changed. */
export function problemsBeside(draft: Draft, { key }: Field): Problem[] {
  return [...draft.problemsAt(key), ...draft.problems.filter(({ against }) => against === key)]
}
