import { app, nativeTheme, type BrowserWindow } from 'electron'
import { existsSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { fingerprint } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { starterExperiment } from '../engine/gallery'
import { messageOf } from '../engine/input-error'
import type { Result } from '../engine/result'
import { PREVIEW, type Events, type Reply } from '../ipc/contract'
import type { JobView, Notice, QueueView, Theme, WorkspaceView } from '../ipc/views'
import { DEFAULT_CHECKPOINT_SECONDS } from '../runner/checkpoints'
import { Previewer } from '../runner/preview'
import { Queue, type Job } from '../runner/queue'
import workerFile from '../runner/worker?modulePath'
import { announce, showActivity } from './activity'
import { Dialogs, fileNameFor } from './dialogs'
import { logTo } from './log'
import { installMenu } from './menu'
import { lightened, ResultSender } from './result-sender'
import { Settings } from './settings'
import type { WindowProject } from './window-project'
import { Workspace } from './workspace'

const CHECKPOINT_SECONDS = Number(process.env.GLAUBER_CHECKPOINT_SECONDS) || DEFAULT_CHECKPOINT_SECONDS

const ENDINGS = { complete: 'Run finished', failed: 'Run finished with failures', partial: 'Run stopped' }

const inUserData = (name: string) => join(app.getPath('userData'), name)

/** Joins the projects, the queue and the previewer to each other, and keeps the window told of them. */
export class Lab {
  readonly logFile = inUserData('glauber-lab.log')
  readonly log = logTo(this.logFile)
  readonly settings = new Settings(inUserData('settings.json'), this.log)
  readonly dialogs = new Dialogs(() => this.attached as BrowserWindow)
  readonly sender = new ResultSender((source) => {
    if (source === PREVIEW) return this.previewed
    const live = this.queue.snapshot(this.jobOf(this.workspace.current, source))
    return live ? lightened(live) : this.workspace.current.find(source)?.result
  })

  readonly workspace: Workspace = new Workspace({
    recoveryFolder: inUserData('recovery'),
    hasJobs: ({ id }) => this.queue.jobs.some((job) => job.project === id),
    askToSave: ({ name }) => this.dialogs.askToSave(name),
    askForPath: ({ file, name, entries }) =>
      this.dialogs.chooseToSave(file ? name : fileNameFor(entries[0]?.experiment.title ?? name), 'glauber'),
    onUse: (path) => {
      void this.settings.remember(path)
      this.dialogs.startBeside(path)
      app.addRecentDocument(path)
      this.workspaceChanged()
    },
    onShow: () => this.send('reveal', {}),
    onChange: () => this.workspaceChanged(),
    notify: (notice, project) => (!project || project === this.workspace.current) && this.notify(notice),
    log: this.log,
  })

  readonly queue: Queue = new Queue({
    folder: inUserData('queue'),
    workerFile,
    workers: availableParallelism(),
    checkpointSeconds: CHECKPOINT_SECONDS,
    projectOf: (job) => this.workspace.find(job.project) as WindowProject,
    onEnd: ({ experiment: { title } }, result) => {
      const ending = result ? ENDINGS[result.state] : 'Run failed'
      this.log(`${ending}: ${JSON.stringify(title)}`)
      if (this.window && result?.state !== 'partial') announce(this.window, ending, title)
    },
    onChange: () => this.queueChanged(),
    log: this.log,
  })

  private readonly previewer = new Previewer(workerFile)
  previewed?: Result
  private attached?: BrowserWindow
  /** What was to be told before any page had connected. */
  private untold?: { notices: Notice[]; entry?: string } = { notices: [] }
  private menu = ''

  /** There is none while the application starts, or once the window is destroyed. */
  private get window(): BrowserWindow | undefined {
    return this.attached?.isDestroyed() ? undefined : this.attached
  }

  /** Takes up the projects and the runs that the last start left. */
  async restore(): Promise<void> {
    const { firstStart, values } = this.settings
    nativeTheme.themeSource = values.theme
    nativeTheme.on('updated', () => this.workspaceChanged())
    await this.workspace.restore(values.front, firstStart ? [starterExperiment()] : [])
    await this.queue.resume((job) => this.workspace.place(job))
  }

  attach(window: BrowserWindow): void {
    this.attached = window
    this.workspaceChanged()
    this.queueChanged()
  }

  connect(): Reply<'connect'> {
    const untold = this.untold ?? { notices: [] }
    this.untold = undefined
    return { workspace: this.workspaceView(), queue: this.queueView(), ...untold }
  }

  send<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    const contents = this.window?.webContents
    if (contents && !contents.isCrashed()) contents.send(`event:${name}`, event)
  }

  notify(notice: Notice): void {
    if (notice.kind === 'error') this.log(notice.text)
    if (this.untold) this.untold.notices.push(notice)
    else this.send('notice', notice)
  }

  /** One file that cannot be opened does not stop the others. */
  async open(paths: string[]): Promise<void> {
    const errors = []
    for (const path of paths) {
      try {
        const opened = await this.workspace.open(path)
        if (this.untold) this.untold.entry = opened?.entry
        else if (opened?.entry) this.send('reveal', opened)
      } catch (error) {
        errors.push(messageOf(error))
        if (!existsSync(path)) await this.settings.forget(path).then(() => this.workspaceChanged())
      }
    }
    // They come last, since another project in the window takes the notices away.
    for (const text of errors) this.notify({ kind: 'error', text })
  }

  jobOf(project: WindowProject, entry: string): Job | undefined {
    return this.queue.jobs.find((job) => job.project === project.id && job.entry === entry)
  }

  /** The newest numbers of an entry of the current project: its run's, or else the stored ones. */
  resultOf(entry: string): Result | undefined {
    const { current } = this.workspace
    return this.queue.snapshot(this.jobOf(current, entry)) ?? current.find(entry)?.result
  }

  async preview(experiment: Experiment, simulationMs: number): Promise<boolean> {
    const result = await this.previewer.solve(experiment, simulationMs)
    if (result) this.previewed = result
    return result !== undefined
  }

  setTheme(theme: Theme): Promise<void> {
    nativeTheme.themeSource = theme
    this.workspaceChanged()
    return this.settings.update({ theme })
  }

  /** Checkpoints the run and finishes every write. */
  async close(): Promise<void> {
    await Promise.all([this.queue.close(), this.previewer.close()])
    await this.workspace.release()
  }

  private workspaceView(): WorkspaceView {
    const { current, others } = this.workspace
    return {
      project: current.view(),
      others: others.map((project) => project.summary()),
      recent: this.settings.values.recent,
      dark: nativeTheme.shouldUseDarkColors,
    }
  }

  private queueView(): QueueView {
    const { jobs, paused, workers } = this.queue
    const view = (job: Job): JobView => {
      const { id, project, entry, experiment, progress, error, version } = job
      return {
        id,
        project,
        entry,
        title: experiment.title,
        fingerprint: fingerprint(experiment),
        state: this.queue.stateOf(job),
        ending: Boolean(job.over) || progress?.fraction === 1,
        progress,
        error,
        version,
      }
    }
    return { jobs: jobs.map(view), paused, workers, cores: availableParallelism() }
  }

  private workspaceChanged(): void {
    if (!this.window) return
    const view = this.workspaceView()
    const { id, name, path, unsaved, undo, redo, entries } = view.project
    this.send('workspace', view)
    this.sender.keepOnly([PREVIEW, ...entries.map((entry) => entry.id)])
    if (id !== this.settings.values.front) void this.settings.update({ front: id })
    this.window.setTitle(`${name}${unsaved ? ' •' : ''} — ${app.name}`)
    this.window.setDocumentEdited(unsaved)
    this.window.setRepresentedFilename(path ?? '')

    const state = { recent: view.recent, undo, redo }
    if (JSON.stringify(state) === this.menu) return
    this.menu = JSON.stringify(state)
    installMenu(state, {
      command: (command) => this.send('command', command),
      open: (recent) => void this.open([recent]),
      followSystemTheme: () => void this.setTheme('system'),
    })
  }

  private queueChanged(): void {
    if (!this.window) return
    this.send('queue', this.queueView())
    showActivity(this.window, this.queue)
    this.workspace.tidy().catch((error) => this.log(messageOf(error)))
  }
}
