import { randomBytes } from 'node:crypto'
import { constants, realpathSync, type Stats } from 'node:fs'
import fs, { type FileHandle } from 'node:fs/promises'
import { dirname, basename, join, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError } from '../engine/input-error'
import { namesIn } from './if-there'
import { causeOf, codeOf } from './system-error'

type Write = (file: FileHandle) => Promise<void>
type Contents = string | Uint8Array | Iterable<string | Uint8Array> | Write

/** Sees the finished temporary file just before it takes the old one's place, and may throw to prevent that. */
export type LastCheck = (temporary: string) => Promise<void>

const ignore = () => undefined
/** The last write asked of each path, so that writes land in the order of asking. */
const queues = new Map<string, Promise<void>>()

/** Some drives on Windows cannot tell a file's real path. Node's slower way, link by link, works on all. */
async function realPath(path: string): Promise<string> {
  try {
    return await fs.realpath(path)
  } catch (error) {
    if (codeOf(error) === 'UNKNOWN' || codeOf(error) === 'EISDIR') return realpathSync(path)
    throw error
  }
}

/** The file that a path stands for, through symbolic links, whether or not it exists yet. */
export async function realTarget(path: string): Promise<string> {
  try {
    return await realPath(path)
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
  }
  const folder = await realPath(dirname(path))
  const link = await fs.readlink(path).catch(ignore)
  return link === undefined ? join(folder, basename(path)) : realTarget(resolve(folder, link))
}

/** A rename would replace a read-only file, or a device, without asking. */
async function replaceable(target: string): Promise<Stats | undefined> {
  const old = await fs.stat(target).catch(ignore)
  if (old && !old.isFile()) throw new Error(old.isDirectory() ? 'it is a folder' : 'it is not a plain file')
  if (old) await fs.access(target, constants.W_OK)
  return old
}

const TEMPORARY = /^\.(.*)\.[0-9a-f]{12}\.tmp$/s

function temporaryName(target: string): string {
  const room = Buffer.byteLength(basename(target)) <= 230
  return join(dirname(target), `.${room ? basename(target) : 'long'}.${randomBytes(6).toString('hex')}.tmp`)
}

/** Removes what killed saves of a file left beside it. Only the holder of its lock may do so. */
export async function removeLeftovers(target: string): Promise<void> {
  for (const name of await namesIn(dirname(target))) {
    if (TEMPORARY.exec(name)?.[1] === basename(target))
      await fs.unlink(join(dirname(target), name)).catch(ignore)
  }
}

/** How Windows refuses a file that another program has open, or that is deleted but not yet closed. */
const isOpenElsewhere = (error: unknown) =>
  process.platform === 'win32' && ['EPERM', 'EBUSY'].includes(codeOf(error) ?? '')

const TRIES = 20
const PAUSE_MS = 100

/** Tries again for two seconds, since on Windows a reader or a virus scanner may hold any file for a moment. */
export async function patiently<Value>(action: () => Value | Promise<Value>): Promise<Value> {
  for (let tries = 1; ; tries++) {
    try {
      return await action()
    } catch (error) {
      if (tries === TRIES || !isOpenElsewhere(error)) throw error
    }
    await setTimeout(PAUSE_MS)
  }
}

/** The same for a worker thread that cannot await. It blocks the thread meanwhile. */
export function patientlySync<Value>(action: () => Value): Value {
  for (let tries = 1; ; tries++) {
    try {
      return action()
    } catch (error) {
      if (tries === TRIES || !isOpenElsewhere(error)) throw error
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS)
  }
}

async function rename(from: string, to: string): Promise<void> {
  try {
    await patiently(() => fs.rename(from, to))
  } catch (error) {
    throw isOpenElsewhere(error) ? new Error('another program has it open', { cause: error }) : error
  }
}

async function replace(path: string, write: Write, check?: LastCheck): Promise<void> {
  const target = await realTarget(path)
  const old = await replaceable(target)
  const temporary = temporaryName(target)
  const file = await fs.open(temporary, 'wx', old ? 0o600 : 0o666)
  try {
    try {
      if (old) {
        // Only root may give a file away, and some file systems have no owners or modes.
        await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(ignore))
        await file.chmod(old.mode & 0o777).catch(ignore)
      }
      await write(file)
      await file.sync()
    } finally {
      await file.close()
    }
    await check?.(temporary)
    await rename(temporary, target)
  } catch (error) {
    await fs.unlink(temporary).catch(ignore)
    throw error
  }
  // This makes the rename outlast a power cut, where the system lets a folder be synced.
  const folder = await fs.open(dirname(target)).catch(ignore)
  await folder?.sync().catch(ignore)
  await folder?.close()
}

/** Writes under a temporary name, syncs and renames: `path` is at every moment the old file or the new. */
export async function writeAtomically(path: string, contents: Contents, check?: LastCheck): Promise<void> {
  const write: Write = typeof contents === 'function' ? contents : (file) => fs.writeFile(file, contents)
  const key = resolve(path)
  const turn = (queues.get(key) ?? Promise.resolve()).catch(ignore).then(() => replace(path, write, check))
  queues.set(key, turn)
  try {
    await turn
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new Error(`Cannot save ${path}: ${causeOf(error)}. Nothing was overwritten.`, { cause: error })
  } finally {
    if (queues.get(key) === turn) queues.delete(key)
  }
}

/** Finds out, before hours are spent, that `writeAtomically` would be refused. */
export async function checkWritable(path: string): Promise<void> {
  try {
    if (/[\\/]$/.test(path)) throw new Error('it names a folder')
    const target = await realTarget(path)
    await replaceable(target)
    await fs.access(dirname(target), constants.W_OK)
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'its folder does not exist' : causeOf(error)
    throw new InputError(`Cannot write ${path}: ${cause}. Choose another place.`)
  }
}
