import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { repeats } from '../engine/experiment/fingerprint'
import { messageOf } from '../engine/input-error'
import type { Progress } from '../engine/progress'
import type { Result } from '../engine/result'
import { discardCheckpoints, recoverCheckpoint } from './checkpoints'
import { readQueue, writeQueue, type Order } from './queue-file'
import { startRun, type Run } from './run'

/** A result lacks the chains under way, which may stand for hours of work, so the last few are kept. */
const MOST_STOPPED = 3

export interface Job extends Order {
  progress?: Progress
  /** Why it could not go on. It then stays listed, with its checkpoints, and the others pass it. */
  error?: string
  /** Goes up whenever `snapshot` has something new. */
  version: number
  /** Set while its result is being collected and delivered. */
  over?: 'finished' | 'cancelled'
}

interface Slot extends Job {
  /** What it had computed when it was last stopped. */
  held?: Result
}

export interface QueueOptions {
  /** Holds the list of jobs and their checkpoints. */
  folder: string
  workerFile: string
  /** Until `setWorkers` says otherwise. */
  workers: number
  checkpointSeconds: number
  /** The result that a job builds on, asked for only when the job starts. */
  previous(job: Job): Result | undefined
  /** Must resolve only once the result is on disk, for the job's checkpoints are then discarded. */
  deliver(job: Job, result: Result): Promise<void>
  onFailure(job: Job): void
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
  private slots: Slot[] = []
  private stopped: Order[] = []
  private active?: { slot: Slot; run: Run; workers: number; ended: boolean }
  private closed = false
  private turn = Promise.resolve()

  constructor(private readonly options: QueueOptions) {
    this.workers = options.workers
  }

  get jobs(): readonly Job[] {
    return this.slots
  }

  get running(): Job | undefined {
    return this.active?.slot
  }

  /** As the user should see it: a job that is only starting or ending counts as running. */
  stateOf(job: Job): 'waiting' | 'running' | 'paused' | 'failed' {
    if (job.error) return 'failed'
    if (job.over || job === (this.running ?? this.wanted())) return 'running'
    return this.paused ? 'paused' : 'waiting'
  }

  /** Takes up the jobs that an earlier process left, each from its checkpoint. */
  async resume(): Promise<void> {
    const stored = await readQueue(this.options.folder).catch((error) => {
      this.options.log(`The stored queue could not be read: ${messageOf(error)}`)
    })
    if (!stored) return
    this.paused = stored.paused
    this.workers = stored.workers
    this.stopped = stored.stopped
    for (const order of stored.jobs) {
      const held = await recoverCheckpoint(this.checkpointsOf(order), this.options.log)
      this.slots.push({ ...order, held, version: held ? 1 : 0 })
    }
    return this.settle()
  }

  /** Does nothing if the entry is queued already, unless that job failed: it is then tried again. */
  add(order: Omit<Order, 'id'>): Promise<void> {
    const same = this.slots.find(({ project, entry }) => project === order.project && entry === order.entry)
    if (!same) this.slots.push({ ...order, id: this.reclaim(order) ?? randomUUID(), version: 0 })
    else if (same.error) Object.assign(same, order, { error: undefined, over: undefined })
    return this.settle()
  }

  /** Takes a job off the list, and delivers whatever it has computed. */
  cancel(id: string): Promise<void> {
    const slot = this.slots.find((one) => one.id === id)
    if (slot) slot.over = 'cancelled'
    return this.settle()
  }

