import { INDEX } from './index-json'
import type { ZipEntry } from './zip-format'

/** Folders, and what Finder and Explorer add of their own accord. */
const LITTER = /(^|\/)(__MACOSX\/.*|\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini|)$/

/**
 * The entries by the names that a save would give them, in the order of the file. A project that was unzipped
 * and zipped again may have backslashes, a leading ./, or a folder around it. Of two with one name the later
 * counts, as it does for NumPy.
 */
export function byProjectName(entries: ZipEntry[]): Map<string, ZipEntry> {
  const named = entries
    .map((entry) => [entry.name.replaceAll('\\', '/').replace(/^(\.?\/)+/, ''), entry] as const)
    .filter(([name]) => !LITTER.test(name))
  const [folder = ''] = named
    .filter(([name]) => name === INDEX || name.endsWith(`/${INDEX}`))
    .map(([name]) => name.slice(0, -INDEX.length))
    .sort((a, b) => a.length - b.length)
  return new Map(
    named.map(([name, entry]) => [name.startsWith(folder) ? name.slice(folder.length) : name, entry]),
  )
}
