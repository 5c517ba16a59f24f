import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { workerFile, workerWith } from '../../test/support/worker'
import { parseExperiment } from '../engine/experiment/parse'
import { expandPoints } from '../engine/experiment/point'
import { withTrajectories } from '../engine/stochastic/extend'
import { simulate } from '../engine/stochastic/simulate'
import { solveTheory } from '../engine/theory/registry'
import { discardCheckpoints, recoverCheckpoint } from './checkpoints'
import { mergeShards } from './merge'
import { Previewer } from './preview'
import { startRun } from './run'

const scratch = fs.mkdtempSync(join(tmpdir(), 'glauber-run-'))
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

const experimentOf = (stochastic, rest = {}) =>
  parseExperiment({
    model: { theta: 0.6, delta: 0.1 },
    initial: { x0: 0.25, r: 0.2 },
    time: { end: 30, samples: 31 },
    profile: { times: [30], length: 5 },
    escape: { threshold: 0.4 },
    spectrum: { from: 2, interval: 0.25 },
    switching: { threshold: 0.01 },
    stochastic: { seed: 3, spins: 3000, trajectories: 50, keep: 3, ...stochastic },
    ...rest,
  })
const start = (experiment, options) => startRun({ experiment, workers: 2, workerFile, ...options })
const run = (experiment, options) => start(experiment, options).done
const simulation = (result, point = 0) =>
  result.points[point].series.find((one) => one.method === 'stochastic')
const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 5 })

describe.each([
  ['exact', 3000],
  ['split', 3000],
  ['multispin', 3000],
  ['modes', 3000],
  ['modes', 1e15],
])('under %s with %d spins', (algorithm, spins) => {
  const experiment = experimentOf({ algorithm, spins }, { sweep: { theta: [0.5, 1.2] } })

  it('gives the same bits on 1, 2 and 7 workers as on none', async () => {
    const alone = expandPoints(experiment).map((point) => simulate(point))
    for (const workers of [1, 2, 7]) {
      const result = await run(experiment, { workers })
      expect([simulation(result, 0), simulation(result, 1)]).toEqual(alone)
      expect(result.state).toBe('complete')
    }
  })

  it('merges shards to the same bits, also with more shards than units', async () => {
    const small = experimentOf({ algorithm, spins, trajectories: 3 }, { sweep: { theta: [0.5, 1.2] } })
    for (const [one, count] of [
      [experiment, 3],
      [small, 5],
    ]) {
      const shards = []
      for (let index = count; index > 0; index--) {
        shards.push({ name: `${index}`, result: await run(one, { shard: { index, count } }) })
      }
      const merged = await mergeShards(shards)
      expect(merged.points).toEqual((await run(one)).points)
      expect(merged.state).toBe('complete')
    }
  })

  it('computes only the trajectories that are added', async () => {
    const previous = await run(experiment)
    const log = join(scratch, `${algorithm}-${spins}.log`)
    const spy = workerWith(
      `fs.appendFileSync(${JSON.stringify(log)}, (task.assignment?.units[0] ?? task.kind) + ' ')`,
    )
    const larger = withTrajectories(previous, 80)
    const result = await run(larger, { previous, workerFile: spy })
    const firstUnits = fs.readFileSync(log, 'utf8').trim().split(' ').map(Number)
    expect(Math.min(...firstUnits)).toBe(algorithm === 'multispin' ? 8 : 50)
    expect(simulation(result).ensemble.finished).toBe(80)
    if (algorithm !== 'multispin') expect(result.points).toEqual((await run(larger)).points)
    expect(result.points).toEqual((await run(result.experiment)).points)
  })

  it('lowers a raised count to any from the finished ones up', async () => {
    const one = experimentOf({ algorithm, spins })
    const first = await run(one)
    const raised = start(withTrajectories(first, 40_000), { previous: first })
    await until(() => simulation(raised.snapshot()).ensemble.finished > 50)
    const previous = await raised.stop()
    const { finished } = simulation(previous).ensemble
    expect(() => withTrajectories(previous, finished - 1)).toThrow(`at least ${finished}.`)
    for (const count of [finished, finished + 333]) {
      const result = await run(withTrajectories(previous, count), { previous })
      const [{ columns, ensemble }, fresh] = [simulation(result), simulation(await run(result.experiment))]
      expect([result.state, ensemble.finished, columns]).toEqual(['complete', count, fresh.columns])
      expect([ensemble.snapshots, ensemble.escapes, ensemble.spectrum]).toEqual(
        ['snapshots', 'escapes', 'spectrum'].map((name) => fresh.ensemble[name]),
      )
    }
  })
})

