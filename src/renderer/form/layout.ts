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
import { MEASURES } from '../../engine/model/measures'
import { BY_HAND } from './presets'
import { casesOf, type Case } from './cases'
import type { Draft } from './draft'
import { isScheduled } from './number-text'

export interface Section {
  title: string
  fields: Field[]
  /** Whether its heading folds away the fields that are not in use. */
  folds: boolean
  /** Whether a measure fills these in. They keep their help in a tooltip. */
  chosen: boolean
}

/** These are edited beside the results, or only recorded. */
const ELSEWHERE = ['title', 'notes', 'charts', 'schedules', 'planned']

const FOLD = 'Force, drive, equilibrium start'
const RECORDS = 'Spectrum, switching, escape'
export const FOLDS = [FOLD, RECORDS]
const CHOSEN = 'Chosen for you'

/** The parameters that say what a measure is about. It chooses the rest. */
export const GIVEN_TO_MEASURE = (['theta', 'delta', 'force', 'spins'] as const).map(
  (name): string => PARAMETERS[name].key,
)

/** The form begins with these. The other tables follow in the schema's order. */
const FIRST = [
  'measure',
  'model',
  CHOSEN,
  FOLD,
  'initial',
  'time',
  'methods',
  'stochastic',
  RECORDS,
  'sweep',
  'cases',
]

const FIELDS = listFields().filter(({ key }) => !ELSEWHERE.includes(key))

function sectionOf({ key }: Field): string {
  const name = parameterAt(key)
  const [table] = key.split('.')
  if (['spectrum', 'switching', 'escape'].includes(table)) return RECORDS
  return name && PARAMETERS[name].folded ? FOLD : table
}

/** Under a measure, a value that is typed over a chosen one stays in its place. */
function placeOf(draft: Draft, field: Field, seen: Set<string>): string {
  if (!draft.experiment.measure) return sectionOf(field)
  if (GIVEN_TO_MEASURE.includes(field.key)) return 'model'
  return seen.has(field.key) && parameterAt(field.key) ? CHOSEN : sectionOf(field)
}

/** Whether a field has a value of its own, or gets one from the sweep or a case. */
function isInUse(draft: Draft, { key, default: usual }: Pick<Field, 'key' | 'default'>): boolean {
  const name = parameterAt(key)
  const isPlanned = draft.experiment.measure && name && PARAMETERS[name].planned
  const neutral = isPlanned ? undefined : (usual ?? (name && PARAMETERS[name].implied))
  return (draft.get(key) ?? neutral) !== neutral || draft.isVaried(key)
}

export function foldsInUse(draft: Draft): string[] {
  return FOLDS.filter((fold) => FIELDS.some((field) => sectionOf(field) === fold && isInUse(draft, field)))
}

function hasSchedule(draft: Draft): boolean {
  return SCHEDULE_KEYS.some((name) =>
    [draft.get(PARAMETERS[name].key), ...casesOf(draft).map((values) => values[name])].some(isScheduled),
  )
}

/** A field with the label and help that fit the other settings. */
function inContext(draft: Draft, field: Field): Field {
  const name = parameterAt(field.key)
  const adding = (more: string) => ({ ...field, help: `${field.help} ${more}` })
  const { measure } = draft.experiment
  if (field.key === 'measure') return { ...field, help: (measure ? MEASURES[measure] : BY_HAND).help }
  if (draft.followsEnd(field.key)) return adding('Follows End if a chart needs that, until you set it.')
  if (name === 'drive_frequency' && !measure && !isInUse(draft, PARAMETERS.drive_amplitude)) {
    return adding('It does nothing while A is 0.')
  }
  const [clamped, equilibrium] = [PARAMETERS.clamped, PARAMETERS.equilibrium].map(
    ({ key }) => draft.get(key) ?? draft.chosen(key),
  )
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
  { expert, unfolded }: { expert: boolean; unfolded: ReadonlySet<string> },
  seen: Set<string>,
): Section[] {
  const { measure } = draft.experiment
  const used = (draft.get('methods') as MethodName[]).flatMap((method) => METHODS[method].uses)
  const shown = FIELDS.filter((field) => {
    if (draft.problemsAt(field.key).length > 0) return true
    const name = parameterAt(field.key)
    if (name && !isPhysical(name) && !used.includes(name)) return false
    // A measure fills in its own methods.
    const isOwn = isInUse(draft, field) && !(measure && field.key === 'methods')
    if (isOwn || draft.chosen(field.key)) seen.add(field.key)
    if (seen.has(field.key)) return true
    if (measure && !expert) return [...GIVEN_TO_MEASURE, 'sweep'].includes(field.key)
    if (FOLDS.includes(sectionOf(field)))
      return unfolded.has(sectionOf(field)) || (GIVEN_TO_MEASURE.includes(field.key) && !!measure)
    // A plain Glauber chain is mostly watched as it coarsens, over decades of time.
    if (name === 'first' && draft.get(PARAMETERS.clamped.key)) return true
    return expert || !field.expert || (name === 'stretch' && hasSchedule(draft))
  })
  return [...new Set([...FIRST, ...FIELDS.map(sectionOf)])].flatMap((section) => {
    const fields = shown
      .filter((field) => placeOf(draft, field, seen) === section)
      .map((field) => inContext(draft, field))
    const folds = FOLDS.includes(section) && (expert || !measure)
    if (!folds && fields.length === 0) return []
    // A theory may need the size of the ring when nothing is simulated.
    const isRing = fields.length === 1 && fields[0].key === PARAMETERS.spins.key
    const title = [...FOLDS, CHOSEN].includes(section)
      ? section
      : isRing
        ? 'Ring'
        : (SECTIONS[section as SectionName] ?? fields[0].label)
    return [{ title, fields, folds, chosen: section === CHOSEN }]
  })
}

/** What sets this field's value in its place, if anything does. */
export function setBy(draft: Draft, { key }: Field): string | undefined {
  const name = parameterAt(key)
  if (!name || isScheduled(draft.get(key))) return undefined
  if (draft.get(`sweep.${name}`) !== undefined) return 'the sweep'
  const gives = (values: Case) => values[name as keyof Case] !== undefined
  if (casesOf(draft).length > 0 && casesOf(draft).every(gives)) return 'the cases'
  return name === 'r' && draft.get(PARAMETERS.equilibrium.key) ? 'the equilibrium start' : undefined
}

/** A clash between two settings stands beside both, since either may be the one that was just changed. */
export function problemsBeside(draft: Draft, { key }: Field): Problem[] {
  return [...draft.problemsAt(key), ...draft.problems.filter(({ against }) => against === key)]
}
