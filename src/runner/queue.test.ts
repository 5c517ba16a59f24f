import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { workerFile, workerWith } from '../../test/support/worker'
import { parseExperiment } from '../engine/experiment/parse'
import { finishedTrajectories } from '../engine/remarks'
import { OpenProject } from './open-project/open-project'
import { Queue } from './queue'
import { startRun } from './run'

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
  const log = () => {}
  const project = new OpenProject({ log, ownCheckpoints: folder })
  project.entries = [...'abc'].map((id) => ({ id, experiment: SHORT }))
  const ended = []
  const queue = new Queue({
    folder,
    workerFile,
    workers: 1,
    checkpointSeconds: 60,
    projectOf: () => project,
    onEnd: ({ entry }, result) => ended.push(`${entry} ${result?.state}`),
    onChange() {},
    log,
    ...options,
  })
  queues.push(queue)
  const add = (entry, experiment) => queue.add({ project: 'p', entry, experiment, extend: false })
  return { queue, project, add, outcomes: () => ended }
}

const until = (holds) => vi.waitUntil(holds, { timeout: 100_000, interval: 5 })
const finished = (result) => (result ? finishedTrajectories(result) : 0)

it('runs its jobs in order, each once however often it is added, and leaves no checkpoints', async () => {
  const { queue, add, outcomes } = open()
  await Promise.all([add('a', SHORT), add('a', SHORT), add('b', SHORT)])
  await until(() => queue.jobs.length === 0)
  await queue.close()
  expect(outcomes()).toEqual(['a complete', 'b complete'])
  expect(readdirSync(folder)).toEqual(['queue.json'])
})

it('writes nothing once it has closed', async () => {
  const { queue, add } = open()
  await add('a', ENDLESS)
  const store = vi.spyOn(queue, 'store')
  await queue.close()
  store.mockClear()
  await queue.turn
  expect(store).not.toHaveBeenCalled()
})

it('keeps what a cancelled job had, and goes on to the next however the cancels fall', async () => {
  const { queue, add, outcomes } = open()
  await Promise.all([add('a', ENDLESS), add('b', ENDLESS), add('c', SHORT)])
  const [a, b] = queue.jobs
  await Promise.all([queue.cancel(a.id), queue.cancel(a.id), queue.cancel(b.id), queue.cancel('none')])
  await until(() => queue.jobs.length === 0)
  expect(outcomes()).toEqual(['a partial', 'c complete'])
})

it('lets a job that is moved to the front go first, then returns to the other', async () => {
  const { queue, add, outcomes } = open()
  await Promise.all([add('a', ENDLESS), add('b', SHORT)])
  await queue.move(queue.jobs[1].id, 0)
  await until(() => outcomes().length > 0 && queue.running?.entry === 'a')
  expect(outcomes()).toEqual(['b complete'])
})

it('gives the numbers of an unbroken run across a pause, a change of workers and a restart', async () => {
  // Each task after the first waits to be stopped, so the run is half done at the pause on any machine.
  const held = workerWith(
    'if (globalThis.began) return void Atomics.wait(task.control.stop, 0, 0); globalThis.began = true',
  )
  const first = open({ workerFile: held })
  await first.add('a', { ...sized(1500), sweep: { theta: [0.8, 0.9] } })
  await until(() => finished(first.queue.snapshot(first.queue.running)) > 0)
  await first.queue.setPaused(true)
  expect(first.queue.running).toBeUndefined()
  await first.queue.setWorkers(2)
  await first.queue.close()

  const { queue, project, outcomes } = open()
  project.entries = first.project.entries
  const { started } = project.entry('a').result.provenance
  await queue.resume((job) => job)
  expect([queue.paused, queue.workers]).toEqual([true, 2])
  expect(finished(project.entry('a').result)).toBeGreaterThan(0)
  await queue.setPaused(false)
  await queue.setWorkers(3)
  await until(() => outcomes().length > 0)
  const { result } = project.entry('a')
  expect(result.provenance.started).toBe(started)
  const unbroken = await startRun({ experiment: result.experiment, workers: 2, workerFile }).done
  const columns = ({ points }) => points.map(({ series }) => series[0].columns)
  expect(columns(result)).toEqual(columns(unbroken))
})

it('keeps a job whose result could not be stored, passes it, and stores it when it is tried again', async () => {
  let full = true
  const { queue, project, add, outcomes } = open()
  project.keepResult = async (id, result) => {
    project.update(id, { result })
    if (id === 'a' && full) throw new Error('The disk is full.')
  }
  await Promise.all([add('a', SHORT), add('b', SHORT)])
  await until(() => queue.jobs.length === 1)
  expect(queue.jobs).toMatchObject([{ entry: 'a', error: 'The disk is full.' }])
  const { started } = project.entry('a').result.provenance
  full = false
  await add('a', SHORT)
  await until(() => queue.jobs.length === 0)
  expect(outcomes()).toEqual(['a undefined', 'b complete', 'a complete'])
  expect(project.entry('a').result.provenance.started).toBe(started)
})

it('starts empty, and says so, if its file is damaged', async () => {
  writeFileSync(join(folder, 'queue.json'), '{"jobs": [')
  const log = vi.fn()
  const { queue } = open({ log })
  await queue.resume((job) => job)
  expect(queue.jobs).toEqual([])
  expect(log).toHaveBeenCalledWith(expect.stringContaining('could not be read'))
})
