import { unzipSync, zipSync } from 'fflate'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { quench, ROOT, until, workplace } from '../../test/support/command'
import { scratch } from '../../test/support/scratch'
import { isStale } from '../engine/experiment/fingerprint'
import { parseExperiment } from '../engine/experiment/parse'
import { finishedTrajectories } from '../engine/remarks'
import { openProject } from '../project/file'
import { recoverCheckpoint } from '../runner/checkpoints'
import { Queue } from '../runner/queue'
import { Workspace } from './workspace'

const experiment = (theta, more = {}) =>
  parseExperiment({
    methods: ['macroscopic'],
    model: { theta, delta: 0.1 },
    time: { end: 1, samples: 2 },
    ...more,
  })

/** It lasts a second or two, which leaves time to catch it. */
const LONG = quench({ spins: 2e5, trajectories: 150, step: 0.1, algorithm: 'split' }, { time: { end: 100 } })
const OFTEN = ['--workers', '1', '--checkpoint-every', '0.05']

function resultOf(made, state = 'complete') {
  const columns = { x: Float64Array.of(0, made.model.theta) }
  const series = { method: 'macroscopic', state, columns, notes: [], provenance: {} }
  const provenance = { version: '0', started: new Date(0).toISOString(), seconds: 1, workers: 1 }
  return {
    experiment: made,
    state,
    provenance,
    points: [{ values: {}, t: Float64Array.of(0, 1), series: [series] }],
  }
}

/** A start of the application, with its data in `folder`. `quit` leaves unsaved work as a crash would. */
async function start(folder = fs.realpathSync(scratch()), first = experiment(0.5)) {
  const user = { answer: 'cancel', path: join(folder, 'a.glauber'), notices: [] }
  const listener = { onChange() {}, log() {} }
  const workspace = new Workspace({
    ...listener,
    recoveryFolder: join(folder, 'recovery'),
    hasJobs: ({ id }) => queue.jobs.some((job) => job.project === id),
    askToSave: async () => user.answer,
    askForPath: async () => user.path,
    onUse() {},
    onShow: () => user.onShow?.(),
    notify: ({ text }) => user.notices.push(text),
  })
  const queue = new Queue({
    ...listener,
    folder: join(folder, 'queue'),
    workerFile: join(ROOT, 'dist/worker.js'),
    workers: 1,
    checkpointSeconds: 0.05,
    projectOf: (job) => workspace.find(job.project),
    onEnd() {},
  })
  await workspace.restore(undefined, [first])
  await queue.resume((job) => workspace.place(job))
  const idle = () => until(() => queue.jobs.length === 0)
  const enqueue = (extend = false, { id, experiment } = workspace.current.entries[0]) =>
    queue.add({ project: workspace.current.id, entry: id, experiment, extend })
  const quit = () => queue.close().then(() => workspace.release())
  onTestFinished(() => quit().then(() => workspace.current.close()))
  const project = workspace.current
  const run = (...how) => enqueue(...how).then(idle)
  return {
    ...workplace(folder),
    workspace,
    queue,
    user,
    project,
    id: project.entries[0]?.id,
    enqueue,
    idle,
    run,
    quit,
  }
}

const stored = async (path) => (await openProject(path)).experiments[0]
const finished = ({ current }) =>
  current.entries[0].result ? finishedTrajectories(current.entries[0].result) : 0

/** Waits until a run's checkpoint has more than so many trajectories. */
const underWay = (folder, least = 0) =>
  until(async () => finishedTrajectories((await recoverCheckpoint(folder)) ?? { points: [] }) > least)

it('says that a project is shown before the old one has closed', async () => {
  const { workspace, user, project } = await start()
  const close = vi.spyOn(project, 'close')
  const next = workspace.create([])
  const told = []
  user.onShow = () => told.push([workspace.current.id, close.mock.calls.length])
  await workspace.show(next)
  expect(told).toEqual([[next.id, 0]])
  expect(close).toHaveBeenCalled()
})

