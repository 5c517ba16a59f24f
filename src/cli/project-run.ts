import { fingerprint, withSeed } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import type { Entry, Project, Result, Shard } from '../engine/result'
import { checkWritable } from '../project/atomic'
import { saveProject } from '../project/file'
import { lockProject, type Lock } from '../project/lock'
import { shellWord } from '../project/shell'
import { compute, emptyResult, type ComputeOptions } from './compute'
import { projectOf } from './entries'
import { catchInterruptions } from './interruption'
import { exists } from './output'
import { adopt, checkpointFolder, clearCheckpoints, openLatest, sameShard } from './recovery'
import { saveOrRescue } from './rescue'
import { formatSeconds, tell, warn } from './terminal'

/** A project file that this process alone may write. */
export interface Claim {
  path: string
  lock: Lock
  /** Aborted by a signal, or if the lock is lost. */
  stop: AbortSignal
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

interface AdvanceOptions extends ComputeOptions {
  /** What to tell the user to do after a stop, if not `glauber resume`. */
  carryOn?: string
}

export interface Task {
  entry: Entry
  /** With more trajectories, perhaps, than the entry's result has. */
  experiment: Experiment
}

/** Computes each task in turn and saves the project after each. Throws if it was stopped. */
export async function advance(
  claim: Claim,
  project: Project,
  tasks: Task[],
  options: AdvanceOptions,
): Promise<void> {
  const { path, lock, stop } = claim
  const { carryOn = `glauber resume ${shellWord(path)}` } = options
  for (const { entry, experiment } of tasks) {
    const from = entry.result as Result
    const result = await compute(
      { from, experiment, checkpointFolder: await checkpointFolder(path, entry), stop },
      options,
    )
    adopt(entry, result)
    await saveOrRescue(path, project, lock)
    // The chains of unfinished trajectories are only in the checkpoints.
    if (result.state !== 'partial') {
      await clearCheckpoints(path, entry)
      tell(`Saved ${path} after ${formatSeconds(result.provenance.seconds)}.`)
    }
    if (result.state === 'partial' || stop.aborted) {
      throw new Error(`Stopped, with all progress saved. To carry on: ${carryOn}`)
    }
  }
}

export function unfinished({ experiments }: Project): Task[] {
  return experiments.flatMap((entry) =>
    entry.result && entry.result.state !== 'complete' ? [{ entry, experiment: entry.result.experiment }] : [],
  )
}

/** Gives exit status 1 if any series failed. */
export function throwIfFailed(results: (Result | undefined)[]): void {
  if (results.some((result) => result?.state === 'failed')) {
    throw new Error('Some series failed, as told above. The others are complete.')
  }
}

export interface ProduceOptions extends AdvanceOptions {
  shard?: Shard
  force?: boolean
  resume?: boolean
}

function holds({ result }: Entry, experiment: Experiment, shard: Shard | undefined): boolean {
  if (!result || !sameShard(result.shard, shard)) return false
  return (
    fingerprint(withSeed(experiment, result.experiment.stochastic.seed)) === fingerprint(result.experiment)
  )
}

/** Opens a claimed project as far as it has got, and tidies up after a run that was killed as it ended. */
export async function takeUp({ path }: Claim): Promise<Project> {
  const { project, recovered } = await openLatest(path, warn)
  const ended = project.experiments.filter(({ result }) => result?.state === 'complete')
  if (ended.some((entry) => recovered.has(entry))) await saveProject(path, project)
  for (const entry of ended) await clearCheckpoints(path, entry)
  return project
}

async function reopen(claim: Claim, experiments: Experiment[], shard: Shard | undefined): Promise<Project> {
  const project = await takeUp(claim)
  const entries = project.experiments
  if (
    entries.length === experiments.length &&
    entries.every((entry, i) => holds(entry, experiments[i], shard))
  ) {
    return project
  }
  throw new InputError(
    `${claim.path} holds another experiment${shard ? ' or shard' : ''}, so it cannot be resumed. Use --force in place of --resume to replace it.`,
  )
}

async function create(path: string, experiments: Experiment[], options: ProduceOptions): Promise<Project> {
  if (!options.force && (await exists(path))) {
    throw new InputError(
      `${path} already exists. Add --force to compute it again, or --resume to keep what it holds, or choose another name with -o.`,
    )
  }
  const results = experiments.map((experiment) => emptyResult(experiment, options.shard))
  const project = projectOf(results.map((result) => ({ experiment: result.experiment, result })))
  await clearCheckpoints(path)
  await saveProject(path, project)
  return project
}

/** Runs experiments into a project file, which exists and can be resumed from before the first is started. */
export function produce(path: string, experiments: Experiment[], options: ProduceOptions): Promise<Project> {
  return withClaim(path, async (claim) => {
    const resuming = options.resume && (await exists(path))
    const project = await (resuming
      ? reopen(claim, experiments, options.shard)
      : create(path, experiments, options))
    const tasks = unfinished(project)
    if (tasks.length === 0) tell(`${path} is finished. There is nothing to compute.`)
    await advance(claim, project, tasks, options)
    return project
  })
}
