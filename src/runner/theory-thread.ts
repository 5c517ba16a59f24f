import { solveTheory } from '../engine/theory/registry'
import { isStopped, reportSeconds, type Message, type TheoryTask } from './task'

/** Solves a theory, and reports the series so far now and then, and whenever a checkpoint is due. */
export function solve({ method, point, earlier, control, port }: TheoryTask): void {
  const post = (message: Message) => port.postMessage(message)
  let reported = { epoch: 0, at: performance.now() }
  const series = solveTheory(method, point, {
    earlier,
    keepGoing(t, soFar) {
      control.time[0] = t
      if (isStopped(control)) return false
      const epoch = Atomics.load(control.epoch, 0)
      if (epoch > reported.epoch || performance.now() - reported.at > 1000 * reportSeconds(point)) {
        post({ series: soFar(), epoch })
        reported = { epoch, at: performance.now() }
      }
      return true
    },
  })
  // Millions of samples take a while to hand over.
  Atomics.store(control.saving, 0, 1)
  post({ series })
  port.close()
}