describe('a finished run', () => {
  it('is saved into its own project, even behind another, which then closes', async () => {
    const { workspace, queue, user, enqueue, idle, project, folder } = await start()
    await workspace.save(project)
    await Promise.all([queue.setPaused(true), enqueue()])
    await workspace.show(workspace.create([]))
    await queue.setPaused(false).then(idle)
    await workspace.tidy()
    expect((await stored(user.path)).result.state).toBe('complete')
    expect([workspace.current.entries, workspace.others]).toEqual([[], []])
    expect(fs.readdirSync(folder).sort()).toEqual(['a.glauber', 'queue', 'recovery'])
  })

  it('saves neither the user’s edits nor over earlier results unasked', async () => {
    const { workspace, user, run, project, id } = await start()
    await run()
    project.edit(id, experiment(0.7))
    await workspace.save(project)
    const before = fs.readFileSync(user.path)
    await run()
    project.edit(id, experiment(0.8))
    await run()
    expect(fs.readFileSync(user.path)).toEqual(before)
  })

  it('gets an entry in the open project if its own is gone', async () => {
    const { queue, enqueue, quit, folder } = await start()
    await Promise.all([queue.setPaused(true), enqueue()])
    await quit()
    fs.rmSync(join(folder, 'recovery'), { recursive: true })
    const next = await start(folder, experiment(0.9))
    await next.queue.setPaused(false).then(next.idle)
    expect(next.project.entries[1].result).toMatchObject({ state: 'complete', experiment: experiment(0.5) })
  })
})

describe('after a crash', () => {
  it('brings back edits, with saved results from the file and unsaved ones from their copies', async () => {
    const { workspace, user, run, project, quit, folder } = await start()
    await run()
    await workspace.save(project)
    const [other] = project.history.add([experiment(0.9, { notes: 'Unsaved' })])
    await run(false, project.entry(other))
    await quit()
    const copies = fs.readdirSync(join(folder, 'recovery', project.id))
    expect(copies.filter((name) => name.endsWith('.glauber'))).toHaveLength(1)

    const next = await start(folder)
    expect(next.project.entries).toEqual(project.entries)
    expect(next.project.summary()).toMatchObject({ path: user.path, unsaved: true })
  })

  it.each([
    ['has gone', ({ user }) => fs.rmSync(user.path)],
    [
      'was replaced meanwhile',
      ({ ok, write }) => (write('a.toml', quench()), ok('run', 'a.toml', '--force')),
    ],
  ])('keeps the edits as a project with no file if the file %s', async (_, meddle) => {
    const first = await start()
    await first.workspace.save(first.project)
    first.project.edit(first.id, experiment(0.6))
    await first.quit()
    await meddle(first)
    const { project } = await start(first.folder)
    expect(project.entries).toEqual(first.project.entries)
    expect(project.view()).toMatchObject({
      path: undefined,
      unsaved: true,
      warning: expect.stringContaining('a.glauber'),
    })
  })

  it('starts despite a damaged record, and leaves the results beside it', async () => {
    const { run, project, quit, folder } = await start()
    await run()
    await quit()
    const copy = join(folder, 'recovery', project.id)
    fs.writeFileSync(join(copy, 'record.json'), '{"na')
    const next = await start(folder)
    expect(next.user.notices).toEqual([expect.stringContaining(copy)])
    expect(fs.readdirSync(copy).filter((name) => name.endsWith('.glauber'))).toHaveLength(1)
  })
})

describe('saving', () => {
  it('keeps its file, its lock and its changes when Save As fails', async () => {
    const { workspace, user, project, id, at } = await start()
    await workspace.save(project)
    const { path } = user
    project.edit(id, experiment(0.6))
    fs.mkdirSync((user.path = at('folder.glauber')))
    await expect(workspace.save(project, true)).rejects.toThrow(/Save As/)
    expect(project.summary()).toMatchObject({ path, unsaved: true })
    expect([fs.existsSync(`${path}.lock`), fs.existsSync(`${user.path}.lock`)]).toEqual([true, false])
  })

  it('takes a lost lock again, unless the file has changed meanwhile', async () => {
    const { workspace, user, project, id, ok, write } = await start()
    await workspace.save(project)
    fs.rmSync(`${user.path}.lock`)
    project.edit(id, experiment(0.6))
    await workspace.save(project)
    expect((await stored(user.path)).experiment.model.theta).toBe(0.6)

    fs.rmSync(`${user.path}.lock`)
    write('a.toml', quench())
    await ok('run', 'a.toml', '--force')
    for (const as of [false, true])
      await expect(workspace.save(project, as)).rejects.toThrow(/changed it since/)
    expect((await stored(user.path)).experiment.title).toBe('Quench')
  })

  it('keeps what a user added to the file, as does the command', async () => {
    const { workspace, user, ok, write, run, quit } = await start()
    write('a.toml', quench())
    await ok('run', 'a.toml')
    const added = { 'notes/mine.txt': Uint8Array.of(1, 2, 3) }
    fs.writeFileSync(user.path, zipSync({ ...unzipSync(fs.readFileSync(user.path)), ...added }))
    await ok('resume', 'a.glauber', '--trajectories', '30')
    await workspace.open(user.path)
    await run()
    await workspace.save(workspace.current)
    await quit()
    expect(unzipSync(fs.readFileSync(user.path))).toMatchObject(added)
  })

  it('works again once an unplugged drive is back', async () => {
    const { workspace, user, project, at } = await start()
    fs.mkdirSync(at('drive'))
    user.path = at('drive/a.glauber')
    await workspace.save(project)
    fs.renameSync(at('drive'), at('away'))
    await expect(workspace.save(project)).rejects.toThrow(/Save As/)
    fs.renameSync(at('away'), at('drive'))
    expect(await workspace.save(project)).toBe(true)
  })
})

