// The entry point of the pool's threads. Each kind of task loads only the code that it needs.
import { limitThreadMemory } from '../engine/thread-memory'
import { help, lead } from './simulation-thread'
import type { Task } from './task'

export default function work(task: Task): Promise<void> | void {
  if (task.threadBytes) limitThreadMemory(task.threadBytes)
  if (task.kind === 'theory') return import('./theory-thread').then(({ solve }) => solve(task))
  return task.kind === 'simulation' ? lead(task) : help(task)
}
