import { basename } from 'node:path'
import { messageOf } from '../engine/input-error'
import { openProject, saveProject } from '../project/file'
import { lockProject } from '../project/lock'
import { OpenProject } from './open-project'

export interface Loaded {
  project: OpenProject
  /** Why the file could not be locked. The project is then a copy, which only Save As can write. */
  refusal?: string
}

export async function loadProject(path: string, id?: string): Promise<Loaded> {
  // The lock comes first, so that what is read is what a later save replaces.
  const lock = await lockProject(path).catch(messageOf)
  const locked = typeof lock !== 'string'
  try {
    const { experiments } = await openProject(path)
    const project = new OpenProject(experiments, `${basename(path).replace(/\.glauber$/i, '')} (copy)`, id)
    if (!locked) return { project, refusal: lock }
    project.file = { path, lock }
    return { project }
  } catch (error) {
    if (locked) await lock.release()
    throw error
  }
}

/** On failure the project keeps its file, its lock and its unsaved changes. */
export async function storeProject(project: OpenProject, path: string): Promise<void> {
  const { entries, file } = project
  // A lock can be lost, as when another machine takes it while this one sleeps.
  const lock = path === file?.path && (await file.lock.isHeld()) ? undefined : await lockProject(path)
  try {
    await saveProject(path, { experiments: entries })
  } catch (error) {
    await lock?.release()
    throw error
  }
  project.saved = entries
  if (!lock) return
  project.file = { path, lock }
  if (file?.path !== path) await file?.lock.release()
}