it('lowers a count past trajectories that are begun, and keeps those that are finished', async () => {
  const long = { time: { end: 1000, samples: 31 } }
  const previous = await run(experimentOf({ spins: 4e6, trajectories: 1 }, long))
  const raised = start(withTrajectories(previous, 40_000), { previous, workers: 1 })
  await until(() => simulation(raised.snapshot()).columns.reached[1] > 1)
  const stopped = await raised.stop()
  const { finished, checkpoint } = simulation(stopped).ensemble
  expect(checkpoint.begun).not.toEqual([])
  const workerFile = workerWith(`if (task.assignment?.units[0] === 0) throw new Error('Again')`)
  const result = await run(withTrajectories(stopped, finished), { previous: stopped, workerFile })
  expect(simulation(result).columns).toEqual(simulation(await run(result.experiment)).columns)
})

it('will not give up long work for a lower count', async () => {
  const result = await run(experimentOf({ algorithm: 'split' }, { sweep: { theta: [0.5, 1.2] } }))
  result.points[1].series = []
  expect(withTrajectories(result, 20).stochastic.trajectories).toBe(20)
  result.experiment.stochastic.spins = 1e10
  expect(() => withTrajectories(result, 20)).toThrow('at least 50.')
})

it('keeps the simulation when a method is added', async () => {
  const previous = await run(experimentOf({}, { methods: ['stochastic'] }))
  const workerFile = workerWith(`if (task.assignment) throw new Error('Again')`)
  const both = experimentOf({}, { methods: ['macroscopic', 'stochastic'] })
  expect((await run(both, { previous, workerFile })).points).toEqual((await run(both)).points)
})

describe('one long chain', () => {
  const experiment = experimentOf({ spins: 2e7 + 1, trajectories: 1 }, { time: { end: 400, samples: 41 } })
  const expected = simulate(expandPoints(experiment)[0])
  const reached = (result) => simulation(result)?.columns.reached.filter(Boolean).length ?? 0

  it('gives the same bits when threads share it', async () => {
    const marker = join(scratch, 'helped')
    const spy = workerWith(`if (task.kind === 'helper') fs.writeFileSync(${JSON.stringify(marker)}, '')`)
    expect(simulation(await run(experiment, { workers: 4, workerFile: spy }))).toEqual(expected)
    expect(fs.existsSync(marker)).toBe(true)
  })

  it('stops part-way, and goes on from a saved chain, from an older one, or from none', async () => {
    const checkpoints = { folder: join(scratch, 'chain'), everySeconds: 1000 }
    const chain = join(checkpoints.folder, 'chain-0-0')
    const lines = []
    let previous
    for (let sitting = 0; sitting < 3; sitting++) {
      const running = start(experiment, { previous, checkpoints, log: (line) => lines.push(line) })
      await until(() => reached(running.snapshot()) > (previous ? reached(previous) : 0))
      const stopped = await running.stop()
      previous = await recoverCheckpoint(checkpoints.folder)
      expect(previous.points).toEqual(stopped.points)
    }
    expect([previous.state, lines]).toEqual(['partial', []])
    const bytes = fs.readFileSync(chain)
    bytes[bytes.length >> 1] ^= 1
    fs.writeFileSync(chain, bytes)
    expect(
      simulation(await run(experiment, { previous, checkpoints, log: (line) => lines.push(line) })),
    ).toEqual(expected)
    expect(lines).toEqual([expect.stringContaining('checksum does not match')])
    await discardCheckpoints(checkpoints.folder)
    expect(fs.existsSync(checkpoints.folder)).toBe(false)
    expect(simulation(await run(experiment, { previous }))).toEqual(expected)
  })

  it('outlives a helping thread that dies', async () => {
    const marker = JSON.stringify(join(scratch, 'died'))
    const dying = workerWith(
      `if (task.kind === 'helper' && !fs.existsSync(${marker})) { fs.writeFileSync(${marker}, ''); process.exit(1) }`,
    )
    expect(simulation(await run(experiment, { workerFile: dying }))).toEqual(expected)
  })
})

