import { basename, resolve } from 'node:path'
import { InputError, messageOf } from '../engine/input-error'
import type { Result } from '../engine/result'
import type { Notice } from '../ipc/views'
import { realTarget } from '../project/atomic'
import { readExperiment } from '../project/read-experiment'
import type { Job } from '../runner/queue'
import { OpenProject } from './open-project'
import { loadProject, storeProject } from './project-file'
import { Recovery } from './recovery'

export interface WorkspaceOptions {
  recoveryFolder: string
  hasJobs(project: OpenProject): boolean
  askToSave(project: OpenProject): Promise<'save' | 'discard' | 'cancel'>
  askForPath(project: OpenProject): Promise<string | undefined>
  /** A project's file was opened or saved. */
  onUse(path: string): void
  onChange(): void
  notify(notice: Notice): void
}

/** One name for a file, however it was reached. Whatever then uses a bad path says what is wrong with it. */
const canonical = (path: string) => realTarget(path).catch(() => resolve(path))

/** The project in the window, and behind it those that still have runs queued or results to save. */
export class Workspace {
  current = new OpenProject([])
  others: OpenProject[] = []
  private readonly recovery: Recovery
  private writing: Promise<unknown> = Promise.resolve()
  private readonly awaitingCopy = new Set<OpenProject>()
  private copyFailed = false

  constructor(private readonly options: WorkspaceOptions) {
    this.recovery = new Recovery(options.recoveryFolder, (text) => options.notify({ kind: 'error', text }))
  }

  get projects(): OpenProject[] {
    return [this.current, ...this.others]
  }

  /** Takes up what was open at the last quit or crash, with `front` in the window if it is among it. */
  async restore(front: string | undefined, otherwise: () => OpenProject): Promise<void> {
    const projects = await this.recovery.restore()
    this.current = projects.find(({ id }) => id === front) ?? projects[0] ?? otherwise()
    this.others = projects.filter((project) => project !== this.current)
    for (const project of this.projects) this.watch(project)
    if (projects.some((project) => project.unsaved)) {
      this.options.notify({ kind: 'info', text: 'Your unsaved work is back as you left it.' })
    }
  }

  /** Opens a project in place of the current one, or adds an experiment file to it and returns its entry. */
  async open(given: string): Promise<{ entry?: string } | undefined> {
    if (/\.(toml|json)$/i.test(given)) {
      const experiment = await readExperiment(given)
      return { entry: this.current.add([experiment])[0] }
    }
    if (!/\.glauber$/i.test(given)) {
      throw new InputError(
        `${basename(given)} cannot be opened. Choose a .glauber project, or a .toml or .json experiment.`,
      )
    }
    const path = await canonical(given)
    const known = this.projects.find((project) => project.file?.path === path)
    const { project, refusal } = known ? { project: known, refusal: undefined } : await loadProject(path)
    if (!(await this.show(project))) {
      if (!known) await project.file?.lock.release()
      return undefined
    }
    this.options.onUse(path)
    if (refusal) this.options.notify({ kind: 'error', text: `${refusal} It is open here as a copy.` })
    return {}
  }

  /** False if the user would rather stay with the current project. */
  async show(project: OpenProject): Promise<boolean> {
    const leaving = this.current
    if (project === leaving) return true
    const stays = this.options.hasJobs(leaving)
    if (!stays && !(await this.mayClose(leaving))) return false
    this.others = [...this.others.filter((one) => one !== project), ...(stays ? [leaving] : [])]
    this.current = project
    this.watch(project)
    if (!stays) await this.close(leaving)
    return true
  }

  /** False if the user cancelled. */
  async save(project: OpenProject, as = false): Promise<boolean> {
    const chosen = (!as && project.file?.path) || (await this.options.askForPath(project))
    if (!chosen) return false
    const path = await canonical(chosen)
    try {
      await this.inTurn(() => storeProject(project, path))
    } catch (error) {
      throw new InputError(
        `${messageOf(error)} Everything is still here: use Save As to put it somewhere else.`,
      )
    }
    this.options.onUse(path)
    project.onChange()
    return true
  }

  /** Puts a run's result where it belongs, and resolves once it would survive a crash. */
  async deliver(job: Job, result: Result): Promise<void> {
    const project = this.projects.find(({ id }) => id === job.project) ?? this.current
    const inStep = project.file && !project.unsaved
    const entry = project.find(job.entry)?.id ?? project.add([job.experiment])[0]
    const displaced = project.setResult(entry, result, job.extend)
    if (displaced && project === this.current) {
      const text = `Replaced the results of “${job.experiment.title}”.`
      this.options.notify({ kind: 'info', text, offer: 'undo' })
    }
    // Results are saved as they come, unless that would also save edits or overwrite other results.
    if (inStep && !displaced)
      await this.save(project).catch((error) =>
        this.options.notify({ kind: 'error', text: messageOf(error) }),
      )
    await this.inTurn(() => this.recovery.keep(project)).catch((error) => {
      throw new Error(
        `Its results are here, but could not be stored. Save the project, or Retry. ${messageOf(error)}`,
      )
    })
  }

  /** Closes the projects behind the window that have nothing left to run or to save. */
  async tidy(): Promise<void> {
    const idle = this.others.filter((project) => !project.unsaved && !this.options.hasJobs(project))
    if (idle.length === 0) return
    this.others = this.others.filter((project) => !idle.includes(project))
    for (const project of idle) await this.close(project)
    this.options.onChange()
  }

  /** Asks about each project's unsaved work, unless its runs will bring it back. False if the user cancelled. */
  async mayQuit(): Promise<boolean> {
    const asked = this.projects.filter((project) => project.unsaved && !this.options.hasJobs(project))
    for (const project of asked) if (!(await this.mayClose(project))) return false
    for (const project of asked.filter(({ unsaved }) => unsaved)) await this.close(project)
    return true
  }

  /** Finishes writing and lets go of the files. */
  async release(): Promise<void> {
    await this.inTurn(async () => {
      for (const project of this.projects) await project.file?.lock.release()
    })
  }

  private async mayClose(project: OpenProject): Promise<boolean> {
    const answer = project.unsaved ? await this.options.askToSave(project) : 'discard'
    return answer === 'save' ? this.save(project) : answer === 'discard'
  }

  private close(project: OpenProject): Promise<void> {
    project.onChange = () => {}
    return this.inTurn(async () => {
      await this.recovery.discard(project)
      await project.file?.lock.release()
      project.file = undefined
    })
  }

  private watch(project: OpenProject): void {
    project.onChange = () => {
      this.options.onChange()
      if (this.awaitingCopy.has(project)) return
      this.awaitingCopy.add(project)
      void this.inTurn(() => this.copy(project))
    }
    project.onChange()
  }

  private async copy(project: OpenProject): Promise<void> {
    this.awaitingCopy.delete(project)
    try {
      await this.recovery.keep(project)
      this.copyFailed = false
    } catch (error) {
      const text = `Unsaved work would not survive a crash just now, so save it. ${messageOf(error)}`
      if (!this.copyFailed) this.options.notify({ kind: 'error', text })
      this.copyFailed = true
    }
  }

  /** Writes go one at a time. No dialog is ever shown inside one, or it would hold up the queue. */
  private inTurn(write: () => Promise<void>): Promise<void> {
    const done = this.writing.then(write)
    this.writing = done.catch(() => {})
    return done
  }
}
