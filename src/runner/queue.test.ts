import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { parseExperiment } from '../engine/experiment/parse'
import { Queue } from './queue'
import { startRun } from './run'

const workerFile = resolve('dist/worker.js')
const sized = (trajectories, more = {}) =>
  parseExperiment({
    methods: ['stochastic'],
    model: { theta: 0.9, delta: 0.1 },
    time: { end: 50, samples: 11 },
    stochastic: { spins: 1e5, trajectories, ...more },
  })
const [SHORT, ENDLESS] = [sized(2), sized(1e4, { spins: 2e7 })]

let folder, queues
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'glauber-queue-'))
  queues = []
})
afterEach(async () => {
  for (const queue of queues) await queue.close()
  rmSync(folder, { recursive: true, force: true })
})

function open(options = {}) {
  const delivered = []
  const queue = new Queue({
    folder,
    workerFile,
    workers: 1,
    checkpointSeconds: 60,
    previous: () => undefined,
    deliver: async ({ entry }, result) => void delivered.push({ entry, result }),
    onFailure() {},
    onChange() {},
    log() {},
    ...options,
  })
  queues.push(queue)
  const add = (entry, experiment) => queue.add({ project: 'p', entry, experiment, extend: false })
  const outcomes = () => delivered.map(({ entry, result }) => `${entry} ${result.state}`)
  return { queue, delivered, add, outcomes }
}

const until = (holds) => vi.waitUntil(holds, { timeout: 100_000, interval: 5 })
const finished = (queue) => queue.snapshot(queue.jobs[0].id)?.points[0].series[0]?.ensemble?.finished ?? 0

it('runs its jobs in order, each once however often it is added, and leaves no checkpoints', async () => {
  const { queue, add, outcomes } = open()
  await Promise.all([add('a', SHORT), add('a', SHORT), add('b', SHORT)])
  await until(() => queue.jobs.length === 0)
  await queue.close()
  expect(outcomes()).toEqual(['a complete', 'b complete'])
  expect(readdirSync(folder)).toEqual(['queue.json'])
})

it('delivers what a cancelled job had, and goes on to the next however the cancels fall', async () => {
  const { queue, add, outcomes } = open()
  await Promise.all([add('a', ENDLESS), add('b', ENDLESS), add('c', SHORT)])
  const [a, b] = queue.jobs
  await Promise.all([queue.cancel(a.id), queue.cancel(a.id), queue.cancel(b.id), queue.cancel('none')])
  await until(() => queue.jobs.length === 0)
  expect(outcomes()).toEqual(['a partial', 'c complete'])
})

it('keeps the chains of the last three cancelled jobs for a run that carries one on', async () => {
  const { queue, add, delivered } = open({ previous: () => delivered.at(-1).result })
  const ids = []
  for (const entry of 'abcd') {
    await add(entry, ENDLESS)
    ids.push(queue.jobs[0].id)
    await queue.cancel(ids.at(-1))
  }
  expect(readdirSync(folder).sort()).toEqual([...ids.slice(1), 'queue.json'].sort())
  await queue.add({ project: 'p', entry: 'd', experiment: ENDLESS, extend: true })
  await queue.add({ project: 'p', entry: 'c', experiment: SHORT, extend: true })
  expect(queue.jobs.map(({ id }) => ids.indexOf(id))).toEqual([3, -1])
})

it('lets a job that is moved to the front go first, then returns to the other', async () => {
  const { queue, add, outcomes } = open()
  await Promise.all([add('a', ENDLESS), add('b', SHORT)])
  await queue.move(queue.jobs[1].id, 0)
  await until(() => outcomes().length > 0 && queue.running?.entry === 'a')
  expect(outcomes()).toEqual(['b complete'])
})

it('gives the numbers of an unbroken run across a pause, a change of workers and a restart', async () => {
  const first = open()
  await first.add('a', sized(1500))
  await until(() => finished(first.queue) > 0)
  await first.queue.setPaused(true)
  expect(first.queue.running).toBeUndefined()
  await first.queue.setWorkers(2)
  await first.queue.close()
  const kept = finished(first.queue)

  const { queue, delivered } = open()
  await queue.resume()
  expect([queue.paused, queue.workers, finished(queue)]).toEqual([true, 2, kept])
  await queue.setPaused(false)
  await queue.setWorkers(3)
  await until(() => delivered.length > 0)
  const [{ result }] = delivered
  const unbroken = await startRun({ experiment: result.experiment, workers: 2, workerFile }).done
  expect(result.points[0].series[0].columns).toEqual(unbroken.points[0].series[0].columns)
})

it('keeps a job whose result could not be stored, passes it, and delivers it when it is tried again', async () => {
  const stored = []
  let full = true
  const { queue, add } = open({
    async deliver({ entry }) {
      if (entry === 'a' && full) throw new Error('The disk is full.')
      stored.push(entry)
    },
  })
  await Promise.all([add('a', SHORT), add('b', SHORT)])
  await until(() => queue.jobs.length === 1)
  expect(queue.jobs).toMatchObject([{ entry: 'a', error: 'The disk is full.' }])
  full = false
  await add('a', SHORT)
  await until(() => queue.jobs.length === 0)
  expect(stored).toEqual(['b', 'a'])
})

it('starts empty, and says so, if its file is damaged', async () => {
  writeFileSync(join(folder, 'queue.json'), '{"jobs": [')
  const log = vi.fn()
  const { queue } = open({ log })
  await queue.resume()
  expect(queue.jobs).toEqual([])
  expect(log).toHaveBeenCalledWith(expect.stringContaining('could not be read'))
})
