import { afterEach, expect, it, onTestFinished, vi } from 'vitest'
import { quench } from '../../test/support/command'
import { parseExperiment } from '../engine/experiment/parse'
import { admit, ELECTRON_LEADERS } from './admission'
import { Workload } from './workload'

afterEach(() => vi.unstubAllEnvs())

it('limits the threads that have a memory of their own in Electron, and says so', () => {
  process.versions.electron = '25.1.1'
  onTestFinished(() => void delete process.versions.electron)
  const workload = new Workload(parseExperiment(quench({ trajectories: 500, algorithm: 'split' })))
  expect(admit(workload, 64)).toEqual({ leaders: 64, helpers: 63 })
  expect(admit(workload, 128)).toMatchObject({
    leaders: ELECTRON_LEADERS,
    note: expect.stringContaining('Electron'),
  })
})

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
