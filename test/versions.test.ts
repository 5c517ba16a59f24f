import { unzipSync } from 'fflate'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { isStale } from '../src/engine/experiment/fingerprint'
import { parseExperiment } from '../src/engine/experiment/parse'
import { exampleExperiment } from '../src/engine/gallery'
import { emptyResult } from '../src/runner/empty-result'
import { openProject, saveProject } from '../src/project/file'
import { recoverCheckpoint } from '../src/runner/checkpoints'
import { quench, recordsOf, ROOT, workplace } from './support/command'

const fixture = (name) => join(ROOT, 'test/fixtures', name)

describe.each([1, 2])('a project of version %i', (version) => {
  const FIXTURE = fixture(`version-${version}.glauber`)

  it('opens, with every array where the manual says', async () => {
    const { experiments } = await openProject(FIXTURE)
    expect(
      experiments.slice(0, 3).map(({ experiment, result }) => [experiment.title, result?.state]),
    ).toEqual([
      ['Finished, θ = 0.5', 'complete'],
      ['Stopped', 'partial'],
      ['Not run', undefined],
    ])
    const [{ columns, profile, ensemble }] = experiments[0].result.points[0].series
    const opened = { ...columns, profile, ...ensemble }
    const folder = 'experiments/0/points/0/stochastic/'
    const stored = Object.entries(unzipSync(fs.readFileSync(FIXTURE))).filter(
      ([name]) => name.startsWith(folder) && !/ledger|checkpoint/.test(name),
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
    expect(recordsOf(csv)).toMatchObject(
      recordsOf(fs.readFileSync(FIXTURE.replace(/glauber$/, 'csv'), 'utf8')),
    )
  })

  it('keeps the name of every documented array when it is saved again', async () => {
    const path = workplace().at('again.glauber')
    await saveProject(path, await openProject(FIXTURE))
    const [before, after] = [FIXTURE, path].map((one) => unzipSync(fs.readFileSync(one)))
    for (const name of Object.keys(before).filter((one) => !/ledger|checkpoint|json/.test(one)))
      expect(Buffer.from(after[name]).equals(before[name]), name).toBe(true)
  })

  it.each([
    ['finishes its stopped run', 1, [], 3, 6],
    ['adds to its finished run', 0, ['--trajectories', '8'], 6, 8],
  ])('%s, and keeps the stored trajectories', async (_, index, options, before, after) => {
    const { ok, at } = workplace()
    const simulationIn = async (path) =>
      (await openProject(path)).experiments[index].result.points[0].series[0]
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

  it('takes up a killed run, and ends with the numbers that its own version gave unbroken', async () => {
    const { ok, at } = workplace()
    for (const [name, bytes] of Object.entries(
      unzipSync(fs.readFileSync(fixture(`version-${version}-interrupted.zip`))),
    )) {
      fs.mkdirSync(dirname(at(name)), { recursive: true })
      fs.writeFileSync(at(name), bytes)
    }
    const seriesIn = async (name) => (await openProject(at(name))).experiments[0].result.points[0].series
    async function numbersIn(name) {
      const [{ columns, profile, ensemble }, theory] = await seriesIn(name)
      const { checkpoint, ...records } = ensemble
      return [columns, profile, records, theory.state, theory.columns, theory.profile]
    }

    // The finished trajectory is only in the checkpoints, and the theory is unfinished.
    const [simulation, theory] = await seriesIn('killed.glauber')
    expect([simulation.ensemble.finished, theory.state]).toEqual([0, 'partial'])
    const checkpoint = await recoverCheckpoint(at('killed.glauber.checkpoints/experiment-1'))
    expect(checkpoint.points[0].series[0].ensemble.finished).toBe(1)

    await ok('resume', 'killed.glauber')
    // Later versions add columns, but none that would cover only the trajectories computed since.
    expect(await numbersIn('killed.glauber')).toMatchObject(await numbersIn('unbroken.glauber'))
    expect((await seriesIn('killed.glauber'))[0].columns.energy).toBeUndefined()
    expect(fs.existsSync(at('killed.glauber.checkpoints'))).toBe(false)
    await ok('resume', 'killed.glauber', '--trajectories', '4')
    expect(await numbersIn('killed.glauber')).toMatchObject(await numbersIn('larger.glauber'))
  })
})

it('gives each point of a stacked sweep of version 2 its own row', async () => {
  const { points } = (await openProject(fixture('version-2.glauber'))).experiments[3].result
  expect(points).toHaveLength(1001)
  expect(points.map(({ series }) => series[0].columns.x[0])).toEqual(points.map(({ values }) => values.x0))
})

it('resumes an example that an earlier version ran with another algorithm', async () => {
  const { ok, at } = workplace()
  const experiment = exampleExperiment('figure-5', 'published', 'multispin')
  const result = emptyResult(experiment, { index: 1, count: 1000 })
  result.provenance.versions = ['0.1.0']
  await saveProject(at('old.glauber'), { experiments: [{ id: 'a', experiment, result }] })
  await ok('run', 'figure-5', '--resume', '--shard', '1/1000', '-o', 'old.glauber')
  const [{ series }] = (await openProject(at('old.glauber'))).experiments[0].result.points
  expect(series[0].provenance.algorithm).toBe('multispin')
})

it('resumes an example that an earlier version set up by hand', async () => {
  const { ok, at } = workplace()
  const experiment = parseExperiment({ ...quench(), title: exampleExperiment('spectrum').title })
  const result = emptyResult(experiment)
  result.provenance.versions = ['0.2.0']
  await saveProject(at('old.glauber'), { experiments: [{ id: 'a', experiment, result }] })
  await ok('run', 'spectrum', '--resume', '-o', 'old.glauber')
  const [entry] = (await openProject(at('old.glauber'))).experiments
  expect([entry.result.state, entry.result.experiment.time.end]).toEqual(['complete', 20])
})

it.each(['response', 'flux', 'count', 'formula'])(
  'opens a saved %s of 0.3 as it was planned, and adds to it',
  async (title) => {
    const { ok, at } = workplace()
    const entryIn = async (path) => (await openProject(path)).experiments.find(({ id }) => id === title)
    const old = await entryIn(fixture('version-2-planned.glauber'))
    expect(isStale(old)).toBe(false)
    await saveProject(at('old.glauber'), { experiments: [old] })
    await ok('resume', 'old.glauber', '--trajectories', '6')
    const [[before], [after]] = [old, await entryIn(at('old.glauber'))].map(({ result }) => result.points)
    expect([after.t, after.series[0].ensemble.finished]).toEqual([before.t, 6])
  },
)
