// The entry point of the pool's threads. Each kind of task loads only the code that it needs.
import type { Series } from '../engine/result'
import { help, lead } from './simulation-thread'
import { isStopped, type Task, type TheoryTask } from './task'

async function solve({ method, point, control }: TheoryTask): Promise<Series> {
  const { solveTheory } = await import('../engine/theory/registry')
  return solveTheory(method, point, (fraction) => {
    control.fraction[0] = fraction
    return !isStopped(control)
  })
}

export default function work(task: Task): Promise<Series> | void {
  if (task.kind === 'theory') return solve(task)
  return task.kind === 'simulation' ? lead(task) : help(task)
}
