import type { Experiment } from '../engine/experiment/schema'
import { messageOf } from '../engine/input-error'
import type { Result } from '../engine/result'
import { Simulation } from '../engine/stochastic/simulation'
import { Pool } from './pool'
import { RunningTask } from './running-task'
import { Workload, type Part } from './workload'

/** A preview that takes longer than this shows what it has. Run computes the rest. */
const PATIENCE_MS = 5000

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
    const began = performance.now()
    const workload = new Workload(experiment)
    await Promise.all([
      this.compute(workload.theories, PATIENCE_MS, mine.signal),
      this.compute(workload.simulations, Math.min(simulationMs, PATIENCE_MS), mine.signal),
    ])
    if (mine.signal.aborted) return undefined
    const seconds = (performance.now() - began) / 1000
    return workload.result('live', { ...workload.provenance, seconds, workers: 1 })
  }

  async close(): Promise<void> {
    this.current?.abort()
    await this.pool.close()
  }

  private async compute(parts: Part[], ms: number, superseded: AbortSignal): Promise<void> {
    let task: RunningTask | undefined
    let over = ms === 0
    const stop = () => {
      over = true
      task?.stop()
    }
    superseded.addEventListener('abort', stop)
    setTimeout(stop, ms).unref()
    for (const part of parts) {
      if (over) return
      task = new RunningTask(part, part instanceof Simulation ? part.assign(Infinity) : undefined)
      await task.run(this.pool).catch((error) => part.fail(messageOf(error)))
    }
  }
}
