import { availableParallelism } from 'node:os'
import { textIfThere } from '../project/if-there'

/** A container's share of the CPUs, which Node 20 does not count. NaN if there is no quota. */
function containerQuota(): number {
  const [quota, period] = textIfThere('/sys/fs/cgroup/cpu.max').split(' ').map(Number)
  return Math.ceil(quota / period)
}

/** The CPUs that this process may use. Slurm grants some without always confining a job to them. */
export function grantedCpus(env = process.env): number {
  const slurm = Number(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE)
  return Math.min(...[availableParallelism(), containerQuota(), slurm].filter((count) => count >= 1))
}