describe('failures', () => {
  it('of one sweep point leave the others whole, and can be retried', async () => {
    const experiment = experimentOf({}, { sweep: { theta: [0.5, 0.7, 1.2] } })
    const crashing = workerWith('if ((task.point ?? task.assignment.point).index === 1) process.exit(1)')
    const result = await run(experiment, { workerFile: crashing })
    const states = result.points.map((point) => point.series.map((one) => one.state).join())
    expect([result.state, ...states]).toEqual([
      'failed',
      'complete,complete',
      'failed,failed',
      'complete,complete',
    ])
    const shard = async (index) => ({
      name: `${index}`,
      result: await run(experiment, { shard: { index, count: 2 }, workerFile: crashing }),
    })
    expect((await mergeShards([await shard(1), await shard(2)])).points).toEqual(result.points)
    expect((await run(experiment, { previous: result })).points).toEqual((await run(experiment)).points)
  })

  it('of a thread to heed a stop do not hold the run', async () => {
    const running = start(experimentOf({}), { workerFile: workerWith('for (;;);') })
    expect((await running.stop()).state).toBe('partial')
  })

  it('to write a checkpoint do not end the run', async () => {
    const lines = []
    const checkpoints = { folder: join(workerFile, 'not-a-folder'), everySeconds: 1 }
    expect((await run(experimentOf({}), { checkpoints, log: (line) => lines.push(line) })).state).toBe(
      'complete',
    )
    expect(lines[0]).toContain('could not be written')
  })
})

describe('memory', () => {
  const experiment = experimentOf(
    { spins: 4e8, trajectories: 3 },
    { methods: ['stochastic'], time: { end: 0.001, samples: 2 }, profile: {}, spectrum: {} },
  )

  function grant(mebibytes) {
    vi.stubEnv('SLURM_MEM_PER_NODE', String(mebibytes))
    onTestFinished(() => void vi.unstubAllEnvs())
  }

  it('admits only as many chains as fit', async () => {
    const log = join(scratch, 'threads.log')
    const spy = workerWith(
      `if (task.assignment) fs.appendFileSync(${JSON.stringify(log)}, require('node:worker_threads').threadId + ' ')`,
    )
    grant(250)
    expect((await run(experiment, { workers: 3, workerFile: spy })).state).toBe('complete')
    expect(new Set(fs.readFileSync(log, 'utf8').trim().split(' ')).size).toBe(1)
  })

  it('refuses a chain that does not fit', () => {
    grant(60)
    expect(() => start(experiment)).toThrow('Ask for fewer spins')
  })
})

it('needs one WebAssembly memory for all that a thread does', async () => {
  const log = join(scratch, 'memories.log')
  const spy = workerWith(`globalThis.Instance ??= WebAssembly.Instance
    globalThis.memories ??= new Set()
    WebAssembly.Instance = function (...words) {
      const instance = new Instance(...words)
      fs.appendFileSync(${JSON.stringify(log)}, String(memories.add(instance.exports.memory).size))
      return instance
    }`)
  await run(experimentOf({ trajectories: 2 }), { workers: 1, workerFile: spy })
  expect(fs.readFileSync(log, 'utf8')).toMatch(/^11+$/)
})

it('merges one shard at a time, to the same result in any order', async () => {
  const shards = []
  for (const index of [1, 2, 3])
    shards.push({ name: `${index}`, result: await run(experimentOf({}), { shard: { index, count: 3 } }) })
  // Each shard's sums are wiped when the next is asked for, so a merge that came back to them would go wrong.
  function* fleeting() {
    for (const shard of structuredClone(shards).reverse()) {
      yield shard
      for (const words of Object.values(simulation(shard.result).ensemble.checkpoint.sums)) words.fill(0)
    }
  }
  expect(await mergeShards(fleeting())).toEqual(await mergeShards(shards))
})

