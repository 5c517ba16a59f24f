import type { Experiment } from '../engine/experiment/schema'
import { messageOf } from '../engine/input-error'
import type { Result, Series } from '../engine/result'
import { VERSION } from '../engine/version'
import { Pool } from './pool'
import { isStopped, newControl, type Control } from './task'
import { failedSeries, Workload } from './workload'

/** A preview that takes longer than this shows what it has. Run computes the rest. */
const PATIENCE_MS = 5000

/** Solves the deterministic methods on a thread of its own, so that a full pool does not delay them. */
export class Previewer {
  private readonly pool: Pool
  private current?: Control

  constructor(workerFile: string) {
    this.pool = new Pool(workerFile, 1)
  }

  /** Resolves to undefined if a later call has superseded this one. */
  async solve(experiment: Experiment): Promise<Result | undefined> {
    this.supersede()
    const control = (this.current = newControl())
    const patience = setTimeout(() => Atomics.store(control.stop, 0, 1), PATIENCE_MS)
    const began = new Date()
    const workload = new Workload(experiment)
    for (const solution of workload.theories) {
      if (isStopped(control)) break
      const { method, point } = solution
      solution.series = await this.pool
        .run<Series>({ kind: 'theory', method, point, control })
        .catch((error) => failedSeries(method, messageOf(error)))
    }
    clearTimeout(patience)
    if (this.current !== control) return undefined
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
    this.supersede()
    await this.pool.close()
  }

  private supersede(): void {
    if (this.current) Atomics.store(this.current.stop, 0, 1)
    this.current = undefined
  }
}
