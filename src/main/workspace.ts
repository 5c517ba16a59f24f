import { randomUUID } from 'node:crypto'
import { readdir } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import type { Experiment } from '../engine/experiment/schema'
import { InputError, messageOf } from '../engine/input-error'
import { realTarget } from '../project/atomic'
import { readExperiment } from '../project/read-experiment'
import { Recovery } from '../runner/open-project/recovery'
import type { StoredJob } from '../runner/queue-file'
import { WindowProject, type Listener } from './window-project'

interface WorkspaceOptions extends Listener {
  recoveryFolder: string
  hasJobs(project: WindowProject): boolean
  askToSave(project: WindowProject): Promise<'save' | 'discard' | 'cancel'>
  askForPath(project: WindowProject): Promise<string | undefined>
  /** A project's file was opened or saved. */
  onUse(path: string): void
  /** The user's choice of project is in the window. The one that it replaces may still be closing. */
  onShow(): void
}

/** One name for a file, however it was reached. Whatever then uses a bad path says what is wrong with it. */
const canonical = (path: string) => realTarget(path).catch(() => resolve(path))

/** The project in the window, and behind it those that still have runs queued or results to save. */
export class Workspace {
  current: WindowProject
  others: WindowProject[] = []

  constructor(private readonly options: WorkspaceOptions) {
    this.current = this.create([])
  }

  get projects(): WindowProject[] {
    return [this.current, ...this.others]
  }

  find(id: string): WindowProject | undefined {
    return this.projects.find((project) => project.id === id)
  }

  create(experiments: Experiment[], id: string = randomUUID()): WindowProject {
    const project = new WindowProject(id, new Recovery(join(this.options.recoveryFolder, id)), this.options)
    project.entries = project.saved = experiments.map((experiment) => ({ id: randomUUID(), experiment }))
    return project
  }

  /** Takes up what was open at the last quit or crash, with `front` in the window if it is among it. */
  async restore(front: string | undefined, otherwise: Experiment[]): Promise<void> {
    const projects = []
    for (const id of await readdir(this.options.recoveryFolder).catch(() => [])) {
      const project = this.create([], id)
      if (await project.restore()) projects.push(project)
    }
    this.current = projects.find(({ id }) => id === front) ?? projects[0] ?? this.create(otherwise)
    this.others = projects.filter((project) => project !== this.current)
    for (const project of this.projects) project.adopt()
    if (projects.some((project) => project.unsaved)) {
      this.options.notify({ kind: 'info', text: 'Your unsaved work is back as you left it.' })
    }
  }

  /** A stored job with an entry to run in. There is none if another process has its project now. */
  place(job: StoredJob): StoredJob | undefined {
    const project = this.find(job.project) ?? this.current
    if (project.readOnly) return undefined
    const entry = project.find(job.entry)?.id ?? project.history.add([job.experiment])[0]
    return { ...job, project: project.id, entry }
  }

  /** Opens a project in place of the current one, or adds an experiment file to it and returns its entry. */
  async open(given: string): Promise<{ entry?: string } | undefined> {
    if (/\.(toml|json)$/i.test(given)) {
      const slips: string[] = []
      const experiment = await readExperiment(given, (slip) => slips.push(slip)).finally(() => {
        if (slips.length > 0) this.options.notify({ kind: 'warning', text: slips.join('\n') })
      })
      return { entry: this.current.history.add([experiment])[0] }
    }
    if (!/\.glauber$/i.test(given)) {
      throw new InputError(
        `${basename(given)} cannot be opened. Choose a .glauber project, or a .toml or .json experiment.`,
      )
    }
    const path = await canonical(given)
    const known = this.projects.find(({ file, readOnly }) => file?.path === path && !readOnly)
    const project = known ?? this.create([])
    if (!known) await project.open(path)
    if (!(await this.show(project))) {
      if (!known) await project.release()
      return undefined
    }
    this.options.onUse(path)
    return {}
  }

  /** False if the user would rather stay with the current project. */
  async show(project: WindowProject): Promise<boolean> {
    const leaving = this.current
    if (project === leaving) {
      this.options.onShow()
      return true
    }
    const stays = this.options.hasJobs(leaving)
    if (!stays && !(await this.mayClose(leaving))) return false
    this.others = [...this.others.filter((one) => one !== project), ...(stays ? [leaving] : [])]
    this.current = project
    project.adopt()
    this.options.onShow()
    if (!stays) await leaving.close()
    return true
  }

  /** False if the user cancelled. */
  async save(project: WindowProject, as = false): Promise<boolean> {
    const chosen =
      (!as && !project.readOnly && project.file?.path) || (await this.options.askForPath(project))
    if (!chosen) return false
    const path = await canonical(chosen)
    await project.save(path).catch((error) => {
      throw new InputError(
        `${messageOf(error)} Everything is still here: use Save As to put it somewhere else.`,
      )
    })
    this.options.onUse(path)
    return true
  }

  /** Closes the projects behind the window that have nothing left to run or to save. */
  async tidy(): Promise<void> {
    const idle = this.others.filter((project) => !project.unsaved && !this.options.hasJobs(project))
    if (idle.length === 0) return
    this.others = this.others.filter((project) => !idle.includes(project))
    for (const project of idle) await project.close()
    this.options.onChange()
  }

  /** Asks about each project's unsaved work, unless its runs will bring it back. False if the user cancelled. */
  async mayQuit(): Promise<boolean> {
    const asked = this.projects.filter((project) => project.unsaved && !this.options.hasJobs(project))
    for (const project of asked) if (!(await this.mayClose(project))) return false
    for (const project of asked.filter(({ unsaved }) => unsaved)) await project.close()
    return true
  }

  /** Finishes writing and lets go of the files. */
  async release(): Promise<void> {
    for (const project of this.projects) await project.release()
  }

  private async mayClose(project: WindowProject): Promise<boolean> {
    const answer = project.unsaved ? await this.options.askToSave(project) : 'discard'
    return answer === 'save' ? this.save(project) : answer === 'discard'
  }
}
