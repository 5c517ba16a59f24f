import { messageOf } from '../engine/input-error'
import { unitSeconds } from '../engine/stochastic/cost'
import { MOST_THREADS } from '../engine/stochastic/wasm'
import type { Simulation } from '../engine/stochastic/simulation'
import { sizeOf } from '../engine/ensemble/ranges'
import type { Admission } from './admission'
import { Pool } from './pool'
import { RunningSimulation } from './running-simulation'
import { RunningTheory } from './running-theory'
import { reportSeconds } from './task'
import { failedSeries, type Solution, type Workload } from './workload'

/** Long enough to hide the cost of a task, and short enough that threads finish together. */
const TASK_SECONDS = 0.5
/** After this long, threads that have not heeded a stop are ended. */
const GRACE_MS = 500
/** A method fails at a point when its threads have died this often. */
const MOST_CRASHES = 3

export interface DispatchOptions extends Admission {
  workerFile: string
  workers: number
  pool?: Pool
  chainFolder?: string
  background?: boolean
  log(line: string): void
}

/** Keeps the threads busy with what is left of a workload: first the theories, then the simulations. */
export class Dispatcher {
  readonly solving = new Set<RunningTheory>()
  readonly simulating = new Set<RunningSimulation>()
  /** Resolves when no thread has work any more, and all have ended. */
  readonly done: Promise<void>
  private readonly helperThreads = new Set<number>()
  private readonly crashes = new Map<Solution | Simulation, number>()
  private readonly leaders: Pool
  private readonly helpers: Pool
  private readonly theories: Solution[]
  private readonly simulations: Set<Simulation>
  private waiters: { ready(): boolean; resolve(): void }[] = []
  private stopped = false

  constructor(
    workload: Workload,
    private readonly options: DispatchOptions,
  ) {
    const { workerFile, workers, leaders, helpers, background, threadBytes } = options
    // Only a pool of the run's own keeps it to fewer threads, or to smaller ones.
    const lent = leaders === workers && !threadBytes ? options.pool : undefined
    this.leaders = lent ?? new Pool(workerFile, leaders, { background, threadBytes })
    this.helpers = new Pool(workerFile, Math.max(1, helpers), { background, threadBytes })
    this.theories = workload.theories.filter((solution) => solution.series?.state !== 'complete').reverse()
    this.simulations = new Set(workload.simulations.filter(({ isOpen }) => isOpen))
    this.dispatch()
    this.done = this.until(() => this.solving.size + this.simulating.size === 0).then(async () => {
      await Promise.all([lent ? undefined : this.leaders.close(), this.helpers.close()])
    })
  }

  stop(): void {
    if (this.stopped) return
    this.stopped = true
    for (const { control } of this.tasks()) Atomics.store(control.stop, 0, 1)
    const cutOff = setInterval(() => {
      for (const { control, abort } of this.tasks()) if (!Atomics.load(control.saving, 0)) abort.abort()
    }, GRACE_MS)
    void this.done.finally(() => clearInterval(cutOff))
  }

  /** Resolves once each running task has reported all that it has, and has saved its chain. */
  settle(): Promise<void> {
    const asked = this.tasks().map((running) => ({
      running,
      epoch: Atomics.add(running.control.epoch, 0, 1) + 1,
    }))
    return this.until(() =>
      asked.every(({ running, epoch }) => running.epoch >= epoch || !this.tasks().includes(running)),
    )
  }

  private tasks(): (RunningTheory | RunningSimulation)[] {
    return [...this.solving, ...this.simulating]
  }

  private until(ready: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.waiters.push({ ready, resolve })
      this.wake()
    })
  }

  private wake(): void {
    this.waiters = this.waiters.filter(({ ready, resolve }) => !ready() || resolve())
  }

  private dispatch(): void {
    const { workers, leaders } = this.options
    while (!this.stopped) {
      const leading = this.solving.size + this.simulating.size
      const helping = [...this.simulating].reduce((sum, running) => sum + running.helpers, 0)
      if (leading + helping >= workers) break
      if (!(leading < leaders && (this.startTheory() || this.startSimulation())) && !this.startHelper()) break
    }
    this.wake()
  }

  /** Returns the reason if this part has now crashed too often. */
  private crashed(part: Solution | Simulation, error: unknown): string | undefined {
    if (this.stopped) return undefined
    const crashes = (this.crashes.get(part) ?? 0) + 1
    const last = crashes >= MOST_CRASHES
    this.crashes.set(part, crashes)
    const limited = this.options.threadBytes && /memory/i.test(messageOf(error))
    const cause = `${messageOf(error)}${limited ? '. Raise ulimit -v, or use fewer workers' : ''}`
    const what = `A worker failed on ${part.method} at point ${part.point.index + 1}: ${cause}.`
    this.options.log(`${what} ${last ? 'The rest of the run goes on without it.' : 'Trying again.'}`)
    return last ? `Its worker failed ${crashes} times: ${cause}` : undefined
  }

  private startTheory(): boolean {
    const solution = this.theories.pop()
    if (!solution) return false
    const running = new RunningTheory(solution, () => this.wake())
    this.solving.add(running)
    void running
      .run(this.leaders)
      .catch((error) => {
        const reason = this.crashed(solution, error)
        if (reason === undefined) this.theories.push(solution)
        else solution.series = failedSeries(solution.method, reason, solution.series)
      })
      .finally(() => {
        this.solving.delete(running)
        this.dispatch()
      })
    return true
  }

  private nextSimulation(): RunningSimulation | undefined {
    for (const simulation of this.simulations) {
      if (!simulation.isOpen) {
        this.simulations.delete(simulation)
        continue
      }
      const { point, plan } = simulation
      const taken = [...this.simulating]
        .filter((running) => running.simulation === simulation)
        .map((running) => running.assignment.units)
      const share = sizeOf(simulation.remaining(taken)) / (2 * this.options.workers)
      const perSecond = 1 / unitSeconds(point, plan)
      // Tasks shrink towards the end, though not to the point where their own cost shows.
      const most = Math.min(
        Math.max(TASK_SECONDS, reportSeconds(point)) * perSecond,
        Math.max(share, (0.01 + point.samples / 4e5) * perSecond),
      )
      const assignment = simulation.assign(Math.ceil(most), taken)
      if (!assignment) continue
      return new RunningSimulation(simulation, assignment, (warning) => {
        if (warning) this.options.log(warning)
        this.wake()
      })
    }
    return undefined
  }

  private startSimulation(): boolean {
    const running = this.nextSimulation()
    if (!running) return false
    this.simulating.add(running)
    void running
      .run(this.leaders, this.options.chainFolder)
      .catch((error) => {
        const reason = this.crashed(running.simulation, error)
        if (reason !== undefined) running.simulation.fail(reason)
      })
      .finally(() => {
        this.simulating.delete(running)
        this.dispatch()
      })
    return true
  }

  private startHelper(): boolean {
    const [running] = [...this.simulating]
      .filter((one) => one.wantsHelp)
      .sort((a, b) => a.helpers - b.helpers)
    let thread = 1
    while (this.helperThreads.has(thread)) thread++
    if (!running || thread > this.options.helpers || thread >= MOST_THREADS) return false
    this.helperThreads.add(thread)
    void running.addHelper(this.helpers, thread).finally(() => this.helperThreads.delete(thread))
    return true
  }
}
