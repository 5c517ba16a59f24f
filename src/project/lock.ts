import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import fs from 'node:fs/promises'
import { setTimeout } from 'node:timers/promises'
import { InputError } from '../engine/input-error'
import { realTarget, removeLeftovers } from './atomic'
import { liveness, parseHolder, thisProcess, type Holder } from './lock-holder'
import { causeOf, codeOf } from './system-error'

export interface Lock {
  /** False once another process has taken over, as it may after this one was frozen for long. */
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

const HEARTBEAT_MS = 2000
const POLL_MS = 100
/** Far more than the clocks of two machines differ by. */
const LONG_DEAD_MS = 15 * 60_000
/** Far more than it takes to fill in a new lock file, or to remove a dead one. */
const MOMENT_MS = 2000

/** What a lock file says and when it was last touched. Opening it makes NFS look again. */
async function look(file: string): Promise<{ text: string; touched: number } | undefined> {
  try {
    const handle = await fs.open(file)
    try {
      return { text: await handle.readFile('utf8'), touched: (await handle.stat()).mtimeMs }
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
    if (readFileSync(file, 'utf8') === text) rmSync(file)
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
  } finally {
    rmdirSync(guard)
  }
}

/** Returns once the present lock is gone, or throws if its holder lives. */
async function outlast(path: string, file: string, self: Holder, options: LockOptions): Promise<void> {
  const found = await look(file)
  // A name that cannot be created, yet is not there, is a dangling link.
  if (!found)
    return fs.readlink(file).then(
      () => fs.unlink(file),
      () => undefined,
    )
  const holder = parseHolder(found.text)
  const who = holder ? `process ${holder.pid} on ${holder.host}` : 'another process'
  const inUse = new InputError(`${path} is in use by ${who}. Wait for it to finish, or close it there.`)
  const life = holder ? liveness(holder, self) : 'unknown'
  if (life === 'alive') throw inUse
  if (life === 'unknown' && Date.now() - found.touched < LONG_DEAD_MS) {
    const patience = holder ? 1000 * (options.silenceSeconds ?? 20) : MOMENT_MS
    if (holder)
      options.onWait?.(`${path} was locked by ${who}. Waiting up to ${patience / 1000} s for a sign of life.`)
    for (let waited = 0; waited < patience; waited += POLL_MS) {
      await setTimeout(POLL_MS)
      const now = await look(file)
      if (now?.text !== found.text) return
      if (now.touched !== found.touched) throw inUse
    }
  }
  await removeDead(file, found.text)
}

/** Takes the right to write a project, as the file PATH.lock. Reading needs no lock. */
export async function lockProject(path: string, options: LockOptions = {}): Promise<Lock> {
  const self = thisProcess()
  const text = `${JSON.stringify(self)}\n`
  let file: string
  try {
    const target = await realTarget(path)
    file = `${target}.lock`
    while (!create(file, text)) await outlast(path, file, self, options)
    await removeLeftovers(target)
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}. Choose another place.`)
  }

  // A lock file that is gone or unreadable was not taken by anyone.
  const isHeld = async () => ((await look(file).catch(() => undefined))?.text ?? text) === text
  let released = false
  const heartbeat = setInterval(async () => {
    if (await isHeld()) return fs.utimes(file, new Date(), new Date()).catch(() => undefined)
    clearInterval(heartbeat)
    if (!released) options.onLost?.()
  }, HEARTBEAT_MS).unref()

  return {
    isHeld,
    async release() {
      clearInterval(heartbeat)
      if (released) return
      released = true
      if (await isHeld()) await fs.unlink(file).catch(() => undefined)
    },
  }
}
