import { pacer } from '../pace'
import { fromNpy, isStoredArray, readNpy, type Npy, type StoredArray } from './npy'
import type { ZipEntry, ZipReader } from './zip-reader'

/** What project.json has in place of an array. */
export interface Reference {
  $array?: string
  $stack?: string
  row?: number
}

/** A reference, and where it stood. */
interface Use {
  holder: Record<string, unknown>
  key: string
  reference: Reference
  array?: StoredArray
}

export const isBranch = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/** The name of the array that a value refers to, if it is a reference. */
export function referent(value: unknown): string | undefined {
  const name = isBranch(value) && (value.$array ?? value.$stack)
  return typeof name === 'string' ? name : undefined
}

/** A copy, since a view would take the whole stack along whenever it is sent to a thread or a window. */
function rowOf({ shape: [rows, ...shape], data }: Npy, row = NaN): StoredArray | undefined {
  if (!(Number.isInteger(row) && row >= 0 && row < rows)) return undefined
  const length = data.length / rows
  return fromNpy({ shape, data: data.slice(row * length, (row + 1) * length) })
}

/** Puts the arrays of a ZIP where a parsed project.json refers to them. */
export class ArrayReader {
  /** By the name of the entry. */
  private readonly uses = new Map<string, Use[]>()
  private readonly claims = new Map<string, number>()
  private references?: Map<StoredArray | undefined, Reference>

  /** A reference to an array that is missing or of another kind stays. It is an error only where one is needed. */
  async resolve(root: object, zip: ZipReader, entries: Map<string, ZipEntry>): Promise<void> {
    await this.collect(root)
    const pace = pacer()
    // In the order of the file, which reads ahead.
    for (const [name, entry] of entries) {
      const uses = this.uses.get(name)
      const npy = uses && (await readNpy(entry.size, zip.contents(entry)))
      if (!npy) continue
      const made = new Map<number | undefined, StoredArray | undefined>()
      for (const use of uses) {
        const row = use.reference.$array ? undefined : (use.reference.row ?? NaN)
        use.array = made.get(row) ?? (row === undefined ? fromNpy(npy) : rowOf(npy, row))
        made.set(row, use.array)
        if (!use.array) continue
        use.holder[use.key] = use.array
        this.claim(name, 1)
      }
      await pace()
    }
  }

  /** A value as project.json had it. Its arrays no longer count as the project's own. */
  unresolve(value: unknown): unknown {
    if (!isBranch(value)) return value
    if (Array.isArray(value)) return value.map((item) => this.unresolve(item))
    if (!isStoredArray(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.unresolve(item)]))
    }
    this.references ??= new Map([...this.uses.values()].flat().map((use) => [use.array, use.reference]))
    const reference = this.references.get(value)
    this.claim(`${referent(reference)}.npy`, -1)
    return reference
  }

  /** Whether the project has taken an entry as one of its arrays. */
  isClaimed(name: string): boolean {
    return Boolean(this.claims.get(name))
  }

  private claim(name: string, change: number): void {
    this.claims.set(name, (this.claims.get(name) ?? 0) + change)
  }

  private async collect(root: object): Promise<void> {
    const pace = pacer()
    const pending = [root as Record<string, unknown>]
    for (let holder = pending.pop(); holder; holder = pending.pop()) {
      for (const [key, item] of Object.entries(holder)) {
        if (!isBranch(item)) continue
        const name = referent(item)
        if (name !== undefined) {
          const uses = this.uses.get(`${name}.npy`) ?? []
          if (uses.push({ holder, key, reference: item }) === 1) this.uses.set(`${name}.npy`, uses)
        } else if (typeof item.$number === 'string') holder[key] = Number(item.$number)
        else pending.push(item)
      }
      await pace()
    }
  }
}
