// A folder of checkpoints holds the last two states of a run as project files, numbered in order, and the
// chains of the trajectories under way. docs/long-runs.md describes it.
import fs from 'node:fs/promises'
import { join } from 'node:path'
import { messageOf } from '../engine/input-error'
import type { Result } from '../engine/result'
import { openProject, saveProject } from '../project/file'

const STATE = /^\d+\.glauber$/
const CHAIN = /^chain-\d+-\d+/
const LEFTOVER = /^\.\d+\.glauber\..*\.tmp$/

export function chainName(point: number, unit: number): string {
  return `chain-${point}-${unit}`
}

async function namesIn(folder: string): Promise<string[]> {
  return fs.readdir(folder).catch(() => [])
}

/** The newest first. */
async function statesIn(folder: string): Promise<string[]> {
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

async function removeWhere(folder: string, unwanted: (name: string) => boolean): Promise<void> {
  for (const name of (await namesIn(folder)).filter(unwanted))
    await fs.rm(join(folder, name), { force: true })
}

/** Removes the checkpoints, and the folder unless somebody has put other files in it. */
export async function discardCheckpoints(folder: string): Promise<void> {
  await removeWhere(folder, (name) => [STATE, CHAIN, LEFTOVER].some((pattern) => pattern.test(name)))
  await fs.rmdir(folder).catch(() => undefined)
}

/** Writes one run's checkpoints, one at a time. */
export class CheckpointWriter {
  private last?: string

  /** `resumed` says that the folder's present states are of this run, and so are still a fall-back. */
  constructor(
    private readonly folder: string,
    private readonly resumed: boolean,
  ) {}

  /** `isFinished` tells which units no longer need their chains. */
  async write(result: Result, isFinished: (point: number, unit: number) => boolean): Promise<void> {
    const { folder, last } = this
    await fs.mkdir(folder, { recursive: true })
    const [newest = '0'] = await statesIn(folder)
    const name = `${String(parseInt(newest) + 1).padStart(6, '0')}.glauber`
    await saveProject(join(folder, name), {
      experiments: [{ id: 'run', experiment: result.experiment, result }],
    })
    this.last = name
    await removeWhere(folder, (other) => {
      if (STATE.test(other)) return other !== name && (last === undefined ? !this.resumed : other !== last)
      const [, point, unit] = other.split('-')
      return CHAIN.test(other) ? isFinished(parseInt(point), parseInt(unit)) : LEFTOVER.test(other)
    })
  }
}
