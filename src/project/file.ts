import { open, stat, type FileHandle } from 'node:fs/promises'
import { InputError } from '../engine/input-error'
import type { Project } from '../engine/result'
import { VERSION } from '../engine/version'
import { encodeIndex, parseIndex, resolveReferences, type Encoded } from './archive/index-json'
import { npyParts, readNpy, type StoredArray } from './archive/npy'
import { Damage } from './archive/zip-format'
import { ZipReader } from './archive/zip-reader'
import { writeZip, type Member } from './archive/zip-writer'
import { writeAtomically, type LastCheck } from './atomic'
import { FILE_LIMITS, limitBytes } from './limits'
import { fromVersion1 } from './migrations/from-version-1'
import { causeOf, codeOf } from './system-error'
import { validProject } from './validate'

const FORMAT = 'glauber-project'
const INDEX = 'project.json'

/** The first turns a project of version 1 into one of version 2, and so on. Adding one raises the version. */
const MIGRATIONS: ((project: object) => object)[] = [fromVersion1]
const FORMAT_VERSION = MIGRATIONS.length + 1

function* members({ json, arrays }: Encoded): Generator<Member> {
  yield { name: INDEX, parts: json }
  for (const [name, array] of arrays) yield { name: `${name}.npy`, parts: npyParts(array) }
}

/**
 * Replaces the file atomically, and takes no lock. The arrays are not copied first, so they must not change
 * until this resolves. A project that `openProject` would refuse is not saved.
 */
export async function saveProject(path: string, project: Project, check?: LastCheck): Promise<void> {
  try {
    const write = async (file: FileHandle) => {
      const valid = await validProject(project)
      const encoded = await encodeIndex({
        format: FORMAT,
        version: FORMAT_VERSION,
        program: VERSION,
        ...valid,
      })
      const bytes = encoded.json.reduce((sum, part) => sum + part.length, 0)
      limitBytes(INDEX, bytes, FILE_LIMITS.indexBytes)
      await writeZip(file, members(encoded))
    }
    await writeAtomically(path, write, check)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(`Cannot save ${path}. ${error.message} Move some experiments to another project.`)
  }
}

function newer(program: unknown): InputError {
  const which = typeof program === 'string' && /^[\w.+-]{1,40}$/.test(program) ? ` (${program})` : ''
  return new InputError(
    `It was saved by a newer version of Glauber Lab${which}; this is ${VERSION}. Update Glauber Lab to open it.`,
  )
}

async function readProject(zip: ZipReader): Promise<Project> {
  const entries = await zip.entries()
  const indexEntry = entries.find(({ name }) => name === INDEX)
  if (!indexEntry) throw new Damage(`it has no ${INDEX}`)
  limitBytes(INDEX, indexEntry.size, FILE_LIMITS.indexBytes)
  const index = Object(await parseIndex(zip.contents(indexEntry))) as Record<string, unknown>
  const { format, version, program } = index
  if (format !== FORMAT || typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new Damage(`${INDEX} does not state a Glauber Lab format and version`)
  }
  if (version > FORMAT_VERSION) throw newer(program)

  const arrays = new Map<string, StoredArray>()
  for (const entry of entries.filter(({ name }) => name.endsWith('.npy'))) {
    arrays.set(
      entry.name.slice(0, -'.npy'.length),
      await readNpy(entry.name, entry.size, zip.contents(entry)),
    )
  }
  await resolveReferences(index, arrays)
  try {
    return await validProject(MIGRATIONS.slice(version - 1).reduce<object>((old, step) => step(old), index))
  } catch (error) {
    // Its checksums hold, so what a later release wrote is a method or a key that this one does not know.
    const later = typeof program === 'string' && program.localeCompare(VERSION, 'en', { numeric: true }) > 0
    throw error instanceof Damage && later ? newer(program) : error
  }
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
