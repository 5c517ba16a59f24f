import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'

/** A container's share of the CPUs, which Node 20 does not count. NaN if there is no quota. */
function containerQuota(): number {
  try {
    const [quota, period] = readFileSync('/sys/fs/cgroup/cpu.max', 'utf8').split(' ').map(Number)
    return Math.ceil(quota / period)
  } catch {
    return NaN
  }
}

/** The CPUs that this process may use. Slurm grants some without always confining a job to them. */
export function grantedCpus(env = process.env): number {
  const slurm = Number(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE)
  return Math.min(...[availableParallelism(), containerQuota(), slurm].filter((count) => count >= 1))
}
