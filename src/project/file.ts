import { open, stat, type FileHandle } from 'node:fs/promises'
import { InputError } from '../engine/input-error'
import type { Project } from '../engine/result'
import { compareVersions, VERSION } from '../engine/version'
import { ArrayReader } from './archive/array-reader'
import { ArrayWriter } from './archive/array-writer'
import { byProjectName } from './archive/entry-names'
import { encodeIndex, INDEX, parseIndex } from './archive/index-json'
import { Damage } from './archive/zip-format'
import { ZipReader } from './archive/zip-reader'
import { writeZip, type Member } from './archive/zip-writer'
import { writeAtomically, type LastCheck } from './atomic'
import { ownersOf, withExtraKeys, withExtraMembers, type Extras, type Path } from './extras'
import { FILE_LIMITS, limitBytes } from './limits'
import { fromVersion1 } from './migrations/from-version-1'
import { causeOf, codeOf } from './system-error'
import { validProject } from './validate'

const FORMAT = 'glauber-project'
/** A larger project.json is deflated, since it mostly repeats itself. */
const PLAIN_INDEX_BYTES = 2 ** 18

/** The first turns a project of version 1 into one of version 2, and so on. Adding one raises the version. */
const MIGRATIONS: ((project: object) => object)[] = [fromVersion1]
const FORMAT_VERSION = MIGRATIONS.length + 1

async function writeProject(file: FileHandle, project: Project, withCopies: boolean): Promise<void> {
  const valid = await validProject(project)
  const extras = project.extras as Extras | undefined
  const index = { format: FORMAT, version: FORMAT_VERSION, program: VERSION, ...valid }
  const arrays = new ArrayWriter(valid, withCopies)
  const json = await encodeIndex(extras ? withExtraKeys(index, extras) : index, arrays)
  const bytes = json.reduce((sum, part) => sum + part.length, 0)
  limitBytes(INDEX, bytes, FILE_LIMITS.indexBytes)
  function* own(): Generator<Member> {
    yield { name: INDEX, parts: json, deflate: bytes > PLAIN_INDEX_BYTES }
    yield* arrays.members()
  }
  await writeZip(file, extras ? withExtraMembers(own(), valid, extras) : own())
}

/**
 * Replaces the file atomically, and takes no lock. The arrays are not copied first, so they must not change
 * until this resolves. A project that `openProject` would refuse is not saved. A file that only this program
 * reads needs no copies of a large sweep's arrays under its points.
 */
export async function saveProject(
  path: string,
  project: Project,
  check?: LastCheck,
  withCopies = true,
): Promise<void> {
  try {
    await writeAtomically(path, (file) => writeProject(file, project, withCopies), check)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    // Without them it may be within the limits.
    if (withCopies) return saveProject(path, project, check, false)
    throw new InputError(`Cannot save ${path}. ${error.message} Move some experiments to another project.`)
  }
}

function newer(program: unknown): InputError {
  const which = typeof program === 'string' && /^[\w.+-]{1,40}$/.test(program) ? ` (${program})` : ''
  return new InputError(
    `It was saved by a newer version of Glauber Lab${which}; this is ${VERSION}. Update Glauber Lab to open it.`,
  )
}

/** Whether a key at this place is a setting of an experiment, on which its numbers may depend. */
function isSetting(path: Path): boolean {
  return path.includes('experiment') && !path.includes('charts')
}

async function readProject(zip: ZipReader): Promise<Project> {
  const entries = byProjectName(await zip.entries())
  const indexEntry = entries.get(INDEX)
  if (!indexEntry) throw new Damage(`it has no ${INDEX}`)
  entries.delete(INDEX)
  limitBytes(INDEX, indexEntry.size, FILE_LIMITS.indexBytes)
  const { format, version, program, ...index } = Object(await parseIndex(zip.contents(indexEntry)))
  if (format !== FORMAT || typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new Damage(`${INDEX} does not state a Glauber Lab format and version`)
  }
  if (version > FORMAT_VERSION) throw newer(program)
  const later = typeof program === 'string' && compareVersions(program, VERSION) > 0

  const arrays = new ArrayReader()
  await arrays.resolve(index, zip, entries)
  const keys: Extras['keys'] = []
  let project: Project
  try {
    const migrated = MIGRATIONS.slice(version - 1).reduce<object>((old, migrate) => migrate(old), index)
    project = await validProject(migrated, (path, key, value) => {
      // To pass over a later release's force, say, would be to go on with the wrong physics.
      if (later && isSetting(path)) throw newer(program)
      keys.push({ path, key, value: arrays.unresolve(value) })
    })
  } catch (error) {
    // Its checksums hold, so what a later release wrote is a method or a value that this one does not know.
    throw error instanceof Damage && later ? newer(program) : error
  }
  arrays.checked = true
  const members: Member[] = []
  for (const [name, entry] of entries) if (!arrays.isClaimed(name)) members.push(await zip.copy(entry, name))
  const extras: Extras = { owners: ownersOf(project), keys, members }
  return keys.length + members.length > 0 ? { ...project, extras } : project
}

/** Reads and checks a whole project. The file is never changed. */
export async function openProject(path: string): Promise<Project> {
  try {
    // Opening a pipe would wait for ever.
    const kind = await stat(path)
    if (!kind.isFile())
      throw new InputError(kind.isDirectory() ? 'It is a folder.' : 'It is not a plain file.')
    const file = await open(path)
    try {
      const { size } = await file.stat()
      limitBytes('Its size', size, FILE_LIMITS.projectBytes)
      if (size === 0) throw new Damage('it is empty')
      const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0)
      if (buffer.toString() !== 'PK') {
        if (/\.(toml|json)$/i.test(path))
          throw new InputError('It is an experiment, and not a project. Run it first.')
        throw new Damage('it does not start as a project does, and may not be one')
      }
      return await readProject(new ZipReader(file, size))
    } finally {
      await file.close()
    }
  } catch (error) {
    if (error instanceof Damage) {
      throw new InputError(
        `${path} is damaged: ${error.message}. It was left untouched; use a backup or another copy.`,
      )
    }
    if (error instanceof InputError) throw new InputError(`Cannot open ${path}. ${error.message}`)
    throw codeOf(error) ? new InputError(`Cannot open ${path}: ${causeOf(error)}.`) : error
  }
}
