// An experiment with `measure` through the command: what is said, saved, resumed and repeated.
import fs from 'node:fs'
import { expect, it } from 'vitest'
import { openProject } from '../src/project/file'
import { recordsOf, workplace } from './support/command'

const DAMPING = {
  measure: 'damping',
  model: { delta: 0.3 },
  sweep: { theta: [1.5, 3] },
  stochastic: { spins: 2e5, seed: 2 },
}

it('makes a whole experiment of four lines, shows its choices, and gives no advice', async () => {
  const { at, glauber, ok } = workplace()
  fs.writeFileSync(at('e.toml'), 'measure = "spectrum"\n[model]\ntheta = 1.2\ndelta = 0.1\n')
  const { status, stderr } = await glauber('run', 'e.toml', '--plot', 'e.svg')
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^Chosen[^]*spectrum\.segment +1024[^]*Quality factor/),
  ])
  const rows = recordsOf(await ok('export', 'e.glauber', '--table', 'results'))
  expect(rows.map(({ name }) => name).sort()).toEqual(['frequency', 'quality'])
  expect(await ok('info', 'e.glauber')).toMatch(/Chosen .*time\.end = 4096/)
  expect(await ok('export', 'e.glauber', '--methods')).toMatch(
    /equilibrium.*129 evenly spaced samples.*t = 4096/,
  )
})

it('is repeated by its exported file and by shards, also with more trajectories', async () => {
  const { at, write, ok, digest } = workplace()
  write('e.toml', DAMPING)
  await ok('run', 'e.toml')
  for (const shard of ['1', '2']) await ok('run', 'e.toml', '--shard', `${shard}/2`, '-o', `${shard}.glauber`)
  await ok('merge', '1.glauber', '2.glauber', '-o', 'merged.glauber')
  expect(await digest('merged.glauber')).toBe(await digest('e.glauber'))

  // So many would be set up more finely in a new run.
  write('e.toml', { ...DAMPING, stochastic: { ...DAMPING.stochastic, trajectories: 1500 } })
  await ok('run', 'e.toml', '--resume')
  await ok('resume', 'merged.glauber', '--trajectories', '1500')
  fs.writeFileSync(at('again.toml'), await ok('export', 'e.glauber', '--toml'))
  await ok('run', 'again.toml')
  const digests = await Promise.all(['e', 'merged', 'again'].map((name) => digest(`${name}.glauber`)))
  expect(new Set(digests).size).toBe(1)
})

it('goes on with the plan that was saved, not the one that would now be made', async () => {
  const { at, write, ok } = workplace()
  write('e.toml', DAMPING)
  await ok('run', 'e.toml')
  const toml = await ok('export', 'e.glauber', '--toml')
  fs.writeFileSync(at('older.toml'), toml.replaceAll('samples = 101', 'samples = 51'))
  await ok('run', 'older.toml')
  await ok('run', 'e.toml', '-o', 'older.glauber', '--resume')
  await ok('resume', 'older.glauber', '--trajectories', '600')
  const [{ result }] = (await openProject(at('older.glauber'))).experiments
  expect(result.points.map(({ t, series }) => [t.length, series[0].ensemble.finished])).toEqual([
    [51, 600],
    [51, 600],
  ])
})

it('says before running what a precise answer would take, or why there is none', async () => {
  const { write, glauber, refused, folder } = workplace()
  write('cold.toml', { measure: 'spectrum', model: { theta: 0.5, delta: 0.01 } })
  expect((await glauber('run', 'cold.toml', '--estimate')).stderr).toMatch(
    /error of about.*Set stochastic\.trajectories/,
  )
  write('hot.toml', { measure: 'escape', model: { theta: 1.5, delta: 0.1 } })
  expect(await refused('run', 'hot.toml')).toMatch(/only one well/)
  expect(fs.readdirSync(folder).sort()).toEqual(['cold.toml', 'hot.toml'])
})
