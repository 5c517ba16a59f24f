import { unzipSync } from 'fflate'
import fs from 'node:fs'
import { expect, it } from 'vitest'
import { estimateRun } from '../src/engine/estimate'
import { parseExperiment } from '../src/engine/experiment/parse'
import { workplace } from './support/command'

/** A folder with the experiment in it, and a way to get the peak memory of a command. */
function measuring(experiment, flags = '') {
  const place = workplace()
  place.write('e.toml', experiment)
  fs.writeFileSync(
    place.at('peak.cjs'),
    `process.on('exit', () => require('fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)))`,
  )
  async function peakOf(...words) {
    const env = { ...process.env, NODE_OPTIONS: `--require ./peak.cjs ${flags}` }
    const { status, stderr } = await place.start(words, { env }).ended
    expect(status, stderr).toBe(0)
    return 1024 * Number(fs.readFileSync(place.at('peak')))
  }
  async function expectForecast(workers) {
    const peak = await peakOf('run', 'e.toml', '--workers', String(workers))
    const ratio = estimateRun(parseExperiment(experiment), workers).bytes / peak
    expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.5))
  }
  return { ...place, peakOf, expectForecast }
}

const sweepOf = (count, more = {}) => ({
  model: { delta: 0.1 },
  initial: { x0: 0.25, r: 0.2 },
  time: { end: 2, samples: 21 },
  stochastic: { spins: 100, trajectories: 2, seed: 1 },
  sweep: { theta: { from: 0.5, to: 1.5, count } },
  ...more,
})

it('a sweep of many short series has each array under its point and in a stack, in about the memory forecast', async () => {
  const { at, expectForecast } = measuring(sweepOf(2000))
  await expectForecast(2)
  const file = fs.readFileSync(at('e.glauber'))
  expect(file.length / 2000).toBeLessThan(30_000)
  const entries = unzipSync(file, { filter: ({ name }) => /points\/(all|1999)\/(?!.*checkpoint)/.test(name) })
  const numbers = (npy) => Buffer.from(npy.subarray(npy.indexOf(10, 10) + 1))
  const stacks = Object.keys(entries).filter((name) => name.includes('/all/'))
  expect(stacks).toContain('experiments/0/points/all/stochastic/groups/x.npy')
  for (const name of stacks) {
    const [stack, own] = [numbers(entries[name]), numbers(entries[name.replace('all', '1999')])]
    expect(stack.subarray(1999 * own.length).equals(own), name).toBe(true)
  }
})

it('a sweep whose tables are mostly zeros is read in far less memory than they would fill', async () => {
  const experiment = sweepOf(2000, { methods: ['stochastic'], switching: { threshold: 0.1 } })
  // Versions of Node differ by over 100 MB in how much garbage they let gather.
  const { ok, peakOf } = measuring(experiment, '--max-semi-space-size=16')
  await ok('run', 'e.toml')
  // The switches' tables and their sums have 400 MB.
  expect(await peakOf('info', 'e.glauber')).toBeLessThan(350e6)
})

it('the longest segment of a spectrum takes about the memory forecast', async () => {
  await measuring({
    methods: ['stochastic'],
    model: { theta: 1.5, delta: 0.1 },
    time: { end: 393_000, samples: 5 },
    stochastic: { spins: 20, trajectories: 2, seed: 1, algorithm: 'split' },
    spectrum: { from: 0, segment: 131_000 },
  }).expectForecast(1)
})
