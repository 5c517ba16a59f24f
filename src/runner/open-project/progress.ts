// What a project has beside its file, in FILE.checkpoints: a folder for each experiment under way, and
// during a run with --force the project that is to replace the file. docs/long-runs.md describes it.
import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { open, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { fingerprint, isStale, repeats, withStochastic } from '../../engine/experiment/fingerprint'
import { parseExperiment } from '../../engine/experiment/parse'
import type { Experiment } from '../../engine/experiment/schema'
import { sameShard, type Entry, type Project, type Result } from '../../engine/result'
import { continues } from '../../engine/stochastic/extend'
import { realTarget } from '../../project/atomic'
import { openProject } from '../../project/file'
import { namesIn } from '../../project/if-there'
import { recoverCheckpoint } from '../checkpoints'

const END_BYTES = 2 ** 16

/** Version 0.1 called a replacement a successor. A leading dot marks one that a kill left half written. */
export const REPLACEMENT = /^\.?(replacement|successor)-[0-9a-f]+\.glauber/

export async function checkpointsBeside(path: string): Promise<string> {
  return `${await realTarget(path).catch(() => path)}.checkpoints`
}

export function entryFolder(checkpoints: string, id: string): string {
  const plain = /^[a-z0-9-]{1,64}$/.test(id)
  return join(checkpoints, plain ? id : createHash('sha256').update(id).digest('hex').slice(0, 16))
}

/** Tells the versions of a file apart, by its size and its two ends, which hold its index and checksums. */
export async function digestOf(path: string): Promise<string | undefined> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined
  const file = await open(path)
  try {
    const { size } = await file.stat()
    const hash = createHash('sha256').update(String(size))
    for (const position of [0, Math.max(0, size - END_BYTES)]) {
      hash.update((await file.read(Buffer.alloc(END_BYTES), 0, END_BYTES, position)).buffer)
    }
    return hash.digest('hex').slice(0, 16)
  } finally {
    await file.close()
  }
}

/** A replacement is named by the old file's digest, so it never replaces a file that was saved since. */
export async function findReplacement(path: string): Promise<string | undefined> {
  const folder = await checkpointsBeside(path)
  const names = (await namesIn(folder)).filter((name) => REPLACEMENT.test(name))
  const digest = names.length > 0 && (await digestOf(path))
  const name = names.find((one) => one.endsWith(`-${digest}.glauber`))
  return name && join(folder, name)
}

/** The project as far as its checkpoints have it, for when its file has been moved away or deleted. */
export async function remainsOf(checkpoints: string): Promise<Project> {
  const experiments = []
  for (const name of await namesIn(checkpoints)) {
    const path = join(checkpoints, name)
    const replacement = REPLACEMENT.test(name) && (await openProject(path).catch(() => undefined))
    if (replacement) return replacement
    const result = await recoverCheckpoint(path)
    if (result) experiments.push({ id: name, experiment: result.experiment, result })
  }
  return { experiments }
}

/** The files that are gone from beside this one, but whose checkpoints are not. It may be one of them, renamed. */
export async function formerPaths(checkpoints: string): Promise<string[]> {
  const names = await namesIn(dirname(checkpoints))
  const stems = names.flatMap((name) => /^(.+)\.checkpoints$/.exec(name)?.[1] ?? [])
  return stems.map((stem) => join(dirname(checkpoints), stem)).filter((path) => !existsSync(path))
}

export function isSameRun(later: Result, { experiment, shard, provenance }: Result): boolean {
  // A run may fill these in as it grows. Version 0.2 did so with the step.
  const { seed, step, earlier_trajectories } = experiment.stochastic
  return (
    later.provenance.started === provenance.started &&
    sameShard(later.shard, shard) &&
    continues(withStochastic(later.experiment, { seed, step, earlier_trajectories }), experiment)
  )
}

/** Whether a result is of the same run as the entry's, and has got further. */
export function isAhead(result: Result, { experiment, result: known }: Entry): boolean {
  if (!known) return repeats(experiment, result.experiment)
  if (!isSameRun(result, known) || result.provenance.seconds <= known.provenance.seconds) return false
  return known.state !== 'complete' || fingerprint(result.experiment) !== fingerprint(known.experiment)
}

/** The entry's experiment once its run has another count or more methods. Parameters edited since stay as they are. */
export function enlarged(entry: Entry, { methods, stochastic }: Experiment): Experiment {
  const { experiment } = entry
  if (isStale(entry)) return experiment
  const { seed } = experiment.stochastic
  return parseExperiment({
    ...experiment,
    methods,
    stochastic: { ...stochastic, seed, earlier_trajectories: undefined },
  })
}

/** The entries with whatever their checkpoints add. One that gains nothing stays the same object. */
export async function withCheckpoints(
  entries: Entry[],
  folders: string[],
  log?: (line: string) => void,
): Promise<Entry[]> {
  const latest = []
  for (let entry of entries) {
    for (const folder of folders) {
      const result = await recoverCheckpoint(entryFolder(folder, entry.id), log)
      if (result && isAhead(result, entry))
        entry = { ...entry, experiment: enlarged(entry, result.experiment), result }
    }
    latest.push(entry)
  }
  return latest
}
