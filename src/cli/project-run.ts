import { repeats } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { formatDuration } from '../engine/format'
import { InputError } from '../engine/input-error'
import { sameShard, type Entry, type Project, type Result, type Shard } from '../engine/result'
import { shellWord } from '../project/shell'
import { emptyResult } from '../runner/empty-result'
import { saveOrRescue, startOver, takeUp, withClaim, type Claim } from './claim'
import { compute, type ComputeOptions } from './compute'
import { projectOf } from './entries'
import { exists } from './output'
import { adopt, checkpointFolder, clearCheckpoints } from './recovery'
import { tell } from './terminal'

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
  const { path, stop } = claim
  const { carryOn = `glauber resume ${shellWord(path)}` } = options
  for (const { entry, experiment } of tasks) {
    const from = entry.result as Result
    const result = await compute(
      { from, experiment, checkpointFolder: await checkpointFolder(path, entry), stop },
      options,
    )
    adopt(entry, result)
    await saveOrRescue(claim, project)
    // The chains of unfinished trajectories are only in the checkpoints.
    if (result.state !== 'partial') {
      await clearCheckpoints(path, entry)
      tell(`Saved ${path} after ${formatDuration(result.provenance.seconds)}.`)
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
  return result !== undefined && sameShard(result.shard, shard) && repeats(experiment, result.experiment)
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

async function create(claim: Claim, experiments: Experiment[], options: ProduceOptions): Promise<Project> {
  const { path } = claim
  if (!options.force && (await exists(path))) {
    throw new InputError(
      `${path} already exists. Add --force to compute it again, or --resume to keep what it holds, or choose another name with -o.`,
    )
  }
  const results = experiments.map((experiment) => emptyResult(experiment, options.shard))
  const project = projectOf(results.map((result) => ({ experiment: result.experiment, result })))
  await startOver(claim, project)
  return project
}

/** Runs experiments into a project file, which exists and can be resumed from before the first is started. */
export function produce(path: string, experiments: Experiment[], options: ProduceOptions): Promise<Project> {
  return withClaim(path, async (claim) => {
    const resuming = options.resume && (await exists(path))
    const project = await (resuming
      ? reopen(claim, experiments, options.shard)
      : create(claim, experiments, options))
    const tasks = unfinished(project)
    if (tasks.length === 0) tell(`${path} is finished. There is nothing to compute.`)
    await advance(claim, project, tasks, options)
    return project
  })
}