  /** A job moved ahead of the running one takes its place at once. */
  move(id: string, to: number): Promise<void> {
    const from = this.slots.findIndex((slot) => slot.id === id)
    if (from >= 0) this.slots.splice(to, 0, ...this.slots.splice(from, 1))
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

  snapshot(id: string): Result | undefined {
    return this.active?.slot.id === id
      ? this.active.run.snapshot()
      : this.slots.find((slot) => slot.id === id)?.held
  }

  /** The id, and so the checkpoints, of a cancelled job that this order carries on. */
  private reclaim({ entry, experiment, extend }: Omit<Order, 'id'>): string | undefined {
    const found = this.stopped.find(
      (order) => extend && order.entry === entry && repeats(experiment, order.experiment),
    )
    this.stopped = this.stopped.filter((order) => order !== found)
    return found?.id
  }

  private checkpointsOf(order: Order): string {
    return join(this.options.folder, order.id)
  }

  private wanted(): Slot | undefined {
    return this.paused || this.closed ? undefined : this.slots.find((slot) => !slot.error && !slot.over)
  }

  private settle(): Promise<void> {
    this.options.onChange()
    this.turn = this.turn.then(() => this.reconcile())
    return this.turn
  }

  private async reconcile(): Promise<void> {
    const { active } = this
    if (active && (active.ended || active.slot !== this.wanted() || active.workers !== this.workers)) {
      await this.attempt(active.slot, async () => {
        active.slot.held = await (active.ended ? active.run.done : active.run.stop())
        active.slot.version++
        if (active.slot.held.state !== 'partial') active.slot.over ??= 'finished'
      })
      this.active = undefined
    }
    // A job that was cancelled during the wait above may still be running. The next turn stops it.
    for (const slot of this.slots.filter((one) => one.over && one !== this.active?.slot))
      await this.retire(slot)
    if (this.slots.length === 0) this.paused = false
    await this.store()
    for (let next = this.wanted(); next && !this.active; next = this.wanted()) {
      const slot = next
      await this.attempt(slot, async () => this.start(slot))
    }
    this.options.onChange()
  }

  private start(slot: Slot): void {
    const { workerFile, checkpointSeconds, log, onChange } = this.options
    const previous = slot.held ?? (slot.extend ? this.options.previous(slot) : undefined)
    const { experiment } = slot
    log(
      `${slot.held ? 'Resuming' : 'Starting'} ${JSON.stringify(experiment.title)} on ${this.workers} worker${this.workers === 1 ? '' : 's'}`,
    )
    const run = startRun({
      experiment,
      previous,
      workers: this.workers,
      workerFile,
      background: true,
      checkpoints: { folder: this.checkpointsOf(slot), everySeconds: checkpointSeconds },
      log,
      onProgress(progress) {
        slot.progress = progress
        slot.version++
        onChange()
      },
    })
    const active = { slot, run, workers: this.workers, ended: false }
    const end = () => {
      active.ended = true
      if (this.active === active) void this.settle()
    }
    this.active = active
    run.done.then(end, end)
  }

  private async retire(slot: Slot): Promise<void> {
    const { held, over } = slot
    const delivered = !held || (await this.attempt(slot, () => this.options.deliver(slot, held)))
    if (!delivered && over === 'finished') {
      slot.over = undefined
      return
    }
    this.slots = this.slots.filter((one) => one !== slot)
    const { id, project, entry, extend } = slot
    const resumable = held?.state === 'partial'
    if (resumable) this.stopped.unshift({ id, project, entry, extend, experiment: held.experiment })
    const spent = resumable ? this.stopped.splice(MOST_STOPPED) : [slot]
    // Off the list first: a listed job without its checkpoints would be computed again.
    await this.store()
    for (const order of spent) {
      await discardCheckpoints(this.checkpointsOf(order)).catch((error) => this.options.log(messageOf(error)))
    }
  }

  private async attempt(slot: Slot, work: () => Promise<void>): Promise<boolean> {
    try {
      await work()
      return true
    } catch (error) {
      slot.error = messageOf(error)
      this.options.log(`${JSON.stringify(slot.experiment.title)} failed: ${slot.error}`)
      this.options.onFailure(slot)
      return false
    }
  }

  private async store(): Promise<void> {
    const { paused, workers, slots, stopped } = this
    // A full disk must not stop the work: the results can still be saved elsewhere.
    await writeQueue(this.options.folder, { paused, workers, jobs: slots, stopped }).catch((error) =>
      this.options.log(`The queue could not be stored: ${messageOf(error)}`),
    )
  }
}
