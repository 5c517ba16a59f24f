import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { scratch } from '../../test/support/scratch'
import { cgroupBytes, slurmBytes } from './granted-memory'

const MiB = 2 ** 20

it.each([
  [{}, Infinity],
  [{ SLURM_MEM_PER_NODE: '2048', SLURM_CPUS_ON_NODE: '8' }, 2048],
  [{ SLURM_MEM_PER_NODE: '0' }, Infinity],
  [{ SLURM_MEM_PER_CPU: '300', SLURM_CPUS_ON_NODE: '8', SLURM_CPUS_PER_TASK: '2' }, 2400],
  [{ SLURM_MEM_PER_CPU: '300', SLURM_CPUS_ON_NODE: '2', SLURM_MEM_PER_NODE: '1000' }, 600],
])('reads the memory that Slurm grants from %o', (env, mebibytes) => {
  expect(slurmBytes(env)).toBe(mebibytes * MiB)
})

it.each([
  [
    '0::/job/step/task\n',
    { 'job/memory.max': 5000, 'job/step/task/memory.max': 'max', 'other/memory.max': 1 },
    5000,
  ],
  [
    '5:cpu:/\n4:memory:/job/step\n',
    { 'memory/job/memory.limit_in_bytes': 7000, 'memory/job/step/memory.limit_in_bytes': 9e18 },
    7000,
  ],
  ['0::/\n', { 'memory.max': 'max' }, Infinity],
])('finds the limit above the control group %j', (groups, files, bytes) => {
  const root = scratch()
  for (const [name, size] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), `${size}\n`)
  }
  expect(cgroupBytes(groups, root)).toBe(bytes)
})
