import type { Experiment } from '../engine/experiment/schema'
import { messageOf } from '../engine/input-error'
import type { Result, Series } from '../engine/result'
import { VERSION } from '../engine/version'
import { Pool } from './pool'
import { RunningSimulation } from './running-simulation'
import { newControl, type Control } from './task'
import { failedSeries, Workload } from './workload'

/** A preview that takes longer than this shows what it has. Run computes the rest. */
const PATIENCE_MS = 5000

const stop = (control: Control) => void Atomics.store(control.stop, 0, 1)

/** Aborts with `signal`, or else after a time. */
function limited(signal: AbortSignal, ms: number): AbortSignal {
  const limit = new AbortController()
  signal.addEventListener('abort', () => limit.abort())
  setTimeout(() => limit.abort(), ms).unref()
  return limit.signal
}

/** Computes previews on threads of its own, so that a full pool does not delay them. */
export class Previewer {
  private readonly pool: Pool
  /** Stops the preview that is under way. */
  private current?: AbortController

  constructor(workerFile: string) {
    // One thread for the theories, and one for the simulation.
    this.pool = new Pool(workerFile, 2)
  }

  /**
   * The theories, and as many trajectories as are done in `simulationMs`, which needs a seed.
   * Resolves to undefined if a later call has superseded this one.
   */
  async solve(experiment: Experiment, simulationMs = 0): Promise<Result | undefined> {
    this.current?.abort()
    const mine = (this.current = new AbortController())
    const began = new Date()
    const workload = new Workload(experiment)
    await Promise.all([
      this.solveTheories(workload, limited(mine.signal, PATIENCE_MS)),
      simulationMs > 0 && this.simulate(workload, limited(mine.signal, Math.min(simulationMs, PATIENCE_MS))),
    ])
    if (mine.signal.aborted) return undefined
    const seconds = (Date.now() - began.getTime()) / 1000
    return workload.result('live', {
      version: VERSION,
      versions: [VERSION],
      started: began.toISOString(),
      seconds,
      workers: 1,
    })
  }

  async close(): Promise<void> {
    this.current?.abort()
    await this.pool.close()
  }

  private async solveTheories({ theories }: Workload, signal: AbortSignal): Promise<void> {
    const control = newControl()
    signal.addEventListener('abort', () => stop(control))
    for (const solution of theories) {
      if (signal.aborted) return
      const { method, point } = solution
      solution.series = await this.pool
        .run<Series>({ kind: 'theory', method, point, control })
        .catch((error) => failedSeries(method, messageOf(error)))
    }
  }

  private async simulate({ simulations }: Workload, signal: AbortSignal): Promise<void> {
    let running: RunningSimulation | undefined
    signal.addEventListener('abort', () => running && stop(running.control))
    for (const simulation of simulations) {
      const assignment = simulation.assign(Infinity)
      if (signal.aborted || !assignment) return
      running = new RunningSimulation(simulation, assignment, () => undefined)
      await running.run(this.pool).catch((error) => simulation.fail(messageOf(error)))
    }
  }
}