it('refuses to merge shards whose plans differ only in a nested setting', async () => {
  const shards = []
  for (const index of [1, 2]) {
    const result = await run(experimentOf({ trajectories: 2 }), { shard: { index, count: 2 } })
    shards.push({ name: `part ${index}`, result })
  }
  simulation(shards[1].result).ensemble.checkpoint.plan.spectrum.stride++
  await expect(mergeShards(shards)).rejects.toThrow('different algorithms or settings at point 1')
})

it('draws a seed, records it, and reports progress up to the end', async () => {
  const progress = []
  const result = await run(experimentOf({ seed: undefined }), { onProgress: (one) => progress.push(one) })
  expect((await run(result.experiment)).points).toEqual(result.points)
  expect(progress.at(-1)).toMatchObject({ fraction: 1, trajectories: { done: 50, total: 50 } })
})

it('ignores a previous result of other parameters', async () => {
  const other = experimentOf({ spins: 3001 })
  expect((await run(other, { previous: await run(experimentOf({})) })).points).toEqual(
    (await run(other)).points,
  )
})

describe('a long theory', () => {
  const experiment = parseExperiment({
    methods: ['macroscopic'],
    model: { theta: 0.37, delta: 1e-9 },
    initial: { x0: 0.25, r: 0.2 },
    time: { end: 1e5, samples: 1001 },
  })
  const theory = (result) => result.points[0].series[0]
  const reached = (result) => theory(result)?.columns.x.filter(Number.isFinite).length ?? 0
  const unbroken = solveTheory('macroscopic', expandPoints(experiment)[0])

  it('shows and checkpoints its samples as it goes, and goes on from a stop or a kill to the same bits', async () => {
    const checkpoints = { folder: join(scratch, 'theory'), everySeconds: 0.02 }
    const running = start(experiment, { checkpoints })
    const killed = await until(async () => {
      const result = await recoverCheckpoint(checkpoints.folder)
      return result && reached(result) > 50 && result
    })
    expect(reached(running.snapshot())).toBeGreaterThanOrEqual(reached(killed))
    const stopped = await running.stop()
    expect([killed.state, stopped.state]).toEqual(['partial', 'partial'])
    expect(reached(await start(experiment, { previous: stopped }).stop())).toBeGreaterThanOrEqual(
      reached(stopped),
    )

    for (const previous of [killed, stopped]) {
      const fractions = []
      const result = await run(experiment, {
        previous,
        onProgress: ({ fraction }) => fractions.push(fraction),
      })
      expect(fractions[0]).toBeGreaterThan(0.05)
      expect(theory(result)).toEqual(unbroken)
    }
  })

  it('keeps its samples when its workers keep failing, and goes on from them', async () => {
    const [point] = expandPoints(experiment)
    const previous = await start(experiment).stop()
    previous.points[0].series = [solveTheory('macroscopic', point, { keepGoing: (t) => t < 9e4 })]
    previous.state = 'partial'
    const failed = await run(experiment, {
      previous,
      workerFile: workerWith('throw new Error("no")'),
    })
    expect([failed.state, reached(failed)]).toEqual(['failed', reached(previous)])
    expect(theory(await run(experiment, { previous: failed }))).toEqual(unbroken)
  })
})

it('previews a simulation with the numbers of a run, or as much of it as there is time for', async () => {
  const previewer = new Previewer(workerFile)
  const experiment = experimentOf({})
  const endless = { ...experiment, stochastic: { ...experiment.stochastic, trajectories: 1e7, keep: 0 } }
  const superseded = previewer.solve(endless, 5000)
  const whole = await previewer.solve(experiment, 5000)
  const cut = await previewer.solve(endless, 50)
  await previewer.close()
  expect(await superseded).toBeUndefined()
  expect(whole.state).toBe('complete')
  expect(whole.points[0].series[0].columns).toEqual((await run(experiment)).points[0].series[0].columns)
  expect(cut.points[0].series.map(({ state }) => state)).toEqual(['partial', 'complete'])
})

it('previews only the latest request, and only the theory', async () => {
  const previewer = new Previewer(workerFile)
  const [older, newer] = await Promise.all([
    previewer.solve(experimentOf({})),
    previewer.solve(experimentOf({})),
  ])
  await previewer.close()
  expect(older).toBeUndefined()
  expect(newer.points[0].series.map((one) => [one.method, one.state])).toEqual([['macroscopic', 'complete']])
})
