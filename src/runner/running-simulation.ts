import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import type { Assignment } from '../engine/stochastic/driver'
import { isShareable } from '../engine/stochastic/cost'
import type { Simulation } from '../engine/stochastic/simulation'
import type { Pool } from './pool'
import { newControl, type Message } from './task'

/** The runner's end of one simulation task. */
export class RunningSimulation {
  readonly control = newControl()
  readonly abort = new AbortController()
  /** The last checkpoint for which the thread has done its part. */
  epoch = 0
  /** The unit under way, and how much of it is done. */
  at: [unit: number, fraction: number]
  helpers = 0
  private readonly channel = new MessageChannel()

  constructor(
    readonly simulation: Simulation,
    readonly assignment: Assignment,
    private readonly heard: (warning?: string) => void,
  ) {
    this.at = [assignment.units[0], 0]
  }

  get wantsHelp(): boolean {
    const { point, plan } = this.assignment
    return isShareable(point, plan) && this.helpers < point.spins / 4e6 - 1
  }

  async run(pool: Pool, chainFolder?: string): Promise<void> {
    const { assignment, control } = this
    const { port1, port2 } = this.channel
    port1.on('message', (message: Message) => this.receive(message))
    try {
      await pool.run({ kind: 'simulation', assignment, control, port: port2, chainFolder }, this.abort.signal)
    } finally {
      // The last messages may come after the task's own end.
      for (let next; (next = receiveMessageOnPort(port1));) this.receive(next.message as Message)
      port1.close()
      Atomics.store(control.stop, 0, 1)
    }
  }

  /** Lends one more thread to the chain, until the task ends. */
  async addHelper(pool: Pool, thread: number): Promise<void> {
    const { port1, port2 } = new MessageChannel()
    this.helpers++
    // The chain's memory goes from thread to thread. Were it to pass through this one, it would stay allocated.
    this.channel.port1.postMessage(port1, [port1])
    try {
      await pool.run({
        kind: 'helper',
        control: this.control,
        port: port2,
        algorithm: this.assignment.plan.algorithm,
        thread,
      })
    } catch (error) {
      // The helper may have died with a block half done.
      this.abort.abort(error)
    } finally {
      // If the helper never started, the port is still here, and holds on to the memory that was sent to it.
      port2.close()
    }
  }

  private receive({ report, epoch, warning }: Message): void {
    if (report) {
      this.simulation.receive(this.assignment, report)
      this.at = [report.unit, report.fraction]
    }
    this.epoch = epoch ?? this.epoch
    this.heard(warning)
  }
}
