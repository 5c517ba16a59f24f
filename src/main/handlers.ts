import { clipboard, ipcMain, shell, type BrowserWindow } from 'electron'
import { isStale } from '../engine/experiment/fingerprint'
import { parseExperiment } from '../engine/experiment/parse'
import { InputError, messageOf } from '../engine/input-error'
import { withTrajectories } from '../engine/stochastic/extend'
import { REQUESTS, type Handlers, type Outcome, type Request, type Shown } from '../ipc/contract'
import { TABLES } from '../project/tables'
import { seeded } from '../runner/empty-result'
import { enlarged } from '../runner/open-project/progress'
import { fileNameFor } from './dialogs'
import { exportCluster, exportFile, exportTable, subjectOf, textOf, told } from './exports'
import { PAGE } from './guards'
import type { Lab } from './lab'
import type { WindowProject } from './window-project'

function handlersFor(lab: Lab): Handlers {
  const { workspace, queue, dialogs } = lab
  const report = (text?: string) => void (text && lab.notify({ kind: 'info', text }))
  const subject = ({ entry, shown }: { entry: string; shown: Shown }) =>
    subjectOf({ ...workspace.current.entry(entry), result: lab.resultOf(entry) }, shown, lab.previewed)

  /** Starts afresh if the result is complete and current, and otherwise reuses all that holds. */
  const run = (id: string) => {
    const project = workspace.current.editable()
    const { experiment, result } = project.entry(id)
    const extend =
      !!result && !result.shard && (result.state !== 'complete' || isStale({ experiment, result }))
    return queue.add({ project: project.id, entry: id, experiment, extend })
  }
  const cancelJobOf = async (project: WindowProject, entry: string) => {
    const job = lab.jobOf(project, entry)
    if (job) await queue.cancel(job.id)
  }
  const travel = async (direction: 'undo' | 'redo') => {
    const project = workspace.current
    const changes = project.history.upcoming(direction)?.changes ?? []
    // A run cannot go on without its entry, or without the result that it adds to.
    for (const { id, kind } of changes)
      if (kind === 'remove' || kind === 'result') await cancelJobOf(project, id)
    const before = project.entries
    if (project.history.travel(direction)) lab.send('reveal', { entry: changes[0].id })
    const computed = before.find(({ id, result }) => result && !project.find(id))
    if (!computed) return
    const text = `That removed “${computed.experiment.title}” with its results.`
    lab.notify({ kind: 'info', text, offer: direction === 'undo' ? 'redo' : 'undo' })
  }

  return {
    connect: () => lab.connect(),
    async newProject({ experiment }) {
      await workspace.show(workspace.create([parseExperiment(experiment)]))
    },
    open: async ({ path }) => lab.open(path ? [path] : await dialogs.chooseToOpen()),
    async switchProject({ project: id }) {
      const project = workspace.find(id)
      if (project) await workspace.show(project)
    },
    save: async ({ as }) => void (await workspace.save(workspace.current, as)),
    editCopy: () => workspace.current.readOnly && workspace.current.becomeCopy(),

    add({ experiments, after }) {
      const ids = workspace.current.history.add(experiments.map(parseExperiment), after)
      lab.send('reveal', { entry: ids[0] })
      return ids
    },
    edit: ({ entry, experiment }) => workspace.current.edit(entry, parseExperiment(experiment)),
    remedy({ entry, experiment, done }) {
      const project = workspace.current
      project.history.edit(project.entry(entry), parseExperiment(experiment), 'Remedy')
      lab.notify({ kind: 'info', text: done, offer: 'undo' })
    },
    async remove({ entry }) {
      const project = workspace.current
      const { title } = project.entry(entry).experiment
      await cancelJobOf(project, entry)
      project.history.remove(project.entry(entry))
      lab.notify({ kind: 'info', text: `Deleted “${title}”.`, offer: 'undo' })
    },
    setLayout: ({ layout }) => workspace.current.setLayout(layout),
    undo: () => travel('undo'),
    redo: () => travel('redo'),

    run: ({ entry }) => run(entry),
    addTrajectories({ entry: id, total }) {
      const project = workspace.current
      const entry = project.entry(id)
      if (lab.jobOf(project, id))
        throw new InputError('This experiment is in the queue. Let it finish first.')
      if (!entry.result || isStale(entry))
        throw new InputError('Trajectories can be added only to current results. Run first.')
      project.history.edit(entry, enlarged(entry, withTrajectories(entry.result, total)), 'Add Trajectories')
      return run(id)
    },
    cancel: ({ job }) => queue.cancel(job),
    move: ({ job, to }) => queue.move(job, to),
    setPaused: (paused) => queue.setPaused(paused),
    setWorkers: (workers) => queue.setWorkers(workers),

    preview: ({ experiment, simulationMs }) => lab.preview(seeded(parseExperiment(experiment)), simulationMs),
    fetch: ({ source, fresh }) => lab.sender.next(source, fresh),

    tables: () => Object.entries(TABLES).map(([name, { help }]) => ({ name, help })),
    exportTable: (table) => exportTable(dialogs, subject(table), table).then(report),
    async exportText({ format, ...of }) {
      const shown = subject(of)
      const file = { name: fileNameFor(shown.experiment.title), subject: shown }
      report(await exportFile(dialogs, file, format === 'toml' ? 'toml' : 'txt', textOf(shown, format)))
    },
    async exportFigure({ of, name, format, data, caveats = [] }) {
      const file = { name: fileNameFor(name), subject: of && subject(of), caveats }
      const text = await exportFile(dialogs, file, format, data)
      if (text) lab.notify({ kind: caveats.length > 0 ? 'warning' : 'info', text })
    },
    exportCluster: ({ entry, tasks }) =>
      exportCluster(dialogs, workspace.current.entry(entry), tasks).then(report),
    async copy({ format, ...of }) {
      const shown = subject(of)
      await clipboard.writeText(textOf(shown, format))
      const done = format === 'toml' ? 'Copied as TOML, for “glauber run”.' : 'Copied the methods paragraph.'
      report(told(done, shown))
    },
    methodsParagraph: ({ entry }) => textOf(subject({ entry, shown: 'results' }), 'methods'),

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
