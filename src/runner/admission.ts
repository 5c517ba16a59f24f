import { totalmem } from 'node:os'
import { resultBytes } from '../engine/experiment/consistency'
import { formatBytes } from '../engine/format'
import { InputError } from '../engine/input-error'
import { workerBytes } from '../engine/stochastic/cost'
import type { Workload } from './workload'

/** Three quarters of the machine's memory, or of what a container or Slurm allows this process. */
export function memoryBudget(): number {
  return 0.75 * Math.min(totalmem(), process.constrainedMemory?.() || Infinity)
}

/** How many threads may hold a chain at once. The others can still help with those chains. */
export function admit(workload: Workload, workers: number, budget: number): number {
  const open = workload.simulations.filter(({ isOpen }) => isOpen)
  if (open.length === 0) return workers
  const chain = Math.max(...open.map(({ point, plan }) => workerBytes(point, plan)))
  const results = workload.simulations.reduce(
    (sum, { point }) => sum + resultBytes(workload.experiment, point),
    0,
  )
  const fitting = Math.floor((budget - results) / chain)
  if (fitting >= 1) return Math.min(workers, fitting)
  const message =
    `One chain and the results need ${formatBytes(chain + results)} of memory, but only ` +
    `${formatBytes(budget)} can be used here. Ask for fewer stochastic.spins or time.samples.`
  throw new InputError([{ key: 'stochastic.spins', message }])
}
