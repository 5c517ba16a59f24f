// The entry point of the pool's threads. Each kind of task loads only the code that it needs.
import { constants, getPriority, setPriority } from 'node:os'
import { limitThreadMemory } from '../engine/thread-memory'
import { help, lead } from './simulation-thread'
import type { Task } from './task'

/** Only on Linux has a thread a priority of its own. Elsewhere this would slow the whole application. */
function giveWay(): void {
  const low = constants.priority.PRIORITY_LOW
  if (process.platform === 'linux' && getPriority() < low) setPriority(low)
}

export default function work(task: Task): Promise<void> | void {
  if (task.background) giveWay()
  if (task.threadBytes) limitThreadMemory(task.threadBytes)
  if (task.kind === 'theory') return import('./theory-thread').then(({ solve }) => solve(task))
  return task.kind === 'simulation' ? lead(task) : help(task)
}
