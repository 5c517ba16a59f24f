import { afterEach, expect, it, vi } from 'vitest'
import { quench } from '../../test/support/command'
import { parseExperiment } from '../engine/experiment/parse'
import { admit, slurmBytes } from './admission'
import { Workload } from './workload'

const MiB = 2 ** 20

afterEach(() => vi.unstubAllEnvs())

it.each([
  [{}, Infinity],
  [{ SLURM_MEM_PER_NODE: '2048', SLURM_CPUS_ON_NODE: '8' }, 2048],
  [{ SLURM_MEM_PER_NODE: '0' }, Infinity],
  [{ SLURM_MEM_PER_CPU: '300', SLURM_CPUS_ON_NODE: '8', SLURM_CPUS_PER_TASK: '2' }, 2400],
  [{ SLURM_MEM_PER_CPU: '300', SLURM_CPUS_ON_NODE: '2', SLURM_MEM_PER_NODE: '1000' }, 600],
])('reads the memory that Slurm grants from %o', (env, mebibytes) => {
  expect(slurmBytes(env)).toBe(mebibytes * MiB)
})

it('fits the chains to that memory, and names a grant that is just enough for one', () => {
  const workload = new Workload(parseExperiment(quench({ spins: 1e7, algorithm: 'multispin' })))
  const leadersWith = (mebibytes) => {
    vi.stubEnv('SLURM_MEM_PER_NODE', String(mebibytes))
    return admit(workload, 8).leaders
  }
  // A chain takes 160 MB, and its thread 20 MB.
  expect(leadersWith(750)).toBe(3)
  let enough
  try {
    leadersWith(100)
  } catch ({ message }) {
    enough = Number(/sbatch --mem=(\d+)M/.exec(message)[1])
  }
  expect(leadersWith(enough)).toBe(1)
  expect(() => leadersWith(enough - 1)).toThrow('--mem')
})
