import { formatBytes } from '../engine/format'
import { InputError } from '../engine/input-error'

const MiB = 2 ** 20
const GiB = 2 ** 30

/** Sizes past which a file is refused before it is read. Saving holds to the same, so what is saved opens. */
export const FILE_LIMITS = {
  experimentBytes: 16 * MiB,
  /** Of lists and tables, in an experiment or in project.json. */
  nesting: 32,
  /** A project file on disk, and again all that it holds once unpacked. */
  projectBytes: 16 * GiB,
  /** project.json, and again the ZIP's directory. */
  indexBytes: 256 * MiB,
  /** One entry of the ZIP, whose size must fit in 32 bits. */
  entryBytes: 4 * GiB - 2,
  entries: 2_000_000,
} as const

export function limitBytes(what: string, bytes: number, limit: number): void {
  if (bytes > limit) {
    throw new InputError(`${what} is ${formatBytes(bytes)}, but the limit is ${formatBytes(limit)}.`)
  }
}

export function limitEntries(count: number): void {
  if (count > FILE_LIMITS.entries) {
    throw new InputError(`It has ${count} entries, but the limit is ${FILE_LIMITS.entries}.`)
  }
}
