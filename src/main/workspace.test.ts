import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { parseExperiment } from '../engine/experiment/parse'
import { openProject } from '../project/file'
import { OpenProject } from './open-project'
import { Workspace } from './workspace'

const experiment = (theta, more = {}) =>
  parseExperiment({
    methods: ['macroscopic'],
    model: { theta, delta: 0.1 },
    time: { end: 1, samples: 2 },
    ...more,
  })

function resultOf(made, state = 'complete') {
  const series = {
    method: 'macroscopic',
    state,
    columns: { x: Float64Array.of(0, made.model.theta) },
    notes: [],
    provenance: {},
  }
  const provenance = { version: '0', started: new Date(0).toISOString(), seconds: 1, workers: 1 }
  return {
    experiment: made,
    state,
    provenance,
    points: [{ values: {}, t: Float64Array.of(0, 1), series: [series] }],
  }
}

let folder
beforeEach(() => void (folder = realpathSync(mkdtempSync(join(tmpdir(), 'glauber-workspace-')))))
afterEach(() => rmSync(folder, { recursive: true, force: true }))

/** A start of the application. `release` without `mayQuit` leaves on disk what a crash would. */
async function start() {
  const user = { answer: 'cancel', path: join(folder, 'a.glauber'), busy: new Set(), notices: [] }
  const workspace = new Workspace({
    recoveryFolder: join(folder, 'recovery'),
    hasJobs: ({ id }) => user.busy.has(id),
    askToSave: async () => user.answer,
    askForPath: async () => user.path,
    onUse() {},
    onChange() {},
    notify: ({ text }) => user.notices.push(text),
  })
  await workspace.restore(undefined, () => new OpenProject([{ id: 'e', experiment: experiment(0.5) }]))
  const finish = (project, made = project.entry('e').experiment) =>
    workspace.deliver({ project: project.id, entry: 'e', experiment: made, extend: false }, resultOf(made))
  return { workspace, user, finish, project: workspace.current }
}

const stored = async (path) => (await openProject(path)).experiments[0]

describe('a finished run', () => {
  it('is saved into its own project, even behind another, which then closes', async () => {
    const { workspace, user, finish, project } = await start()
    await workspace.save(project)
    user.busy.add(project.id)
    await workspace.show(new OpenProject([]))
    await finish(project)
    user.busy.clear()
    await workspace.tidy()
    expect((await stored(user.path)).result).toEqual(resultOf(experiment(0.5)))
    expect([workspace.current.entries, workspace.others, existsSync(`${user.path}.lock`)]).toEqual([
      [],
      [],
      false,
    ])
    await workspace.release()
  })

  it('saves neither the user’s edits nor over earlier results unasked', async () => {
    const { workspace, user, finish, project } = await start()
    await finish(project)
    project.edit('e', experiment(0.7))
    await workspace.save(project)
    const before = readFileSync(user.path)
    await finish(project)
    project.edit('e', experiment(0.8))
    await finish(project)
    expect(readFileSync(user.path)).toEqual(before)
    await workspace.release()
  })

  it('gets an entry in the open project if its own is gone', async () => {
    const { workspace, finish, project } = await start()
    project.remove('e')
    await finish(new OpenProject([]), experiment(0.3))
    expect(project.entries).toMatchObject([{ result: { state: 'complete' } }])
    await workspace.release()
  })
})

describe('after a crash', () => {
  it('brings back edits, with saved results from the file and unsaved ones from their copies', async () => {
    const { workspace, user, finish, project } = await start()
    await finish(project)
    await workspace.save(project)
    const [other] = project.add([experiment(0.9, { notes: 'Unsaved' })])
    project.setResult(other, resultOf(experiment(0.9)), false)
    await workspace.release()
    expect(readdirSync(join(folder, 'recovery', project.id))).toHaveLength(2)

    const next = await start()
    expect(next.project.entries).toEqual(project.entries)
    expect(next.project.summary()).toMatchObject({ path: user.path, unsaved: true })
    await next.workspace.release()
  })

  it('keeps the edits as a project with no file if the file has gone', async () => {
    const { workspace, user, project } = await start()
    await workspace.save(project)
    project.edit('e', experiment(0.6))
    await workspace.release()
    rmSync(user.path)
    const next = await start()
    expect(next.project.entries).toEqual(project.entries)
    expect(next.project.summary()).toMatchObject({ path: undefined, unsaved: true })
    await next.workspace.release()
  })

  it('starts despite a damaged record, and leaves the results beside it', async () => {
    const { workspace, finish, project } = await start()
    await finish(project)
    await workspace.release()
    const copy = join(folder, 'recovery', project.id)
    writeFileSync(join(copy, 'record.json'), '{"na')
    const next = await start()
    expect(next.user.notices).toEqual([expect.stringContaining(copy)])
    expect(readdirSync(copy).filter((name) => name.endsWith('.glauber'))).toHaveLength(1)
    await next.workspace.release()
  })
})

it('keeps its file, its lock and its changes when Save As fails', async () => {
  const { workspace, user, project } = await start()
  await workspace.save(project)
  const { path } = user
  project.edit('e', experiment(0.6))
  mkdirSync((user.path = join(folder, 'folder.glauber')))
  await expect(workspace.save(project, true)).rejects.toThrow(/Save As/)
  expect(project.summary()).toMatchObject({ path, unsaved: true })
  expect([existsSync(`${path}.lock`), existsSync(`${user.path}.lock`)]).toEqual([true, false])
  await workspace.release()
})

describe('undo', () => {
  it('takes back an edit, and not a result that has arrived since', () => {
    const project = new OpenProject([{ id: 'e', experiment: experiment(0.5) }])
    project.edit('e', experiment(0.6))
    project.setResult('e', resultOf(experiment(0.5)), false)
    project.travel('undo')
    expect(project.entry('e')).toEqual({
      id: 'e',
      experiment: experiment(0.5),
      result: resultOf(experiment(0.5)),
    })
  })

  it('brings back complete results that a stopped rerun replaced', () => {
    const whole = resultOf(experiment(0.5))
    const project = new OpenProject([{ id: 'e', experiment: whole.experiment, result: whole }])
    expect(project.setResult('e', resultOf(experiment(0.5), 'partial'), false)).toBe(true)
    project.travel('undo')
    expect([project.entry('e').result === whole, project.unsaved]).toEqual([true, false])
  })

  it('holds only a few replaced results over a hundred runs', () => {
    const project = new OpenProject([{ id: 'e', experiment: experiment(0.5) }])
    for (let run = 1; run <= 100; run++) project.setResult('e', resultOf(experiment(run)), false)
    while (project.travel('undo'));
    expect(project.entry('e').result.experiment.model.theta).toBe(95)
  })
})
