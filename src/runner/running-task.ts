import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import { isShareable } from '../engine/stochastic/cost'
import type { Assignment } from '../engine/stochastic/driver'
import { Simulation } from '../engine/stochastic/simulation'
import type { Pool } from './pool'
import { newControl, type Message, type Task } from './task'
import type { Part } from './workload'

/** The runner's end of one task: a theory, or an assignment of a simulation. It keeps that part up to date. */
export class RunningTask {
  readonly control = newControl()
  readonly abort = new AbortController()
  /** The last checkpoint for which the thread has done its part. */
  epoch = 0
  /** A simulation's latest report says which unit is under way, and how much of it is done. */
  at?: { unit: number; fraction: number }
  helpers = 0
  private readonly channel = new MessageChannel()

  constructor(
    readonly part: Part,
    readonly assignment?: Assignment,
    private readonly heard?: (warning?: string) => void,
  ) {}

  get wantsHelp(): boolean {
    const { assignment, helpers } = this
    if (!assignment) return false
    return isShareable(assignment.point, assignment.plan) && helpers < assignment.point.spins / 4e6 - 1
  }

  stop(): void {
    Atomics.store(this.control.stop, 0, 1)
  }

  async run(pool: Pool, chainFolder?: string): Promise<void> {
    const { part, control } = this
    const { port1, port2: port } = this.channel
    const task: Task =
      part instanceof Simulation
        ? { kind: 'simulation', assignment: this.assignment as Assignment, chainFolder, control, port }
        : { kind: 'theory', method: part.method, point: part.point, earlier: part.latest, control, port }
    port1.on('message', (message: Message) => this.receive(message))
    try {
      await pool.run(task, this.abort.signal)
    } finally {
      // The last messages may come after the task's own end.
      for (let next; (next = receiveMessageOnPort(port1));) this.receive(next.message as Message)
      port1.close()
      this.stop()
    }
  }

  /** Lends one more thread to the chain, until the task ends. */
  async addHelper(pool: Pool, thread: number): Promise<void> {
    const { port1, port2 } = new MessageChannel()
    this.helpers++
    // The chain's memory goes from thread to thread. Were it to pass through this one, it would stay allocated.
    this.channel.port1.postMessage(port1, [port1])
    try {
      const { algorithm } = (this.assignment as Assignment).plan
      await pool.run({ kind: 'helper', control: this.control, port: port2, algorithm, thread })
    } catch (error) {
      // The helper may have died with a block half done.
      this.abort.abort(error)
    } finally {
      // If the helper never started, the port is still here, and holds on to the memory that was sent to it.
      port2.close()
    }
  }

  private receive({ series, report, epoch, warning }: Message): void {
    const { part, assignment } = this
    if (!(part instanceof Simulation)) part.latest = series
    else if (report) {
      part.receive(assignment as Assignment, report)
      this.at = { unit: report.unit, fraction: report.fraction }
    }
    this.epoch = epoch ?? this.epoch
    this.heard?.(warning)
  }
}
