import fs from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { parseExperimentText } from '../src/project/read-experiment'
import { workplace } from './support/command'

const DRIVEN = `
  model = { theta = 0.8, delta = 0.5, force = 0.3, drive_amplitude = 0.01, clamped = false }
  initial = { equilibrium = "positive" }
  time = { end = 10, stretch = 2, samples = 5 }
  stochastic = { spins = 50, trajectories = 4, seed = 1 }
  sweep = { drive_frequency = [0.5, 1] }
  cases = [{ force = [[0, 0], [10, 0.2]] }, { theta = [[0, 1.2], [5, 0.5]] }]`

it('keeps forces, starts and the schedules of cases in info, in TOML and in a Slurm folder', async () => {
  const { folder, ok } = workplace()
  fs.writeFileSync(join(folder, 'e.toml'), DRIVEN)
  await ok('run', 'e.toml', '-o', 'e.glauber')
  // Each case replaces only one of θ and f, so both of the model's values still count.
  expect(await ok('info', 'e.glauber')).toMatch(
    /theta = 0.8, delta = 0.5, force = 0.3, drive_amplitude[^]*"positive"[^]*stretch = 2[^]*force = \[\[0, 0\], \[10, 0.2\]\]/,
  )
  await ok('slurm', 'e.toml', '--tasks', '2', '-o', 'job.glauber', '--dry-run')
  const copies = [
    await ok('export', 'e.glauber', '--toml'),
    fs.readFileSync(join(folder, 'job.glauber.slurm/experiment.toml'), 'utf8'),
  ]
  for (const copy of copies)
    expect(parseExperimentText(copy, 'toml')).toEqual(parseExperimentText(DRIVEN, 'toml'))
})

it('tells how to write a switch that was quoted', () => {
  expect(() => parseExperimentText(DRIVEN.replace('false', '"True"'), 'toml')).toThrow(
    'Write true without quotes',
  )
})