describe('between the window and the command', () => {
  async function killedCommand({ write, start: command, at }, ...words) {
    write('a.toml', LONG)
    const { child, ended } = command(['run', 'a.toml', ...OFTEN, ...words])
    await underWay(at('a.glauber.checkpoints/experiment-1'))
    child.kill('SIGKILL')
    await ended
  }

  async function expectWhole({ write, ok, digest }, name = 'a.glauber') {
    write('whole.toml', LONG)
    await ok('run', 'whole.toml')
    expect(await digest(name)).toBe(await digest('whole.glauber'))
  }

  it('the window takes up a killed command’s run', async () => {
    const lab = await start()
    await killedCommand(lab)
    await lab.workspace.open(lab.user.path)
    expect(finished(lab.workspace)).toBeGreaterThan(0)
    await lab.run(true)
    await expectWhole(lab)
    expect(fs.existsSync(lab.at('a.glauber.checkpoints'))).toBe(false)
  })

  it('--force first saves a killed run’s progress into the file that it may yet have to leave', async () => {
    const lab = await start()
    await killedCommand(lab)
    lab.write('b.toml', quench({ trajectories: 1e6 }))
    const { child, output, ended } = lab.start(['run', 'b.toml', '-o', 'a.glauber', '--force', ...OFTEN])
    await until(() => output.stderr.includes('Running'))
    child.kill('SIGKILL')
    await ended
    expect(finishedTrajectories((await stored(lab.user.path)).result)).toBeGreaterThan(0)
  })

  it('the window shows a killed --force run as unsaved work over the old results', async () => {
    const lab = await start()
    lab.write('a.toml', quench({}, { title: 'Old' }))
    await lab.ok('run', 'a.toml')
    await killedCommand(lab, '--force')
    lab.user.answer = 'discard'
    await lab.workspace.open(lab.user.path)
    lab.workspace.current.history.travel('undo')
    expect(lab.workspace.current.view()).toMatchObject({
      unsaved: false,
      entries: [{ experiment: { title: 'Old' } }],
    })
    await lab.workspace.show(lab.workspace.create([]))

    await lab.workspace.open(lab.user.path)
    expect(finished(lab.workspace)).toBeGreaterThan(0)
    await lab.run(true)
    expect((await stored(lab.user.path)).experiment.title).toBe('Old')
    await lab.workspace.save(lab.workspace.current)
    await expectWhole(lab)
  })

  it('the command takes up a window’s run, which was first saved while it ran', async () => {
    const lab = await start(undefined, parseExperiment(LONG))
    await lab.enqueue()
    await underWay(lab.project.checkpointsOf(lab.id))
    await lab.workspace.save(lab.project)
    await underWay(lab.at('a.glauber.checkpoints', lab.id), finished(lab.workspace) + 1)
    // With its lock gone the window writes nothing more there, as if it had been killed.
    fs.rmSync(lab.at('a.glauber.lock'))
    await lab.quit()
    const { result } = await stored(lab.user.path)
    const { experiments } = JSON.parse(await lab.ok('info', 'a.glauber', '--json'))
    expect(experiments[0].points[0].series[0].finished).toBeGreaterThan(finishedTrajectories(result))
    await lab.ok('resume', 'a.glauber')
    await expectWhole(lab)

    const next = await start(lab.folder)
    await next.idle()
    expect(next.project.entries[0].result).toMatchObject({
      state: 'complete',
      provenance: { started: result.provenance.started },
    })
  })

  it('the window follows a running command to its end, and never stands in its way', async () => {
    const lab = await start()
    lab.write('a.toml', { ...LONG, stochastic: { ...LONG.stochastic, trajectories: 1e6 } })
    const { child, ended } = lab.start(['run', 'a.toml', '--workers', '1'])
    await until(() => fs.existsSync(lab.user.path))
    await lab.workspace.open(lab.user.path)
    const project = lab.workspace.current
    expect(project.readOnly.holder).toContain(`process ${child.pid}`)
    await expect(project.edit('experiment-1', experiment(0.5))).rejects.toThrow(/read-only/)
    const { charts } = experiment(0.5, { charts: [{ view: 'phase' }] })
    await project.edit('experiment-1', { ...project.entries[0].experiment, charts })
    await until(() => finished(lab.workspace) > 0)
    child.kill('SIGTERM')
    await ended
    await until(() => !project.readOnly.holder)

    lab.write('a.toml', quench({}, { title: 'Next' }))
    await lab.ok('run', 'a.toml', '--force')
    await until(() => project.entries[0].result.state === 'complete')
    await until(() => project.entries[0].experiment.charts === charts)
    await project.becomeCopy()
    project.edit('experiment-1', experiment(0.5))
    expect(project.summary()).toMatchObject({ name: 'a (copy)', path: undefined, unsaved: true })
  })
})

