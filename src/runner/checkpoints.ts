// A folder of checkpoints holds the last two states of a run as project files, numbered in order, and the
// chains of the trajectories under way. docs/long-runs.md describes it.
import { existsSync } from 'node:fs'
import fs from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '../engine/input-error'
import type { Result } from '../engine/result'
import { openProject, saveProject } from '../project/file'
import { namesIn } from '../project/if-there'

const STATE = /^\d+\.glauber$/
const CHAIN = /^chain-\d+-\d+/
const LEFTOVER = /^\.\d+\.glauber\..*\.tmp$/
/** An empty file, by which a window that shows the run asks for a checkpoint soon. */
const REQUEST = 'requested'
const POLL_MS = 500
/** Requests are granted so seldom that the run spends at most this share of its time on them. */
const REQUESTS_SHARE = 0.05

export const DEFAULT_CHECKPOINT_SECONDS = 60

export interface CheckpointOptions {
  folder: string
  everySeconds: number
  /** Throws if the folder is no longer this run's to write in. */
  check?(): Promise<void>
}

export function chainName(point: number, unit: number): string {
  return `chain-${point}-${unit}`
}

/** The newest first. */
export async function statesIn(folder: string): Promise<string[]> {
  return (await namesIn(folder)).filter((name) => STATE.test(name)).sort((a, b) => parseInt(b) - parseInt(a))
}

/** The newest whole checkpoint, if any. */
export async function recoverCheckpoint(
  folder: string,
  log?: (line: string) => void,
): Promise<Result | undefined> {
  for (const name of await statesIn(folder)) {
    try {
      const result = (await openProject(join(folder, name))).experiments[0]?.result
      if (result) return result
    } catch (error) {
      log?.(`Passing over a checkpoint. ${messageOf(error)}`)
    }
  }
  return undefined
}

/** Asks the run that writes in this folder, if there is one, for a checkpoint soon. */
export async function requestCheckpoint(folder: string): Promise<void> {
  await fs.writeFile(join(folder, REQUEST), '').catch(() => undefined)
}

const isCheckpointFile = (name: string) =>
  name === REQUEST || [STATE, CHAIN, LEFTOVER].some((pattern) => pattern.test(name))

/** If `from` has checkpoints, they take the place of those in `to`. */
export async function copyCheckpoints(from: string, to: string): Promise<void> {
  const names = (await namesIn(from)).filter(isCheckpointFile)
  if (from === to || names.length === 0) return
  await discardCheckpoints(to)
  await fs.mkdir(to, { recursive: true })
  for (const name of names) await fs.copyFile(join(from, name), join(to, name))
}

async function removeWhere(folder: string, unwanted: (name: string) => boolean): Promise<void> {
  for (const name of (await namesIn(folder)).filter(unwanted))
    await fs.rm(join(folder, name), { force: true })
}

/** Removes the checkpoints, and the folder unless somebody has put other files in it. */
export async function discardCheckpoints(folder: string): Promise<void> {
  await removeWhere(folder, isCheckpointFile)
  await fs.rmdir(folder).catch(() => undefined)
}

/** Writes one run's checkpoints, one at a time. */
export class CheckpointWriter {
  private last?: string
  private lastDue = performance.now()

  /** `resumed` says that the folder's present states are of this run, and so are still a fall-back. */
  constructor(
    private readonly options: CheckpointOptions,
    private readonly resumed: boolean,
  ) {}

  /** Waits until the next checkpoint is due. False if the run has `ended` first. */
  async untilDue(ended: AbortSignal): Promise<boolean> {
    const { folder, everySeconds } = this.options
    const began = performance.now()
    const soonest = began + (began - this.lastDue) / REQUESTS_SHARE
    const latest = began + 1000 * everySeconds
    for (let now = began; now < latest; now = performance.now()) {
      if (now >= soonest && existsSync(join(folder, REQUEST))) break
      await sleep(Math.min(POLL_MS, latest - now), undefined, { signal: ended }).catch(() => undefined)
      if (ended.aborted) break
    }
    this.lastDue = performance.now()
    return !ended.aborted
  }

  /** `isFinished` tells which units no longer need their chains. */
  async write(result: Result, isFinished: (point: number, unit: number) => boolean): Promise<void> {
    const { last } = this
    const { folder, check } = this.options
    await check?.()
    await fs.mkdir(folder, { recursive: true })
    const [newest = '0'] = await statesIn(folder)
    const name = `${String(parseInt(newest) + 1).padStart(6, '0')}.glauber`
    const experiments = [{ id: 'run', experiment: result.experiment, result }]
    await saveProject(join(folder, name), { experiments }, check, false)
    this.last = name
    await removeWhere(folder, (other) => {
      if (STATE.test(other)) return other !== name && (last === undefined ? !this.resumed : other !== last)
      const [, point, unit] = other.split('-')
      return CHAIN.test(other) ? isFinished(parseInt(point), parseInt(unit)) : isCheckpointFile(other)
    })
  }
}
