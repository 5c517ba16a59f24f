import { messageOf } from '../engine/input-error'
import type { Series } from '../engine/result'
import { unitSeconds } from '../engine/stochastic/cost'
import { SEATS } from '../engine/stochastic/machine'
import { sizeOf } from '../engine/stochastic/ranges'
import { Pool } from './pool'
import { SimulationJob } from './simulation-job'
import { newControl, reportSeconds, type Control } from './task'
import { failedSeries, type SimulationCell, type TheoryCell, type Worksheet } from './worksheet'

/** Long enough to hide the cost of a task, and short enough that threads finish together. */
const TASK_SECONDS = 0.5
/** After this long, threads that have not heeded a stop are ended. */
const GRACE_MS = 500
/** A cell fails when its threads have died this often. */
const MOST_CRASHES = 3

export interface DispatchOptions {
  workerFile: string
  workers: number
  /** How many of the workers may hold a chain of their own. */
  leaders: number
  chainFolder?: string
  background?: boolean
  log(line: string): void
}

export interface TheoryJob {
  cell: TheoryCell
  control: Control
  abort: AbortController
}

/** Keeps the threads busy with a worksheet's open cells: first the theories, then the simulations. */
export class Dispatcher {
  readonly solving = new Set<TheoryJob>()
  readonly simulating = new Set<SimulationJob>()
  /** Resolves when no thread has work any more, and all have ended. */
  readonly done: Promise<void>
  private readonly seats = new Set<number>()
  private readonly crashes = new Map<TheoryCell | SimulationCell, number>()
  private readonly leaders: Pool
  private readonly helpers: Pool
  private readonly theories: TheoryCell[]
  private readonly simulations: Set<SimulationCell>
  private waiters: { ready(): boolean; resolve(): void }[] = []
  private stopped = false

  constructor(
    sheet: Worksheet,
    private readonly options: DispatchOptions,
  ) {
    this.leaders = new Pool(options.workerFile, options.leaders, options.background)
    this.helpers = new Pool(options.workerFile, Math.max(1, options.workers - 1), options.background)
    this.theories = sheet.theories.filter((cell) => cell.series?.state !== 'complete').reverse()
    this.simulations = new Set(sheet.simulations.filter((cell) => cell.isOpen))
    this.dispatch()
    this.done = this.until(() => this.solving.size + this.simulating.size === 0).then(async () => {
      await Promise.all([this.leaders.close(), this.helpers.close()])
    })
  }

  stop(): void {
    if (this.stopped) return
    this.stopped = true
    const jobs = () => [...this.solving, ...this.simulating]
    for (const { control } of jobs()) Atomics.store(control.stop, 0, 1)
    const cutOff = setInterval(() => {
      for (const { control, abort } of jobs()) if (!Atomics.load(control.saving, 0)) abort.abort()
    }, GRACE_MS)
    void this.done.finally(() => clearInterval(cutOff))
  }

  /** Resolves once each running simulation has reported all that it has, and has saved its chain. */
  settle(): Promise<void> {
    const asked = [...this.simulating].map((job) => ({
      job,
      epoch: Atomics.add(job.control.epoch, 0, 1) + 1,
    }))
    return this.until(() => asked.every(({ job, epoch }) => job.epoch >= epoch || !this.simulating.has(job)))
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
      const helping = [...this.simulating].reduce((sum, job) => sum + job.helpers, 0)
      if (leading + helping >= workers) break
      if (!(leading < leaders && (this.startTheory() || this.startSimulation())) && !this.startHelper()) break
    }
    this.wake()
  }

  /** Returns the reason if the cell has now crashed too often. */
  private crashed(cell: TheoryCell | SimulationCell, error: unknown): string | undefined {
    if (this.stopped) return undefined
    const crashes = (this.crashes.get(cell) ?? 0) + 1
    const last = crashes >= MOST_CRASHES
    this.crashes.set(cell, crashes)
    const what = `A worker failed on ${cell.method} at point ${cell.point.index + 1}: ${messageOf(error)}.`
    this.options.log(`${what} ${last ? 'The rest of the run goes on without it.' : 'Trying again.'}`)
    return last ? `Its worker failed ${crashes} times: ${messageOf(error)}` : undefined
  }

  private startTheory(): boolean {
    const cell = this.theories.pop()
    if (!cell) return false
    const job = { cell, control: newControl(), abort: new AbortController() }
    this.solving.add(job)
    void this.leaders
      .run<Series>(
        { kind: 'theory', method: cell.method, point: cell.point, control: job.control },
        job.abort.signal,
      )
      .then(
        (series) => (cell.series = series),
        (error) => {
          const reason = this.crashed(cell, error)
          if (reason === undefined) this.theories.push(cell)
          else cell.series = failedSeries(cell.method, reason)
        },
      )
      .finally(() => {
        this.solving.delete(job)
        this.dispatch()
      })
    return true
  }

  private nextSimulation(): SimulationJob | undefined {
    for (const cell of this.simulations) {
      if (!cell.isOpen) {
        this.simulations.delete(cell)
        continue
      }
      const { account, point } = cell
      const taken = [...this.simulating].filter((job) => job.cell === cell).map((job) => job.assignment.units)
      const share = sizeOf(account.remaining(taken)) / (2 * this.options.workers)
      const perSecond = 1 / unitSeconds(point, account.plan)
      // Tasks shrink towards the end, though not to the point where their own cost shows.
      const most = Math.min(
        Math.max(TASK_SECONDS, reportSeconds(point)) * perSecond,
        Math.max(share, 0.01 * perSecond),
      )
      const assignment = account.assign(Math.ceil(most), taken)
      if (!assignment) continue
      return new SimulationJob(cell, assignment, (warning) => {
        if (warning) this.options.log(warning)
        this.wake()
      })
    }
    return undefined
  }

  private startSimulation(): boolean {
    const job = this.nextSimulation()
    if (!job) return false
    this.simulating.add(job)
    void job
      .run(this.leaders, this.options.chainFolder)
      .catch((error) => {
        const reason = this.crashed(job.cell, error)
        if (reason !== undefined) job.cell.fail(reason)
      })
      .finally(() => {
        this.simulating.delete(job)
        this.dispatch()
      })
    return true
  }

  private startHelper(): boolean {
    const [job] = [...this.simulating].filter((one) => one.wantsHelp).sort((a, b) => a.helpers - b.helpers)
    let seat = 1
    while (this.seats.has(seat)) seat++
    if (!job || seat >= SEATS) return false
    this.seats.add(seat)
    void job.addHelper(this.helpers, seat).finally(() => this.seats.delete(seat))
    return true
  }
}
