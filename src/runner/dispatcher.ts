import { EventEmitter, once } from 'node:events'
import { sizeOf } from '../engine/ensemble/ranges'
import { messageOf } from '../engine/input-error'
import { unitSeconds } from '../engine/stochastic/cost'
import type { Assignment } from '../engine/stochastic/driver'
import { Simulation } from '../engine/stochastic/simulation'
import { MOST_THREADS } from '../engine/stochastic/wasm'
import type { Admission } from './admission'
import { Pool } from './pool'
import { RunningTask } from './running-task'
import { reportSeconds } from './task'
import type { Part, Workload } from './workload'

/** Long enough to hide the cost of a task, and short enough that threads finish together. */
const TASK_SECONDS = 0.5
/** After this long, threads that have not heeded a stop are ended. */
const GRACE_MS = 500
/** A method fails at a point when its threads have died this often. */
const MOST_CRASHES = 3

export interface Threads {
  workers: number
  /** The built worker.ts. */
  workerFile: string
  /** Threads that outlast the run, as many as `workers`. Starting new ones takes longer than a short run does. */
  pool?: Pool
}

interface DispatchOptions extends Threads, Admission {
  chainFolder?: string
  log(line: string): void
}

/** Keeps the threads busy with what is left of a workload: first the theories, then the simulations. */
export class Dispatcher {
  tasks: RunningTask[] = []
  /** Resolves when no thread has work any more, and all have ended. */
  readonly done: Promise<void>
  private readonly helperThreads = new Set<number>()
  private readonly crashes = new Map<Part, number>()
  private readonly leaders: Pool
  private readonly helpers: Pool
  private readonly parts: Set<Part>
  private readonly events = new EventEmitter()
  private stopped = false

  constructor(
    { theories, simulations }: Workload,
    private readonly options: DispatchOptions,
  ) {
    const { workerFile, workers, leaders, helpers, threadBytes } = options
    // Only a pool of the run's own keeps it to fewer threads, or to smaller ones.
    const lent = leaders === workers && !threadBytes ? options.pool : undefined
    this.leaders = lent ?? new Pool(workerFile, leaders, { threadBytes })
    this.helpers = new Pool(workerFile, Math.max(1, helpers), { threadBytes })
    this.parts = new Set([...theories, ...simulations])
    this.dispatch()
    this.done = this.until(() => this.tasks.length === 0).then(async () => {
      await Promise.all([lent ? undefined : this.leaders.close(), this.helpers.close()])
    })
  }

  stop(): void {
    if (this.stopped) return
    this.stopped = true
    for (const task of this.tasks) task.stop()
    const cutOff = setInterval(() => {
      for (const { control, abort } of this.tasks) if (!Atomics.load(control.saving, 0)) abort.abort()
    }, GRACE_MS)
    void this.done.finally(() => clearInterval(cutOff))
  }

  /** Resolves once each running task has reported all that it has, and has saved its chain. */
  settle(): Promise<void> {
    const asked = new Map(this.tasks.map((task) => [task, Atomics.add(task.control.epoch, 0, 1) + 1]))
    return this.until(() => this.tasks.every((task) => task.epoch >= (asked.get(task) ?? 0)))
  }

  private async until(ready: () => boolean): Promise<void> {
    while (!ready()) await once(this.events, 'change')
  }

  private dispatch(): void {
    const { workers, leaders } = this.options
    while (!this.stopped && this.tasks.reduce((busy, { helpers }) => busy + 1 + helpers, 0) < workers) {
      if (!(this.tasks.length < leaders && this.startTask()) && !this.startHelper()) break
    }
    this.events.emit('change')
  }

  private crashed(part: Part, error: unknown): void {
    if (this.stopped) return
    const crashes = (this.crashes.get(part) ?? 0) + 1
    const last = crashes >= MOST_CRASHES
    this.crashes.set(part, crashes)
    const limited = this.options.threadBytes && /memory/i.test(messageOf(error))
    const cause = `${messageOf(error)}${limited ? '. Raise ulimit -v, or use fewer workers' : ''}`
    const what = `A worker failed on ${part.method} at point ${part.point.index + 1}: ${cause}.`
    this.options.log(`${what} ${last ? 'The rest of the run goes on without it.' : 'Trying again.'}`)
    if (last) part.fail(`Its worker failed ${crashes} times: ${cause}`)
  }

  private assign(simulation: Simulation, others: RunningTask[]): Assignment | undefined {
    const { point, plan } = simulation
    const taken = others.flatMap(({ assignment }) => (assignment ? [assignment.units] : []))
    const share = sizeOf(simulation.remaining(taken)) / (2 * this.options.workers)
    const perSecond = 1 / unitSeconds(point, plan)
    // Tasks shrink towards the end, though not to the point where their own cost shows.
    const most = Math.min(
      Math.max(TASK_SECONDS, reportSeconds(point)) * perSecond,
      Math.max(share, (0.01 + point.samples / 4e5) * perSecond),
    )
    return simulation.assign(Math.ceil(most), taken)
  }

  private nextTask(): RunningTask | undefined {
    const heard = (warning?: string) => {
      if (warning) this.options.log(warning)
      this.events.emit('change')
    }
    for (const part of this.parts) {
      const others = this.tasks.filter((task) => task.part === part)
      if (!part.isOpen) this.parts.delete(part)
      else if (part instanceof Simulation) {
        const assignment = this.assign(part, others)
        if (assignment) return new RunningTask(part, assignment, heard)
      } else if (others.length === 0) return new RunningTask(part, undefined, heard)
    }
    return undefined
  }

  private startTask(): boolean {
    const task = this.nextTask()
    if (!task) return false
    this.tasks.push(task)
    void task
      .run(this.leaders, this.options.chainFolder)
      .catch((error) => this.crashed(task.part, error))
      .finally(() => {
        this.tasks = this.tasks.filter((one) => one !== task)
        this.dispatch()
      })
    return true
  }

  private startHelper(): boolean {
    const [task] = this.tasks.filter((one) => one.wantsHelp).sort((a, b) => a.helpers - b.helpers)
    let thread = 1
    while (this.helperThreads.has(thread)) thread++
    if (!task || thread > this.options.helpers || thread >= MOST_THREADS) return false
    this.helperThreads.add(thread)
    void task.addHelper(this.helpers, thread).finally(() => this.helperThreads.delete(thread))
    return true
  }
}
