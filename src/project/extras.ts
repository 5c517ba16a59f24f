// What a file holds besides the project: keys and entries that a user or a later version added. They are set
// aside when it is opened, so that no other code meets them, and put back when it is saved.
import { deepCopy } from '../engine/deep-copy'
import type { Project } from '../engine/result'
import { isBranch, referent } from './archive/array-reader'
import type { Member } from './archive/zip-writer'

export type Path = (string | number)[]

export interface Extras {
  /** The experiments as they were numbered in the file, each with the time at which its result was started. */
  owners: { id: string; started?: string }[]
  /** In a path, a series goes by its method, since its place in the list may change. */
  keys: { path: Path; key: string; value: unknown }[]
  members: Member[]
}

type Branch = Record<string | number, unknown>

export function ownersOf({ experiments }: Project): Extras['owners'] {
  return experiments.map(({ id, result }) => ({ id, started: result?.provenance.started }))
}

/** What was added under an experiment moves with it, and what was added under a result ends with that result. */
function relocated(path: Path, { owners }: Extras, now: Extras['owners']): Path | undefined {
  const [top, number, part] = path
  const owner = top === 'experiments' && /^\d+$/.test(String(number)) && owners[Number(number)]
  if (!owner) return path
  const index = now.findIndex(({ id }) => id === owner.id)
  const ofResult = (part === 'result' || part === 'points') && owner.started !== undefined
  if (index < 0 || (ofResult && now[index].started !== owner.started)) return undefined
  return [top, index, ...path.slice(2)]
}

function renaming(extras: Extras, project: Project): (name: string) => string | undefined {
  const now = ownersOf(project)
  return (name) => relocated(name.split('/'), extras, now)?.join('/')
}

function withNewNames(value: unknown, rename: (name: string) => string | undefined): unknown {
  return deepCopy(value, (part) => {
    const name = referent(part)
    return name && { ...part, ['$stack' in part ? '$stack' : '$array']: rename(name) ?? name }
  })
}

/** `index` with the extra keys wherever their parents still exist. It copies what it changes. */
export function withExtraKeys(index: Project, extras: Extras): object {
  const [now, rename] = [ownersOf(index), renaming(extras, index)]
  const root: Branch = { ...index }
  const copies = new Set<unknown>()

  function descend(parent: Branch | undefined, step: string | number): Branch | undefined {
    const byMethod = Array.isArray(parent) && typeof step === 'string'
    const key = byMethod ? parent.findIndex(({ method }) => method === step) : step
    const child = parent?.[key]
    if (!parent || !isBranch(child)) return undefined
    if (!copies.has(child)) copies.add((parent[key] = Array.isArray(child) ? [...child] : { ...child }))
    return parent[key] as Branch
  }

  for (const { path, key, value } of extras.keys) {
    const parent = relocated(path, extras, now)?.reduce(descend, root)
    if (!parent || Object.hasOwn(parent, key)) continue
    // Assigning would not do for a key such as __proto__.
    Object.defineProperty(parent, key, { value: withNewNames(value, rename), enumerable: true })
  }
  return root
}

/** The project's own members, and then the extra ones. One whose name the project has taken moves to added/. */
export function* withExtraMembers(
  own: Iterable<Member>,
  project: Project,
  extras: Extras,
): Generator<Member> {
  const rename = renaming(extras, project)
  const taken = new Set<string>()
  for (const member of own) {
    taken.add(member.name)
    yield member
  }
  for (const member of extras.members) {
    let name = rename(member.name)
    if (name === undefined) continue
    while (taken.has(name)) name = `added/${name}`
    taken.add(name)
    yield { ...member, name }
  }
}
