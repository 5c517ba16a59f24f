import type { Experiment } from '../engine/experiment/schema'
import { messageOf } from '../engine/input-error'
import type { Progress } from '../engine/progress'
import { sameShard, type Result, type Shard } from '../engine/result'
import { canBuildOn, continuation } from '../engine/stochastic/extend'
import { admit } from './admission'
import { CheckpointWriter, type CheckpointOptions } from './checkpoints'
import { Dispatcher, type Threads } from './dispatcher'
import { seeded } from './empty-result'
import { ProgressMeter } from './progress-meter'
import { Workload } from './workload'

const PROGRESS_MS = 200

/** A command that runs many experiments need not say of each that its workers are limited. */
let lastNote: string | undefined

export interface RunOptions extends Threads {
  /** A seed is drawn if it has none. The result's experiment records it. */
  experiment: Experiment
  /** Whatever in this still holds is not computed again: that is resuming, extending and retrying. */
  previous?: Result
  shard?: Shard
  /** They are also written at the start and on a stop. */
  checkpoints?: CheckpointOptions
  onProgress?(progress: Progress): void
  log?(line: string): void
}

export interface Run {
  /** Resolves at the end, or after a stop. */
  done: Promise<Result>
  /** Ends the work within a second, keeps what was computed, and writes a checkpoint. */
  stop(): Promise<Result>
  /** The result so far, without checkpoints. A series that has not changed keeps its identity. */
  snapshot(): Result
}

/** A copy that later reports cannot change while it is being written. */
function frozen(result: Result): Result {
  const points = result.points.map((point) => ({
    ...point,
    series: point.series.map((one) =>
      one.ensemble && one.state !== 'complete' ? structuredClone(one) : one,
    ),
  }))
  return { ...result, points }
}

/** Starts a pool of threads on an experiment. To pause, stop it, and later start again with `previous`. */
export function startRun(options: RunOptions): Run {
  const { experiment, shard, workers, checkpoints, onProgress, log = () => undefined } = options
  let { previous } = options
  if (previous && !(sameShard(previous.shard, shard) && canBuildOn(previous, experiment)))
    previous = undefined
  const workload = new Workload(
    seeded(previous ? continuation(experiment, previous) : experiment, shard),
    shard,
    previous,
  )
  const admission = admit(workload, workers)
  if (admission.note && admission.note !== lastNote) log(admission.note)
  lastNote = admission.note
  const dispatcher = new Dispatcher(workload, {
    ...options,
    ...admission,
    chainFolder: checkpoints?.folder,
    log,
  })

  const began = performance.now()
  const result = (form: 'whole' | 'live') => {
    const seconds = workload.provenance.seconds + (performance.now() - began) / 1000
    return workload.result(form, { ...workload.provenance, seconds, workers })
  }

  async function keepCheckpoints(settings: CheckpointOptions): Promise<void> {
    const writer = new CheckpointWriter(settings, previous !== undefined)
    const simulations = new Map(workload.simulations.map((one) => [one.point.index, one]))
    const write = (state: Result) =>
      writer
        .write(state, (point, unit) => simulations.get(point)?.isFinished(unit) ?? true)
        .catch((error) =>
          log(`The run goes on, but its checkpoint could not be written. ${messageOf(error)}`),
        )
    const ended = new AbortController()
    void dispatcher.done.finally(() => ended.abort())
    await write(frozen(result('whole')))
    while (await writer.untilDue(ended.signal)) {
      await dispatcher.settle()
      await write(frozen(result('whole')))
    }
    if (result('live').state !== 'complete') await write(result('whole'))
  }

  async function finish(): Promise<Result> {
    const meter = new ProgressMeter(workload, dispatcher)
    const ticker = onProgress && setInterval(() => onProgress(meter.read()), PROGRESS_MS)
    meter.read()
    try {
      await Promise.all([dispatcher.done, checkpoints && keepCheckpoints(checkpoints)])
    } finally {
      clearInterval(ticker)
    }
    onProgress?.(meter.read())
    return result('whole')
  }

  const done = finish()
  return {
    done,
    stop() {
      dispatcher.stop()
      return done
    },
    snapshot: () => result('live'),
  }
}
