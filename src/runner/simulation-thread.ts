import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import { messageOf } from '../engine/input-error'
import { Driver } from '../engine/stochastic/driver'
import type { KernelName } from '../engine/stochastic/kernels'
import { openKernel, type Kernel, type Sharing } from '../engine/stochastic/wasm'
import { threadMemory } from '../engine/thread-memory'
import { restoreChain, saveChain } from './chain-file'
import { helpWhileItPays } from './helping'
import { isStopped, reportSeconds, type Message, type HelperTask, type SimulationTask } from './task'

/** A younger unit is quicker to compute again than to save. */
const WORTH_SAVING_MS = 100

/** The kernel that this thread used last. */
let own: { name: KernelName; kernel: Kernel } | undefined

/** Runs an assignment, reporting as it goes. */
export function lead({ assignment, control, port, chainFolder }: SimulationTask): void {
  const name = assignment.plan.algorithm
  if (own?.name !== name) own = { name, kernel: openKernel(name, threadMemory()) }
  const { kernel } = own
  const post = (message: Message) => {
    const { records, gathered } = message.report ?? {}
    const large = [records?.sums, records?.totals, gathered?.tables].flatMap((arrays) =>
      Object.values(arrays ?? {}),
    )
    port.postMessage(
      message,
      large.map(({ buffer }) => buffer as ArrayBuffer),
    )
  }
  const warn = (warning: string) => post({ warning })
  const restored = chainFolder === undefined ? undefined : restoreChain(chainFolder, kernel, assignment, warn)
  const driver = restored ?? new Driver(kernel, assignment)
  const reportEveryMs = 1000 * reportSeconds(assignment.point)
  let reported = performance.now()
  let unit = { index: driver.current, since: restored ? -Infinity : reported }
  let epoch = 0

  const save = () => {
    if (chainFolder === undefined || performance.now() - unit.since < WORTH_SAVING_MS) return
    Atomics.store(control.saving, 0, 1)
    try {
      saveChain(chainFolder, driver, assignment)
    } catch (error) {
      warn(`A trajectory could not be checkpointed, and would start over after a crash: ${messageOf(error)}`)
    }
    Atomics.store(control.saving, 0, 0)
  }

  while (!driver.work()) {
    const now = performance.now()
    const stopped = isStopped(control)
    const asked = Atomics.load(control.epoch, 0)
    if (unit.index !== driver.current) unit = { index: driver.current, since: now }
    if (stopped || asked > epoch || now - reported > reportEveryMs) {
      post({ report: driver.report() })
      reported = now
    }
    if (stopped) return save()
    if (asked > epoch) {
      save()
      post({ epoch: (epoch = asked) })
    }
    const helper = receiveMessageOnPort(port)?.message as MessagePort | undefined
    helper?.postMessage(kernel.memory)
    helper?.close()
  }
  post({ report: driver.report() })
}

export function help({ control, port, algorithm, thread }: HelperTask): void {
  let memory: WebAssembly.Memory | undefined
  while (!memory && Atomics.wait(control.stop, 0, 0, 1) === 'timed-out') {
    memory = receiveMessageOnPort(port)?.message as WebAssembly.Memory | undefined
  }
  port.close()
  if (!memory) return
  const chain = openKernel(algorithm, memory, thread) as Kernel & Sharing
  helpWhileItPays(chain, {
    now: () => performance.now(),
    nap: () => Atomics.wait(control.stop, 0, 0, 2),
    isStopped: () => isStopped(control),
  })
}
