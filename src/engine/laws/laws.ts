import { constantValue, type Scheduled } from '../experiment/schedule'
import {
  PARAMETER_NAMES,
  PARAMETERS,
  pathOf,
  type ParameterName,
  type ParameterValues,
} from '../model/parameters'

interface Definition {
  label: string
  /** The terms of the model, beyond θ and δ, under which it still holds. Any other turns it off. */
  allows: ParameterName[]
}

const FORCES: ParameterName[] = ['force', 'drive_amplitude']

/** The closed-form laws. docs/model.md has a heading for each, and the window links a label to it wherever it shows one. */
const TABLE = {
  rest: { label: 'Rest position', allows: [...FORCES, 'clamped'] },
  'critical-rest': { label: 'Square-root law', allows: [] },
  'critical-relaxation': { label: 'Critical relaxation', allows: [] },
  'critical-decay': { label: 'Near-critical decay', allows: [] },
  'zero-temperature': { label: 'Zero-temperature solution', allows: ['clamped'] },
  'zero-temperature-tail': { label: 'Coarsening tail', allows: ['clamped'] },
  'well-decay': { label: 'Damping in a well', allows: [] },
  'cold-decay': { label: 'Low-temperature decay', allows: [] },
  'random-decay': { label: 'Random-spin decay', allows: [] },
  'linear-decay': { label: 'Linear decay', allows: [] },
  collapse: { label: 'Collapse time', allows: [] },
  'clamped-chain': { label: 'Glauber chain', allows: ['clamped'] },
  susceptibility: { label: 'Linear response', allows: FORCES },
  'cooling-delay': { label: 'Delay of ordering', allows: [] },
  instability: { label: 'Instability of x = 0', allows: [] },
  'exact-ring': { label: 'Exact ring', allows: FORCES },
  'eyring-kramers': { label: 'Eyring–Kramers law', allows: ['force'] },
} satisfies Record<string, Definition>

export type LawName = keyof typeof TABLE

export const LAWS: Record<LawName, Definition> = TABLE

export const LAW_NAMES = Object.keys(TABLE) as LawName[]

const OPTIONAL_TERMS = PARAMETER_NAMES.filter(
  (name) => pathOf(name)[0] === 'model' && !PARAMETERS[name].missing && !PARAMETERS[name].modifies,
)

/** What a point adds to the paper's model. */
export function termsOf(point: ParameterValues): ParameterName[] {
  return OPTIONAL_TERMS.filter((name) => {
    const { schedule, implied, default: usual } = PARAMETERS[name]
    return (schedule ? constantValue(point[name] as Scheduled) : point[name]) !== (implied ?? usual)
  })
}

/** Whether a law is about this point's model at all. It may still be outside its range there. */
export function lawAllows(law: LawName, point: ParameterValues): boolean {
  return termsOf(point).every((term) => LAWS[law].allows.includes(term))
}
