import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import type { Series } from '../engine/result'
import type { Pool } from './pool'
import { newControl, type TheoryMessage } from './task'
import type { Solution } from './workload'

/** The runner's end of one theory task. It keeps the solution's series up to date. */
export class RunningTheory {
  readonly control = newControl()
  readonly abort = new AbortController()
  /** The last checkpoint for which the thread has done its part. */
  epoch = 0

  constructor(
    readonly solution: Solution,
    private readonly heard: () => void,
  ) {}

  async run(pool: Pool): Promise<void> {
    const { solution, control } = this
    const { method, point, series: earlier } = solution
    const { port1, port2: port } = new MessageChannel()
    port1.on('message', (message: TheoryMessage) => this.receive(message))
    const ended = pool.run<Series>(
      { kind: 'theory', method, point, earlier, control, port },
      this.abort.signal,
    )
    solution.series = await ended.finally(() => {
      // The last messages may come after the task's own end.
      for (let next; (next = receiveMessageOnPort(port1));) this.receive(next.message as TheoryMessage)
      port1.close()
    })
  }

  private receive({ series, epoch }: TheoryMessage): void {
    this.solution.series = series
    this.epoch = epoch
    this.heard()
  }
}