// The archive has what version 0.1 left on disk when its command and its window were killed. Never write it again.
describe('what version 0.1 left', () => {
  /** Its simulations lack the observables that came later. */
  const itsColumns = (csv) => csv.split('\n').map((row) => row.split(',').slice(0, 16).join())

  function unpacked() {
    const folder = fs.realpathSync(scratch())
    const files = unzipSync(fs.readFileSync(join(ROOT, 'test/fixtures/version-1-killed.zip')))
    for (const [name, bytes] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(folder, name)), { recursive: true })
      const path = join(folder, 'window.glauber')
      const record = () => JSON.stringify({ ...JSON.parse(Buffer.from(bytes).toString()), path })
      fs.writeFileSync(join(folder, name), name.endsWith('record.json') ? record() : bytes)
    }
    return folder
  }

  it.each(['killed', 'forced'])('is resumed by the command from %s.glauber', async (name) => {
    const { ok, glauber, at } = workplace(unpacked())
    expect((await glauber('resume', `${name}.glauber`)).stderr).toMatch(/^Resuming "Killed"/)
    expect(itsColumns(await ok('export', `${name}.glauber`, '--csv'))).toEqual(
      itsColumns(await ok('run', 'e.toml', '--csv')),
    )
    expect(fs.existsSync(at(`${name}.glauber.checkpoints`))).toBe(false)
  })

  it('is taken up by the window: the unsaved work, the running job and the stopped one', async () => {
    const { project, idle, run, workspace, ok, at } = await start(unpacked())
    const [, saved, stopped, killed] = project.entries
    expect([saved, stopped, killed].map(({ result }) => finishedTrajectories(result))).toEqual([2, 45, 107])
    await idle()
    await run(true, stopped)
    await workspace.save(project)
    const whole = await ok('run', 'e.toml', '--csv')
    for (const title of ['Stopped', 'Killed'])
      expect(itsColumns(await ok('export', 'window.glauber', '--csv', '-e', title))).toEqual(
        itsColumns(whole),
      )
    expect(fs.readdirSync(at('queue'))).toEqual(['queue.json'])
  })
})

describe('undo', () => {
  it('takes back an edit, and not a result that has arrived since', async () => {
    const { project, id } = await start()
    project.edit(id, experiment(0.6))
    project.update(id, { result: resultOf(experiment(0.5)) })
    project.history.travel('undo')
    expect(project.entry(id)).toEqual({ id, experiment: experiment(0.5), result: resultOf(experiment(0.5)) })
  })

  it('brings back complete results that a rerun replaced', async () => {
    const { workspace, project, id, run } = await start()
    await workspace.save(project)
    await run()
    const whole = project.entry(id).result
    await run()
    expect(project.unsaved).toBe(true)
    project.history.travel('undo')
    expect([project.entry(id).result === whole, project.unsaved]).toEqual([true, false])
  })

  it('holds only a few replaced results over a hundred runs', async () => {
    const { project, id } = await start()
    for (let run = 1; run <= 100; run++) project.history.replaceResult(id, resultOf(experiment(run)))
    while (project.history.travel('undo'));
    expect(project.entry(id).result.experiment.model.theta).toBe(95)
  })
})

it('lowers a raised count in the window, and keeps the finished trajectories', async () => {
  const sized = (trajectories) => parseExperiment(quench({ trajectories }))
  const { workspace, queue, user, project, id, run, enqueue } = await start(undefined, sized(40))
  await workspace.save(project)
  await run()
  await project.edit(id, sized(1e6))
  await enqueue(true)
  await underWay(project.checkpointsOf(id), 40)
  await queue.cancel(queue.jobs[0].id)
  const count = finished(workspace) + 10
  await project.edit(id, sized(count))
  await run(true)
  const entry = project.entry(id)
  expect([entry.result.state, isStale(entry), finished(workspace)]).toEqual(['complete', false, count])
  expect(user.notices).toEqual([])
})
