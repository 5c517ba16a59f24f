// What passes between the runner and its worker threads.
import type { MessagePort } from 'node:worker_threads'
import type { Point } from '../engine/experiment/point'
import type { TheoryName } from '../engine/model/methods'
import type { Series } from '../engine/result'
import type { Assignment, Report } from '../engine/stochastic/driver'
import type { KernelName } from '../engine/stochastic/kernels'

/** Flags in shared memory, which a busy thread can read without going back to its event loop. */
export interface Control {
  /** Set by the runner: 1 to return with what there is. */
  stop: Int32Array
  /** Raised by the runner for each checkpoint. */
  epoch: Int32Array
  /** Set by the thread while it writes its chain or hands over its series, so that it is not cut off. */
  saving: Int32Array
  /** Set by a solver: the t that it has reached. */
  time: Float64Array
}

export function newControl(): Control {
  const shared = new SharedArrayBuffer(24)
  const flag = (offset: number) => new Int32Array(shared, offset, 1)
  return { stop: flag(0), epoch: flag(4), saving: flag(8), time: new Float64Array(shared, 16, 1) }
}

export function isStopped(control: Control): boolean {
  return Atomics.load(control.stop, 0) !== 0
}

/** The time between a task's reports, each of which costs the runner's thread time for every sample. */
export function reportSeconds(point: Point): number {
  return 0.15 + point.samples / 5e5
}

interface TaskBase {
  control: Control
  /** Carries `Message`s out. A port that comes in to a simulation belongs to a helper, which is sent the memory. */
  port: MessagePort
}

export interface TheoryTask extends TaskBase {
  kind: 'theory'
  method: TheoryName
  point: Point
  /** The unfinished series to go on from. */
  earlier?: Series
}

export interface SimulationTask extends TaskBase {
  kind: 'simulation'
  assignment: Assignment
  /** Where to keep the chain of a long trajectory. */
  chainFolder?: string
}

/** Works on the blocks of a simulation task's chain until that task ends. */
export interface HelperTask extends TaskBase {
  kind: 'helper'
  algorithm: KernelName
  /** Its number among the threads that share the chain. */
  thread: number
}

/** What holds for all the threads of a pool. */
export interface ThreadSettings {
  /** Under a limit on address space, the size to which the thread's WebAssembly memory may grow. */
  threadBytes?: number
}

export type Task = (TheoryTask | SimulationTask | HelperTask) & ThreadSettings

export interface Message {
  /** A theory so far, or what a simulation has added. */
  series?: Series
  report?: Report
  /** The checkpoint for which the thread has now done its part. */
  epoch?: number
  warning?: string
}
