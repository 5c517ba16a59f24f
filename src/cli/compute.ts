import { estimateRun } from '../engine/estimate'
import type { Experiment } from '../engine/experiment/schema'
import { IN_KEYS } from '../engine/experiment/words'
import { counted, formatBytes, formatDuration } from '../engine/format'
import { underCharts } from '../engine/measure/measurement'
import { resultWarnings } from '../engine/measure/questions'
import { wordCaution } from '../engine/measure/warning'
import { choicesOf, outlookOf } from '../engine/plan/outlook'
import type { Entry, Result } from '../engine/result'
import { shellWord } from '../project/shell'
import { OpenProject } from '../runner/open-project/open-project'
import { enlarged } from '../runner/open-project/progress'
import { saveElsewhere } from '../runner/open-project/rescue'
import type { Pool } from '../runner/pool'
import { grantedCpus } from './cpus'
import { titleOf } from './entries'
import { WORKER_FILE } from './installation'
import { catchInterruptions } from './interruption'
import { mainResults } from './main-results'
import { progressReporter } from './progress-bar'
import { warnOnce } from './remarks'
import { aligned, isQuiet, showStatus, tell, warn } from './terminal'

export interface ComputeOptions {
  workers?: number
  checkpointEvery: number
  pool?: Pool
  /** What to tell the user to do after a stop, if not `glauber resume`. */
  carryOn?: string
  /** What to call the file that is saved if a project without one is stopped. */
  name?: string
}

export function describeEstimate(
  experiment: Experiment,
  workers = grantedCpus(),
  shards = 1,
  began?: string,
): string {
  const { seconds, bytes } = estimateRun(experiment, workers, began)
  const time = formatDuration(seconds / shards)
  return `about ${time} and ${formatBytes(bytes)} on ${counted(workers, 'worker')}.`
}

/** What the experiment's measure chose, and what it will fall short of. */
export function tellPlan(experiment: Experiment): void {
  const choices = [...choicesOf(experiment)].map(([name, value]) => [IN_KEYS.parameter(name), value])
  if (choices.length > 0)
    tell(`Chosen to measure the ${experiment.measure}:\n${aligned(choices, '  ').trimEnd()}`)
  for (const caution of outlookOf(experiment, IN_KEYS)) warn(wordCaution(caution, IN_KEYS))
}

/** Holds a project, under its file's lock if it has a path. A signal or a lost lock aborts `stop`. */
export async function withProject<Value>(
  path: string | undefined,
  use: (project: OpenProject, stop: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const stopper = new AbortController()
  const project = new OpenProject({ log: warn, onWait: warn, onLost: () => stopper.abort() })
  if (path !== undefined) await project.lock(path)
  const restoreSignals = catchInterruptions(stopper)
  try {
    return await use(project, stopper.signal)
  } finally {
    await project.release()
    restoreSignals()
  }
}

async function stopped({ file, contents }: OpenProject, { carryOn, name }: ComputeOptions): Promise<Error> {
  const path = file?.path ?? (await saveElsewhere(`${name}-stopped`, contents))
  if (path === undefined) return new Error('Stopped. The progress could not be saved anywhere.')
  const saved = file ? 'all progress' : 'the finished trajectories'
  return new Error(
    `Stopped, with ${saved} saved. To carry on: ${carryOn ?? `glauber resume ${shellWord(path)}`}`,
  )
}

/** Computes what an entry lacks of `experiment`, with progress and remarks on stderr. Throws if it is stopped. */
export async function compute(
  project: OpenProject,
  id: string,
  experiment: Experiment,
  options: ComputeOptions & { stop: AbortSignal },
): Promise<Result> {
  const { workers = grantedCpus(), checkpointEvery: checkpointSeconds, pool, stop } = options
  const entry = project.entry(id)
  const from = entry.result
  if (from) project.update(id, { experiment: enlarged(entry, experiment) })
  const shard = from?.shard
  const name = `${titleOf({ experiment })}${shard ? `, shard ${shard.index} of ${shard.count}` : ''}`
  const estimate = describeEstimate(experiment, workers, shard?.count, from?.provenance.versions[0])
  if (!from?.provenance.workers) tellPlan(experiment)
  tell(
    from?.provenance.workers
      ? `Resuming ${name}. From the start it takes ${estimate}`
      : `Running ${name}: ${estimate}`,
  )

  const settings = {
    workers,
    checkpointSeconds,
    workerFile: WORKER_FILE,
    pool,
    onProgress: progressReporter(),
  }
  const run = await project.run(id, { ...settings, experiment, extend: true })
  // A failure to stop also rejects `done`.
  const onStop = () => void run.stop().catch(() => undefined)
  if (stop.aborted) onStop()
  stop.addEventListener('abort', onStop)
  const result = await run.done.finally(() => {
    stop.removeEventListener('abort', onStop)
    showStatus('')
  })
  warnOnce(result, resultWarnings(result, IN_KEYS, []))
  const { file } = project
  if (file && !file.replacement && result.state !== 'partial')
    tell(`Saved ${file.path} after ${formatDuration(result.provenance.seconds)}.`)
  if (result.state === 'partial' || (file && stop.aborted)) throw await stopped(project, options)
  return result
}

/** Once nothing is left to compute, a replacement is still waiting only if it has failed. */
export function warnIfNotReplaced({ file, entries }: OpenProject): void {
  if (!file?.replacement || entries.some(({ result }) => result?.state === 'partial')) return
  warn(
    `${file.path} keeps its old results, since the new ones failed. They are in ${file.replacement}. ` +
      'Try them again with glauber resume, or choose another name with -o.',
  )
}

/** A few lines of results on stderr, which leaves stdout to data. A shard is too small a part to have any. */
export async function tellMainResults({ result: stored, experiment }: Entry): Promise<void> {
  if (!stored || stored.shard) return
  const result = underCharts(stored, experiment.charts)
  if (!isQuiet()) tell(mainResults(result))
  warnOnce(result, resultWarnings(result, IN_KEYS))
}

/** Gives exit status 1 if any series failed. */
export function throwIfFailed(results: (Result | undefined)[]): void {
  const series = results.flatMap((result) => result?.points.flatMap((point) => point.series) ?? [])
  const failed = series.filter(({ state }) => state === 'failed').length
  if (failed === 0) return
  throw new Error(
    failed < series.length
      ? 'Some series failed, as told above. The others are complete.'
      : 'Every series failed, as told above.',
  )
}
