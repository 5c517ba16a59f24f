import { clipboard, ipcMain, shell, type BrowserWindow } from 'electron'
import { randomUUID } from 'node:crypto'
import { parseExperiment } from '../engine/experiment/parse'
import { InputError, messageOf } from '../engine/input-error'
import { REQUESTS, type Handlers, type Outcome, type Request } from '../ipc/contract'
import { TABLES } from '../project/tables'
import { exportCluster, exportFigure, exportTable, exportText, textOf } from './exports'
import { PAGE } from './guards'
import type { Lab } from './lab'
import { OpenProject } from './open-project'
import { enlarged, orderFor } from './orders'

function handlersFor(lab: Lab): Handlers {
  const { workspace, queue, dialogs } = lab
  const report = (text?: string) => void (text && lab.notify({ kind: 'info', text }))
  /** An entry of the current project, with the numbers that the window shows for it. */
  const shown = (id: string) => ({ ...workspace.current.entry(id), result: lab.resultOf(id) })

  const run = (entry: string) => {
    const project = workspace.current
    return queue.add({ project: project.id, entry, ...orderFor(project.entry(entry)) })
  }
  const cancelJobOf = async (project: OpenProject, entry: string) => {
    const job = lab.jobOf(project, entry)
    if (job) await queue.cancel(job.id)
  }
  const travel = async (direction: 'undo' | 'redo') => {
    const project = workspace.current
    const leaving = project.upcoming(direction)?.changes.filter(({ kind }) => kind === 'remove') ?? []
    for (const { id } of leaving) await cancelJobOf(project, id)
    const computed = leaving.map(({ id }) => project.find(id)).find((entry) => entry?.result)
    const step = project.travel(direction)
    if (step) lab.send('reveal', { entry: step.changes[0].id })
    if (!computed) return
    const text = `That removed “${computed.experiment.title}” with its results.`
    lab.notify({ kind: 'info', text, offer: direction === 'undo' ? 'redo' : 'undo' })
  }

  return {
    connect: () => lab.connect(),
    async newProject({ experiment }) {
      const project = new OpenProject([{ id: randomUUID(), experiment: parseExperiment(experiment) }])
      if (await workspace.show(project)) lab.send('reveal', {})
    },
    open: async ({ path }) => lab.open(path ? [path] : await dialogs.chooseToOpen()),
    async switchProject({ project: id }) {
      const project = workspace.projects.find((one) => one.id === id)
      if (project && (await workspace.show(project))) lab.send('reveal', {})
    },
    save: async ({ as }) => void (await workspace.save(workspace.current, as)),

    add({ experiments, after }) {
      const ids = workspace.current.add(experiments.map(parseExperiment), after)
      lab.send('reveal', { entry: ids[0] })
      return ids
    },
    edit: ({ entry, experiment }) => workspace.current.edit(entry, parseExperiment(experiment)),
    async remove({ entry }) {
      const project = workspace.current
      const { title } = project.entry(entry).experiment
      await cancelJobOf(project, entry)
      project.remove(entry)
      lab.notify({ kind: 'info', text: `Deleted “${title}”.`, offer: 'undo' })
    },
    undo: () => travel('undo'),
    redo: () => travel('redo'),

    run: ({ entry }) => run(entry),
    addTrajectories({ entry, total }) {
      const project = workspace.current
      if (lab.jobOf(project, entry))
        throw new InputError('This experiment is in the queue. Let it finish first.')
      project.revise(entry, enlarged(project.entry(entry), total), 'Add Trajectories')
      return run(entry)
    },
    cancel: ({ job }) => queue.cancel(job),
    move: ({ job, to }) => queue.move(job, to),
    setPaused: (paused) => queue.setPaused(paused),
    setWorkers: (workers) => queue.setWorkers(workers),

    preview: ({ experiment }) => lab.preview(parseExperiment(experiment)),
    thumbnail: (file) => lab.thumbnails.of(file),
    fetch: ({ source, fresh }) => lab.feed.next(source, fresh),

    tables: () => Object.entries(TABLES).map(([name, { help }]) => ({ name, help })),
    exportTable: (table) => exportTable(dialogs, shown(table.entry), table).then(report),
    exportText: ({ entry, format }) => exportText(dialogs, shown(entry), format).then(report),
    exportFigure: (figure) => exportFigure(dialogs, figure).then(report),
    exportCluster: ({ entry, tasks }) => exportCluster(dialogs, shown(entry), tasks).then(report),
    async copy({ entry, format }) {
      await clipboard.writeText(textOf(shown(entry), format))
      report(format === 'toml' ? 'Copied as TOML, for “glauber run”.' : 'Copied the methods paragraph.')
    },
    methodsParagraph: ({ entry }) => textOf(shown(entry), 'methods'),

    setTheme: (theme) => lab.setTheme(theme),
    async openLog() {
      if (await shell.openPath(lab.logFile)) report(`No program is set to open the log. It is ${lab.logFile}`)
    },
  }
}

/** Answers the window's own page, and only requests that are in the contract and have its shape. */
export function answerRequests(window: BrowserWindow, lab: Lab): void {
  const handlers = handlersFor(lab)
  ipcMain.handle('request', async (event, name: unknown, argument: unknown): Promise<Outcome<unknown>> => {
    const own = event.sender === window.webContents && event.senderFrame?.url.split('#')[0] === PAGE
    const known = typeof name === 'string' && Object.hasOwn(REQUESTS, name)
    const parsed = own && known ? REQUESTS[name as Request].safeParse(argument) : undefined
    if (!parsed?.success) {
      lab.log(`Refused a request from the window: ${known ? name : 'an unknown one'}`)
      return { error: 'The request was refused.' }
    }
    try {
      const handle = handlers[name as Request] as (argument: unknown) => unknown
      return { value: await handle(parsed.data) }
    } catch (error) {
      const expected = error instanceof InputError || !(error instanceof Error)
      lab.log(`${name}: ${expected ? messageOf(error) : error.stack}`)
      return { error: messageOf(error) }
    }
  })
}
