import { createHash } from 'node:crypto'
import { readdir, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import { isStale } from '../engine/experiment/fingerprint'
import { sameShard, type Entry, type Project, type Result } from '../engine/result'
import { continues } from '../engine/stochastic/extend'
import { openProject } from '../project/file'
import { discardCheckpoints, recoverCheckpoint } from '../runner/checkpoints'
import { checkpointsBeside, findSuccessor, removeSuccessors } from './successor'
import { warn } from './terminal'

/** Each experiment has its own, so that resuming one never costs another its progress. */
export async function checkpointFolder(path: string, { id }: Entry): Promise<string> {
  const name = /^[a-z0-9-]{1,64}$/.test(id) ? id : createHash('sha256').update(id).digest('hex').slice(0, 16)
  return join(await checkpointsBeside(path), name)
}

/** Removes the checkpoints of one entry, or of all. */
export async function clearCheckpoints(path: string, entry?: Entry): Promise<void> {
  const parent = await checkpointsBeside(path)
  if (!entry) await removeSuccessors(path)
  const folders = entry
    ? [await checkpointFolder(path, entry)]
    : (await readdir(parent).catch(() => [])).map((name) => join(parent, name))
  for (const folder of folders) await discardCheckpoints(folder)
  // This fails, as it should, on a folder that still holds anything.
  await rmdir(parent).catch(() => undefined)
}

/** Whether a checkpoint is of the same run as the saved result, and has got further. */
function isAhead(checkpoint: Result, saved: Result): boolean {
  if (!sameShard(checkpoint.shard, saved.shard) || !continues(checkpoint.experiment, saved.experiment))
    return false
  const added = checkpoint.experiment.stochastic.trajectories - saved.experiment.stochastic.trajectories
  if (added > 0) return true
  return saved.state !== 'complete' && checkpoint.provenance.seconds >= saved.provenance.seconds
}

/** Gives an entry a result. Parameters that were edited since the last result stay as they are. */
export function adopt(entry: Entry, result: Result): void {
  const { title, notes, charts } = entry.experiment
  if (!isStale(entry)) entry.experiment = { ...result.experiment, title, notes, charts }
  entry.result = result
}

/** Adds to a project whatever its checkpoints hold, and returns the entries that gained. Nothing is written. */
export async function recover(
  path: string,
  project: Project,
  log?: (line: string) => void,
): Promise<Set<Entry>> {
  const recovered = new Set<Entry>()
  for (const entry of project.experiments) {
    const checkpoint = entry.result && (await recoverCheckpoint(await checkpointFolder(path, entry), log))
    if (!checkpoint || !entry.result || !isAhead(checkpoint, entry.result)) continue
    adopt(entry, checkpoint)
    recovered.add(entry)
  }
  return recovered
}

/** A project to read, as far as it has got. */
export async function openLatest(path: string): Promise<{ project: Project; recovered: Set<Entry> }> {
  const project = await openProject(path)
  if (!(await findSuccessor(path))) return { project, recovered: await recover(path, project) }
  warn(
    `This is the old ${path}. The run with --force that will replace it is under way, or waits to be resumed.`,
  )
  return { project, recovered: new Set() }
}
