import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Project } from '../../engine/result'
import { saveProject } from '../../project/file'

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
