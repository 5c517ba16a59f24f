import { formsAt, keysAt } from '../../engine/experiment/inspect'
import { InputError } from '../../engine/input-error'
import { FILE_LIMITS } from '../limits'
import { TOO_DEEP } from './syntax'

export type Path = (string | number)[]

const isTable = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)

/** MATLAB and R write a list of one as its entry alone, and so do people. */
function isLoneEntry(value: unknown, path: Path): boolean {
  if (Array.isArray(value) || value === null || typeof path.at(-1) === 'number') return false
  const forms = formsAt(path)
  return forms.includes('list') && !forms.includes(isTable(value) ? 'table' : 'value')
}

/** Parsed text as the schema expects it at `path`: keys in their own letter case, and lists where lists belong. */
export function normalise(value: unknown, path: Path): unknown {
  if (isLoneEntry(value, path)) return normalise([value], path)
  // A whole number past 2⁵³ is out of every range, and the schema will say so.
  if (typeof value === 'bigint') return Number(value)
  if (!isTable(value) && !Array.isArray(value)) return value
  if (path.length >= FILE_LIMITS.nesting) throw new InputError(TOO_DEEP)
  if (Array.isArray(value)) return value.map((item, index) => normalise(item, [...path, index]))
  const known = keysAt(path)
  const written = new Map<string, string>()
  const fields = Object.entries(value).map(([given, item]) => {
    const name = known.find((key) => key.toLowerCase() === given.trim().toLowerCase()) ?? given
    if (written.has(name)) {
      const key = [...path.filter((part) => typeof part === 'string'), name].join('.')
      const message = `${key} is given twice, as ${written.get(name)} and as ${given}. Keep one.`
      throw new InputError([{ key, message }])
    }
    written.set(name, given)
    return [name, normalise(item, [...path, name])]
  })
  return Object.fromEntries(fields)
}
