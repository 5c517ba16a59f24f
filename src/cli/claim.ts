import { mkdir } from 'node:fs/promises'
import { dirname, parse } from 'node:path'
import { messageOf } from '../engine/input-error'
import type { Project } from '../engine/result'
import { checkWritable } from '../project/atomic'
import { openProject, saveProject } from '../project/file'
import { lockProject, type Lock } from '../project/lock'
import { catchInterruptions } from './interruption'
import { clearCheckpoints, recover } from './recovery'
import { saveElsewhere } from './rescue'
import { findSuccessor, removeSuccessors, successorOf } from './successor'
import { warn } from './terminal'

/** A project file that this process alone may write. */
export interface Claim {
  path: string
  lock: Lock
  /** Aborted by a signal, or if the lock is lost. */
  stop: AbortSignal
  /** Where the project is saved while it is unfinished and `path` still holds the one that it replaces. */
  successor?: string
}

export async function withClaim<Value>(path: string, use: (claim: Claim) => Promise<Value>): Promise<Value> {
  await checkWritable(path)
  const stopper = new AbortController()
  const lock = await lockProject(path, { onWait: warn, onLost: () => stopper.abort() })
  const release = catchInterruptions(stopper)
  try {
    return await use({ path, lock, stop: stopper.signal })
  } finally {
    await lock.release()
    release()
  }
}

async function save(claim: Claim, project: Project): Promise<void> {
  const { path, lock, successor } = claim
  if (!(await lock.isHeld())) throw new Error(`Another process has taken over ${path}.`)
  if (successor && project.experiments.some(({ result }) => result?.state === 'partial')) {
    await mkdir(dirname(successor), { recursive: true })
    return saveProject(successor, project)
  }
  await saveProject(path, project)
  claim.successor = undefined
  if (successor) await removeSuccessors(path)
}

/** Saves the project. If that fails, the error says where the results were put instead. */
export async function saveOrRescue(claim: Claim, project: Project): Promise<void> {
  try {
    await save(claim, project)
  } catch (error) {
    const rescued = await saveElsewhere(`${parse(claim.path).name.slice(0, 50)}-rescued`, project)
    const outcome = rescued
      ? `The results were saved to ${rescued} instead.`
      : 'The results could not be saved elsewhere either. Make room, then resume from the last checkpoint.'
    throw new Error(`${messageOf(error)}\n${outcome}`, { cause: error })
  }
}

/** Saves a new project in place of whatever run was there. */
export async function startOver(claim: Claim, project: Project): Promise<void> {
  await clearCheckpoints(claim.path)
  claim.successor = await successorOf(claim.path).catch(() => undefined)
  await save(claim, project)
}

/** Opens the project as far as it has got, and tidies up after a run that was killed as it ended. */
export async function takeUp(claim: Claim): Promise<Project> {
  const { path } = claim
  claim.successor = await findSuccessor(path)
  const project = await openProject(claim.successor ?? path)
  if (!claim.successor) await removeSuccessors(path)
  const recovered = await recover(path, project, warn)
  const ended = project.experiments.filter(({ result }) => result?.state === 'complete')
  if (ended.some((entry) => recovered.has(entry))) await saveOrRescue(claim, project)
  for (const entry of ended) await clearCheckpoints(path, entry)
  return project
}
