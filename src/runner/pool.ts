import type { TransferListItem } from 'node:worker_threads'
import { Piscina } from 'piscina'
import type { Task } from './task'

/** Threads that start when first needed and last until `close`, which gives all their memory back. */
export class Pool {
  private piscina?: Piscina

  constructor(
    private readonly workerFile: string,
    private readonly threads: number,
    private readonly background = false,
  ) {}

  /** Aborting the signal ends the task's thread. */
  run<Value>(task: Task, signal?: AbortSignal): Promise<Value> {
    const transferList: TransferListItem[] = 'port' in task ? [task.port] : []
    return (this.piscina ??= this.open()).run(
      { ...task, background: this.background },
      { signal, transferList: transferList as never },
    )
  }

  async close(): Promise<void> {
    await this.piscina?.destroy()
  }

  private open(): Piscina {
    const piscina = new Piscina({
      filename: this.workerFile,
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: 2 ** 31 - 1,
      recordTiming: false,
    })
    // A thread that dies with a task rejects that task. One that dies idle is replaced when needed.
    piscina.on('error', () => undefined)
    return piscina
  }
}
