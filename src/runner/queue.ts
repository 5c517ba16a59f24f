import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { repeats } from '../engine/experiment/fingerprint'
import { counted } from '../engine/format'
import { messageOf } from '../engine/input-error'
import type { Progress } from '../engine/progress'
import type { Result } from '../engine/result'
import type { OpenProject } from './open-project/open-project'
import { readQueue, writeQueue, type StoredJob } from './queue-file'
import type { Run } from './run'

/** An experiment's place in the queue. Its results and checkpoints are its project's. */
export interface Job extends StoredJob {
  progress?: Progress
  /** Why it could not go on. It then stays listed, and the others pass it. */
  error?: string
  /** Goes up whenever `snapshot` has something new. Zero while there is none. */
  version: number
  /** It has finished or been cancelled, and is about to leave the list. */
  over?: boolean
}

export interface QueueOptions {
  /** Holds the list of jobs. */
  folder: string
  workerFile: string
  /** Until `setWorkers` says otherwise. */
  workers: number
  checkpointSeconds: number
  projectOf(job: StoredJob): OpenProject
  /** The job has finished or was cancelled with this result, or has failed without one. */
  onEnd(job: Job, result?: Result): void
  onChange(): void
  log(line: string): void
}

/**
 * Runs the first job of a list that outlives the process. Each method only states what is wanted;
 * `reconcile`, which never overlaps itself, then makes it so. No order of clicks can strand a job.
 */
export class Queue {
  paused = false
  workers: number
  jobs: Job[] = []
  private stopped: StoredJob[] = []
  private active?: { job: Job; run: Run; workers: number; ended: boolean }
  private closed = false
  private turn = Promise.resolve()

  constructor(private readonly options: QueueOptions) {
    this.workers = options.workers
  }

  get running(): Job | undefined {
    return this.active?.job
  }

  /** As the user should see it: a job that is only starting or ending counts as running. */
  stateOf(job: Job): 'waiting' | 'running' | 'paused' | 'failed' {
    if (job.error) return 'failed'
    if (job.over || job === (this.running ?? this.wanted())) return 'running'
    return this.paused ? 'paused' : 'waiting'
  }

  /** Takes up the jobs that an earlier process left. `place` finds each its entry, or drops it. */
  async resume(place: (job: StoredJob) => StoredJob | undefined): Promise<void> {
    const stored = await readQueue(this.options.folder).catch((error) => {
      this.options.log(`The stored queue could not be read: ${messageOf(error)}`)
    })
    if (!stored) return
    this.paused = stored.paused
    this.workers = stored.workers
    this.stopped = stored.stopped
    this.jobs = stored.jobs.flatMap((job) => place(job) ?? []).map((job) => ({ ...job, version: 0 }))
    for (const job of this.jobs) await this.attempt(job, () => this.takeUpOld(job))
    return this.settle()
  }

  /** Does nothing if the entry is queued already, unless that job failed: it is then tried again. */
  add(wish: Omit<StoredJob, 'id'>): Promise<void> {
    const same = this.jobs.find(({ project, entry }) => project === wish.project && entry === wish.entry)
    if (!same) this.jobs.push({ ...wish, id: randomUUID(), version: 0 })
    else if (same.error) Object.assign(same, wish, { error: undefined, extend: same.extend || wish.extend })
    return this.settle()
  }

  /** Takes a job off the list, and its project keeps whatever it has computed. */
  cancel(id: string): Promise<void> {
    const job = this.jobs.find((one) => one.id === id)
    if (job) job.over = true
    return this.settle()
  }

  /** A job moved ahead of the running one takes its place at once. */
  move(id: string, to: number): Promise<void> {
    const from = this.jobs.findIndex((job) => job.id === id)
    if (from >= 0) this.jobs.splice(to, 0, ...this.jobs.splice(from, 1))
    return this.settle()
  }

  setPaused(paused: boolean): Promise<void> {
    this.paused = paused
    return this.settle()
  }

  setWorkers(workers: number): Promise<void> {
    this.workers = workers
    return this.settle()
  }

  /** Checkpoints the running job and leaves it listed for the next start. */
  close(): Promise<void> {
    this.closed = true
    return this.settle()
  }

  /** What a running job has so far. */
  snapshot(job: Job | undefined): Result | undefined {
    return job?.version && job === this.active?.job ? this.active.run.snapshot() : undefined
  }

  private wanted(): Job | undefined {
    return this.paused || this.closed ? undefined : this.jobs.find((job) => !job.error && !job.over)
  }

  private settle(): Promise<void> {
    this.options.onChange()
    this.turn = this.turn.then(() => this.reconcile())
    return this.turn
  }

  private async reconcile(): Promise<void> {
    const { active } = this
    if (active && (active.ended || active.job !== this.wanted() || active.workers !== this.workers)) {
      const { job, run } = active
      await this.attempt(job, async () => {
        const result = await run.stop()
        if (result.state !== 'partial') job.over = true
        if (job.over) this.options.onEnd(job, result)
      })
      job.version = 0
      this.active = undefined
    }
    // A job that was cancelled during the wait above may still be running. The next turn stops it.
    this.jobs = this.jobs.filter((job) => !job.over || job === this.running)
    if (this.jobs.length === 0) this.paused = false
    await this.store()
    for (let next = this.wanted(); next && !this.active; next = this.wanted()) {
      const job = next
      await this.attempt(job, () => this.start(job))
    }
    this.options.onChange()
  }

  private async start(job: Job): Promise<void> {
    const { workerFile, checkpointSeconds, log, onChange } = this.options
    const { workers } = this
    const project = this.options.projectOf(job)
    await this.takeUpOld(job)
    const { experiment, extend } = job
    const verb = extend && project.entry(job.entry).result?.state === 'partial' ? 'Resuming' : 'Starting'
    log(`${verb} ${JSON.stringify(experiment.title)} on ${counted(workers, 'worker')}`)
    const run = await project.run(job.entry, {
      experiment,
      extend,
      workers,
      workerFile,
      checkpointSeconds,
      onProgress(progress) {
        job.progress = progress
        job.version++
        onChange()
      },
    })
    const active = { job, run, workers, ended: false }
    this.active = active
    void Promise.allSettled([run.done]).then(() => {
      active.ended = true
      // `close` has a turn of its own, and nothing may be written after it.
      if (this.active === active && !this.closed) void this.settle()
    })
    // From now on, the entry's result is this job's own.
    job.extend = true
    await this.store()
  }

  /** Version 0.1 kept checkpoints beside the queue, in a folder for each job. */
  private async takeUpOld(job: Job): Promise<void> {
    const stopped = this.stopped.find(
      ({ entry, experiment }) => job.extend && entry === job.entry && repeats(job.experiment, experiment),
    )
    const folder = join(this.options.folder, (stopped ?? job).id)
    if (await this.options.projectOf(job).takeUp(job.entry, folder)) job.extend = true
    this.stopped = this.stopped.filter((one) => one !== stopped)
  }

  private async attempt(job: Job, work: () => Promise<void>): Promise<void> {
    try {
      await work()
    } catch (error) {
      job.error = messageOf(error)
      this.options.log(`${JSON.stringify(job.experiment.title)} failed: ${job.error}`)
      this.options.onEnd(job)
    }
  }

  private async store(): Promise<void> {
    const { paused, workers, jobs, stopped } = this
    // A full disk must not stop the work: the results can still be saved elsewhere.
    await writeQueue(this.options.folder, { paused, workers, jobs, stopped }).catch((error) =>
      this.options.log(`The queue could not be stored: ${messageOf(error)}`),
    )
  }
}
