import { unzipSync } from 'fflate'
import fs from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { openProject } from '../src/project/file'
import { recordsOf, ROOT, workplace } from './support/command'

const FIXTURE = join(ROOT, 'test/fixtures/version-1.glauber')

it('opens a file of version 1, with every array where the manual says', async () => {
  const { experiments } = await openProject(FIXTURE)
  expect(experiments.map(({ experiment, result }) => [experiment.title, result?.state])).toEqual([
    ['Finished, θ = 0.5', 'complete'],
    ['Stopped', 'partial'],
    ['Not run', undefined],
  ])
  const [{ columns, profile, ensemble }] = experiments[0].result.points[0].series
  const opened = { ...columns, profile, ...ensemble }
  const folder = 'experiments/0/points/0/stochastic/'
  const stored = Object.entries(unzipSync(fs.readFileSync(FIXTURE))).filter(
    ([name]) => name.startsWith(folder) && !name.includes('ledger'),
  )
  const kinds = new Set()
  for (const [name, npy] of stored) {
    const path = name.slice(folder.length, -'.npy'.length).split('/')
    const found = path.reduce((branch, key) => branch[key], opened)
    const data = npy.subarray(npy.indexOf(10, 10) + 1)
    expect(new Uint8Array((found.data ?? found).buffer), name).toEqual(new Uint8Array(data))
    kinds.add(path.at(-2) ?? 'columns')
  }
  expect([...kinds].sort().join(' ')).toBe('columns escapes groups kept profile snapshots strip')

  const csv = await workplace().ok('export', FIXTURE, '--csv', '--experiment', '1')
  expect(recordsOf(csv)).toMatchObject(recordsOf(fs.readFileSync(FIXTURE.replace(/glauber$/, 'csv'), 'utf8')))
})

it.each([
  ['finishes its stopped run', 1, [], 3, 6],
  ['adds to its finished run', 0, ['--trajectories', '8'], 6, 8],
])('%s, and keeps the stored trajectories', async (_, index, options, before, after) => {
  const { ok, at } = workplace()
  const simulationIn = async (path) => (await openProject(path)).experiments[index].result.points[0].series[0]
  fs.copyFileSync(FIXTURE, at('old.glauber'))
  await ok('resume', 'old.glauber', '--experiment', String(index + 1), ...options)
  const [old, { columns, ensemble }] = [await simulationIn(FIXTURE), await simulationIn(at('old.glauber'))]
  expect([old.ensemble.finished, ensemble.finished]).toEqual([before, after])
  const { data } = ensemble.kept.x
  expect(data.subarray(0, 5 * before)).toEqual(old.ensemble.kept.x.data.subarray(0, 5 * before))

  // All the trajectories are kept, so the mean and the spread show whether the old sums were read aright.
  const last = Array.from({ length: after }, (_, row) => data[5 * row + 4])
  const mean = last.reduce((sum, x) => sum + x) / after
  const variance = last.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (after - 1)
  expect([columns.x[4], columns.x_sd[4] ** 2]).toEqual([
    expect.closeTo(mean, 12),
    expect.closeTo(variance, 12),
  ])
})
