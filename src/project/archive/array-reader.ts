import { deepCopy } from '../../engine/deep-copy'
import { pacer } from '../pace'
import { fromNpy, NpyFiller, readNpy, type StoredArray } from './npy'
import { PackedRows } from './packed-rows'
import type { ZipEntry } from './zip-format'
import type { ZipReader } from './zip-reader'

/** What project.json has in place of an array. If it has both names, the array is a copy of the stack's row. */
export interface Reference {
  $array?: string
  $stack?: string
  row?: number
}

/** Where a reference stood. */
interface Use {
  holder: Record<string, unknown>
  key: string
  row: number
}

/** A stack with more rows than this is of a large sweep. */
const MOST_UNPACKED_ROWS = 1000

export const isBranch = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/** The name of the array that a value refers to, if it is a reference. */
export function referent(value: unknown): string | undefined {
  const name = isBranch(value) && (value.$stack ?? value.$array)
  return typeof name === 'string' ? name : undefined
}

/** Puts the arrays of a ZIP where a parsed project.json refers to them. */
export class ArrayReader {
  /** By the name of the array. */
  private readonly uses = { $array: new Map<string, Use[]>(), $stack: new Map<string, Use[]>() }
  private readonly claims = new Map<string, number>()
  private readonly references = new WeakMap<object, Reference>()
  /** To be set once the project is checked, and its unknown keys are set aside. */
  checked = false

  /**
   * A reference to an array that is missing or of another kind stays. It is an error only where one is needed.
   * The entries that only copy a stack's rows are removed.
   */
  async resolve(root: object, zip: ZipReader, entries: Map<string, ZipEntry>): Promise<void> {
    await this.collect(root, entries)
    const pace = pacer()
    // In the order of the file, which reads ahead.
    for (const [file, entry] of entries) {
      const name = file.endsWith('.npy') ? file.slice(0, -4) : ''
      const [whole, byRow] = [this.uses.$array.get(name), this.uses.$stack.get(name)]
      const filled = whole && (await readNpy(entry.size, zip.contents(entry), (kind) => new NpyFiller(kind)))
      const array = filled && fromNpy(filled)
      if (array) {
        this.references.set(array, { $array: name })
        for (const { holder, key } of whole) holder[key] = array
        this.claim(name, whole.length)
      }
      const rows = byRow && (await readNpy(entry.size, zip.contents(entry), (kind) => new PackedRows(kind)))
      if (rows)
        this.placeRows(
          name,
          rows,
          byRow.filter(({ row }) => rows.has(row)),
        )
      for (const uses of Object.values(this.uses)) uses.delete(name)
      await pace()
    }
  }

  /** A value as project.json had it. Its arrays no longer count as the project's own. */
  unresolve(value: unknown): unknown {
    return deepCopy(value, (part) => {
      const reference = this.references.get(part)
      if (reference) this.claim(referent(reference) as string, -1)
      return reference
    })
  }

  /** Whether the project has taken an entry as one of its arrays. */
  isClaimed(file: string): boolean {
    return Boolean(this.claims.get(file))
  }

  private claim(name: string, change: number): void {
    this.claims.set(`${name}.npy`, (this.claims.get(`${name}.npy`) ?? 0) + change)
  }

  /** In a large sweep a row is unpacked when it is asked for, and only the last one is kept. Results are never altered. */
  private placeRows(name: string, rows: PackedRows, uses: Use[]): void {
    const isLarge = rows.count > MOST_UNPACKED_ROWS
    let last: { row: number; array: StoredArray } | undefined
    const get = (row: number) => {
      // Until the project is checked only shapes matter, for which any row will do.
      if (!last || (last.row !== row && (this.checked || !isLarge))) last = { row, array: rows.unpack(row) }
      if (!this.checked) this.references.set(last.array, { $stack: name, row })
      return last.array
    }
    for (const { holder, key, row } of uses) {
      if (isLarge) Object.defineProperty(holder, key, { get: get.bind(undefined, row) })
      else holder[key] = get(row)
    }
    this.claim(name, uses.length)
  }

  private async collect(root: object, entries: Map<string, ZipEntry>): Promise<void> {
    const pace = pacer()
    const pending = [root as Record<string, unknown>]
    for (let holder = pending.pop(); holder; holder = pending.pop()) {
      for (const [key, item] of Object.entries(holder)) {
        if (!isBranch(item)) continue
        const name = referent(item)
        if (name !== undefined) {
          const { $array, $stack, row = NaN } = item as Reference
          const byName = this.uses[$stack ? '$stack' : '$array']
          const uses = byName.get(name) ?? []
          if (uses.push({ holder, key, row }) === 1) byName.set(name, uses)
          if ($stack && $array) entries.delete(`${$array}.npy`)
        } else if (typeof item.$number === 'string') holder[key] = Number(item.$number)
        else pending.push(item)
      }
      await pace()
    }
  }
}
