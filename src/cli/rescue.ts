import { homedir, tmpdir } from 'node:os'
import { join, parse } from 'node:path'
import { messageOf } from '../engine/input-error'
import type { Project } from '../engine/result'
import { saveProject } from '../project/file'
import type { Lock } from '../project/lock'

/** Saves under a new name wherever there is room, and returns the path. */
export async function saveElsewhere(stem: string, project: Project): Promise<string | undefined> {
  const stamp = new Date().toISOString().replace(/\D/g, '').slice(0, 14)
  const name = `${stem.slice(0, 60)}-${stamp}-${process.pid}.glauber`
  // The temporary folder comes last, since each node of a cluster has its own, and clears it.
  for (const folder of [process.cwd, homedir, tmpdir]) {
    try {
      const path = join(folder(), name)
      await saveProject(path, project)
      return path
    } catch {
      continue
    }
  }
  return undefined
}

/** Saves a project. If that fails, the error says where the results were put instead. */
export async function saveOrRescue(path: string, project: Project, lock: Lock): Promise<void> {
  try {
    if (!(await lock.isHeld())) throw new Error(`Another process has taken over ${path}.`)
    await saveProject(path, project)
  } catch (error) {
    const rescued = await saveElsewhere(`${parse(path).name.slice(0, 50)}-rescued`, project)
    const outcome = rescued
      ? `The results were saved to ${rescued} instead.`
      : 'The results could not be saved elsewhere either. Make room, then resume from the last checkpoint.'
    throw new Error(`${messageOf(error)}\n${outcome}`, { cause: error })
  }
}
