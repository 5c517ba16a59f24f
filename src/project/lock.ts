import { existsSync, mkdirSync, readFileSync, rmdirSync, rmSync, unlinkSync, writeFileSync } from 'node:fs'
import fs from 'node:fs/promises'
import { setTimeout } from 'node:timers/promises'
import { InputError } from '../engine/input-error'
import { patiently, realTarget, removeLeftovers } from './atomic'
import { liveness, parseHolder, thisProcess } from './lock-holder'
import { causeOf, codeOf } from './system-error'

export interface Lock {
  /** False once the lock file is gone or another's, as it may be after this process was frozen for long. */
  isHeld(): Promise<boolean>
  release(): Promise<void>
}

export interface LockOptions {
  /** Called before waiting for a sign of life from a holder that cannot be asked. */
  onWait?(message: string): void
  onLost?(): void
  /** How long such a holder may be silent before it counts as dead. */
  silenceSeconds?: number
}

/** A live process holds the lock. */
export class InUse extends InputError {
  constructor(
    path: string,
    readonly holder: string,
  ) {
    super(`${path} is in use by ${holder}. Wait for it to finish, or close it there.`)
  }
}

const HEARTBEAT_MS = 2000
const POLL_MS = 100
/** Far more than the clocks of two machines differ by. */
const LONG_DEAD_MS = 15 * 60_000
/** Far more than it takes to fill in a new lock file, or to remove a dead one. */
const MOMENT_MS = 2000

/** Locks of this process that it could not remove, as when their drive was unplugged for a while. */
const abandoned = new Set<string>()

interface Found {
  text: string
  touched: number
  inode: number
}

/** Opening a lock file makes NFS look at it again. */
async function look(file: string): Promise<Found | undefined> {
  try {
    const handle = await patiently(() => fs.open(file))
    try {
      const [text, { mtimeMs, ino }] = [await handle.readFile('utf8'), await handle.stat()]
      return { text, touched: mtimeMs, inode: ino }
    } finally {
      await handle.close()
    }
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ESTALE') return undefined
    throw error
  }
}

function create(file: string, text: string): boolean {
  try {
    writeFileSync(file, text, { flag: 'wx' })
    return true
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false
    if ((error as NodeJS.ErrnoException).syscall === 'write') rmSync(file, { force: true })
    throw error
  }
}

/** Two processes may find one dead lock. The guard keeps the slower from removing the quicker's new lock. */
async function removeDead(file: string, text: string): Promise<void> {
  const guard = `${file}.break`
  for (let waited = 0; ; waited += POLL_MS) {
    try {
      mkdirSync(guard)
      break
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error
      if (waited >= MOMENT_MS) await fs.rm(guard, { recursive: true, force: true })
      await setTimeout(POLL_MS)
    }
  }
  try {
    await patiently(() => readFileSync(file, 'utf8') === text && unlinkSync(file))
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
  } finally {
    rmdirSync(guard)
  }
  // On Windows a deleted file may stay until its last reader closes it, so those who wait must not read without pause.
  if (existsSync(file)) await setTimeout(POLL_MS)
}

/** The text of the lock if its holder is dead, or nothing if the lock has gone or changed. Throws if it lives. */
async function deadLock(path: string, file: string, options: LockOptions): Promise<string | undefined> {
  const found = await look(file)
  if (!found || abandoned.has(found.text)) return found?.text
  const holder = parseHolder(found.text)
  const who = holder ? `process ${holder.pid} on ${holder.host}` : 'another process'
  const inUse = new InUse(path, who)
  let life = holder ? liveness(holder, thisProcess(), found.touched) : 'unknown'
  if (holder?.file && holder.file !== file) {
    // The folder was copied or moved, or the holder reaches it by another path.
    const original = await look(holder.file).catch(() => undefined)
    if (original?.text === found.text && original.inode !== found.inode) life = 'dead'
    else if (original?.text !== found.text && life === 'alive') life = 'unknown'
  }
  if (life === 'alive') throw inUse
  if (life === 'unknown' && Date.now() - found.touched < LONG_DEAD_MS) {
    const patience = holder ? 1000 * (options.silenceSeconds ?? 20) : MOMENT_MS
    if (holder)
      options.onWait?.(`${path} was locked by ${who}. Waiting up to ${patience / 1000} s for a sign of life.`)
    for (let waited = 0; waited < patience; waited += POLL_MS) {
      await setTimeout(POLL_MS)
      const now = await look(file)
      if (now?.text !== found.text) return undefined
      if (now.touched !== found.touched) throw inUse
    }
  }
  return found.text
}

/** Throws `InUse` if a live process holds the file's lock. Nothing is written. */
export async function refuseIfLocked(path: string, options: LockOptions = {}): Promise<void> {
  const file = `${await realTarget(path)}.lock`
  const isLocked = async () => (await fs.stat(file).catch(() => undefined))?.isFile()
  while (await isLocked()) if ((await deadLock(path, file, options)) !== undefined) return
}

/** Takes the right to write a project, as the file PATH.lock. Reading needs no lock. */
export async function lockProject(path: string, options: LockOptions = {}): Promise<Lock> {
  let file: string
  let text: string
  try {
    const target = await realTarget(path)
    file = `${target}.lock`
    text = `${JSON.stringify({ ...thisProcess(), file })}\n`
    while (!(await patiently(() => create(file, text)))) {
      const dead = await deadLock(path, file, options)
      if (dead !== undefined) await removeDead(file, dead)
      // A name that cannot be created, yet is not there, is a dangling link.
      else if (await fs.readlink(file).catch(() => undefined)) await fs.unlink(file)
    }
    await removeLeftovers(target)
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}. Choose another place.`)
  }

  const isHeld = async () => (await look(file))?.text === text
  let released = false
  const heartbeat = setInterval(async () => {
    // A disk that fails to answer once is no reason to stop a run.
    if (await isHeld().catch(() => true))
      return fs.utimes(file, new Date(), new Date()).catch(() => undefined)
    clearInterval(heartbeat)
    abandoned.add(text)
    if (!released) options.onLost?.()
  }, HEARTBEAT_MS).unref()

  return {
    isHeld,
    async release() {
      clearInterval(heartbeat)
      if (released) return
      released = true
      if (await isHeld().catch(() => false)) await patiently(() => fs.unlink(file)).catch(() => undefined)
      else abandoned.add(text)
    },
  }
}
