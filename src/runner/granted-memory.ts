import { posix } from 'node:path'
import { textIfThere } from '../project/if-there'
import { addressSpace } from './address-space'

/** The smallest of the sizes that are set. Zero means no limit. */
const smallest = (sizes: number[]) => Math.min(...sizes.filter((size) => size > 0))

/** What sbatch or salloc was granted, or Infinity. */
export function slurmBytes(env = process.env): number {
  // Both are in MiB. The one for each CPU counts every CPU that the job has on this node.
  const perCpus = Number(env.SLURM_MEM_PER_CPU) * Number(env.SLURM_CPUS_ON_NODE ?? 1)
  return 2 ** 20 * smallest([Number(env.SLURM_MEM_PER_NODE), perCpus])
}

/** The limit on this process's control group or on any above it, or Infinity. Node reads only the lowest. */
export function cgroupBytes(groups = textIfThere('/proc/self/cgroup'), root = '/sys/fs/cgroup'): number {
  const sizes = []
  // A line of cgroup v1 names its controller, and the line of v2 names none.
  for (const [, v1, path] of groups.matchAll(/^\d+:(memory)?:(\/.*)$/gm)) {
    const [folder, file] = v1 ? [`${root}/memory`, 'memory.limit_in_bytes'] : [root, 'memory.max']
    for (let group = path, below = ''; group !== below; below = group, group = posix.dirname(group))
      sizes.push(Number(textIfThere(`${folder}${group}/${file}`)))
  }
  return smallest(sizes)
}

/** The memory that a container or a scheduler allows this process, or Infinity. */
export function grantedBytes(): number {
  const constrained = process.constrainedMemory?.() ?? 0
  // Newer Nodes count `ulimit -v` here, but that limit has a check and a remedy of its own.
  return smallest([constrained === addressSpace?.limit ? 0 : constrained, cgroupBytes(), slurmBytes()])
}
