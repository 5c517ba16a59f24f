import fs from 'node:fs'
import { expect, it } from 'vitest'
import { estimateRun } from '../src/engine/estimate'
import { parseExperiment } from '../src/engine/experiment/parse'
import { workplace } from './support/command'

const POINTS = 2000

it('a sweep of many short series takes under 6 kB a point on disk, and about the memory forecast', async () => {
  const { at, start, write } = workplace()
  const experiment = {
    model: { delta: 0.1 },
    initial: { x0: 0.25, r: 0.2 },
    time: { end: 2, samples: 21 },
    stochastic: { spins: 100, trajectories: 2, seed: 1 },
    sweep: { theta: { from: 0.5, to: 1.5, count: POINTS } },
  }
  write('e.toml', experiment)
  fs.writeFileSync(
    at('peak.cjs'),
    `process.on('exit', () => require('fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)))`,
  )
  const env = { ...process.env, NODE_OPTIONS: '--require ./peak.cjs' }
  const { status, stderr } = await start(['run', 'e.toml', '--workers', '2'], { env }).ended
  expect(status, stderr).toBe(0)
  expect(fs.statSync(at('e.glauber')).size / POINTS).toBeLessThan(6000)
  const ratio =
    estimateRun(parseExperiment(experiment), 2).bytes / (1024 * Number(fs.readFileSync(at('peak'))))
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.5))
})
