import { Piscina } from 'piscina'
import { THREAD_LIMITS } from './address-space'
import type { Task, ThreadSettings } from './task'

/** Threads that start when first needed and last until `close`, which gives all their memory back. */
export class Pool {
  private piscina?: Piscina
  private failure?: Error

  constructor(
    private readonly workerFile: string,
    private readonly threads: number,
    private readonly settings: ThreadSettings = {},
  ) {}

  /** Aborting the signal ends the task's thread. */
  async run(task: Task, signal?: AbortSignal): Promise<unknown> {
    const piscina = (this.piscina ??= this.open())
    // The file is named with the task, so that a failure to load it is that task's failure.
    const options = {
      filename: this.workerFile,
      signal,
      transferList: (task.port ? [task.port] : []) as never,
    }
    return piscina.run({ ...task, ...this.settings }, options).catch((error) => {
      if (piscina !== this.piscina) throw this.failure
      this.failIfEmpty(piscina, error)
      throw error
    })
  }

  async close(): Promise<void> {
    await this.piscina?.destroy()
  }

  private open(): Piscina {
    const piscina = new Piscina({
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: 2 ** 31 - 1,
      recordTiming: false,
      ...(this.settings.threadBytes && { resourceLimits: THREAD_LIMITS }),
    })
    piscina.on('error', (error) => this.failIfEmpty(piscina, error))
    return piscina
  }

  /** Once its last thread has died, Piscina would let the other tasks wait for ever. They fail too. */
  private failIfEmpty(piscina: Piscina, error: Error): void {
    if (piscina !== this.piscina || piscina.threads.length > 0) return
    this.failure = error
    this.piscina = undefined
    void piscina.destroy()
  }
}
