import { setTimeout as sleep } from 'node:timers/promises'
import { InUse, refuseIfLocked } from '../../project/lock'
import { requestCheckpoint, statesIn } from '../checkpoints'
import type { OpenProject } from './open-project'
import { digestOf, entryFolder, findReplacement, withCheckpoints } from './progress'
import type { ProjectFile } from './project-file'

const POLL_MS = 1000

/** Changes whenever the file, or the project that is to replace it, is saved. */
async function versionOf(path: string): Promise<string> {
  const replacement = await findReplacement(path)
  return `${await digestOf(path)}${replacement ? await digestOf(replacement) : ''}`
}

/**
 * Looks each second at a project that another process holds, and yields who holds it now. If there is news,
 * `refresh` reads it. The lock is never taken, for a script's next command will want it.
 */
export async function* follow(
  project: OpenProject,
  { path, digest, checkpoints }: ProjectFile,
): AsyncGenerator<{ holder?: string; refresh?: () => Promise<void> }> {
  let seen = { version: digest, states: '' }
  for (;;) {
    const folders = project.entries.map(({ id }) => entryFolder(checkpoints, id))
    const refusal = await refuseIfLocked(path).catch((error: unknown) => error)
    const holder = refusal instanceof InUse ? refusal.holder : undefined
    if (holder) await Promise.all(folders.map(requestCheckpoint))
    const version = await versionOf(path).catch(() => seen.version)
    const states = String(await Promise.all(folders.map(statesIn)))
    const refresh = async () => {
      if (version !== seen.version) await project.read()
      else project.entries = await withCheckpoints(project.entries, [checkpoints])
      seen = { version, states }
    }
    yield { holder, refresh: version === seen.version && states === seen.states ? undefined : refresh }
    await sleep(POLL_MS, undefined, { ref: false })
  }
}
