import { afterEach, expect, it, vi } from 'vitest'
import { quench } from '../../test/support/command'
import { parseExperiment } from '../engine/experiment/parse'
import { admit } from './admission'
import { Workload } from './workload'

afterEach(() => vi.unstubAllEnvs())

it('fits the chains to the memory that Slurm grants, and names a grant that is just enough for one', () => {
  const workload = new Workload(parseExperiment(quench({ spins: 1e7, algorithm: 'multispin' })))
  vi.stubEnv('SLURM_JOB_ID', '1')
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
    enough = Number(/Slurm --mem=(\d+)M/.exec(message)[1])
  }
  expect(leadersWith(enough)).toBe(1)
  expect(() => leadersWith(enough - 1)).toThrow('--mem')
})
