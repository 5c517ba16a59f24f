import { existsSync } from 'node:fs'
import { parse } from 'node:path'
import type { Experiment } from '../../engine/experiment/schema'
import { InputError, messageOf } from '../../engine/input-error'
import type { Layout } from '../../engine/layout'
import type { Entry, Project, Result } from '../../engine/result'
import { canBuildOn } from '../../engine/stochastic/extend'
import { openProject } from '../../project/file'
import type { LockOptions } from '../../project/lock'
import { copyCheckpoints, discardCheckpoints, recoverCheckpoint, statesIn } from '../checkpoints'
import type { Threads } from '../dispatcher'
import { emptyResult } from '../empty-result'
import type { Run, RunOptions } from '../run'
import {
  digestOf,
  entryFolder,
  findReplacement,
  formerPaths,
  isAhead,
  isSameRun,
  withCheckpoints,
} from './progress'
import { ProjectFile } from './project-file'
import { saveElsewhere } from './rescue'

export interface ProjectOptions extends LockOptions {
  log(line: string): void
  /** Where runs are checkpointed while the project has no file that it may write beside. */
  ownCheckpoints?: string
}

export interface EntryRunOptions extends Threads, Pick<RunOptions, 'onProgress'> {
  experiment: Experiment
  /** Whether to build on the entry's result where that is possible, and compute only what it lacks. */
  extend: boolean
  checkpointSeconds: number
}

function methodsWithNumbers(results: (Result | undefined)[]): string[] {
  const series = results.flatMap((result) => result?.points.flatMap((point) => point.series) ?? [])
  return [...new Set(series.filter(({ state }) => state !== 'failed').map(({ method }) => method))]
}

/** Whether a project is unfinished, or failed throughout where the file that it would replace has numbers. */
async function mustWait({ experiments }: Project, path: string): Promise<boolean> {
  const results = experiments.map(({ result }) => result)
  if (results.some((result) => result?.state === 'partial')) return true
  const failed = results.filter((result) => result?.state === 'failed') as Result[]
  const old = failed.length > 0 ? await openProject(path).catch(() => undefined) : undefined
  const had = methodsWithNumbers(old?.experiments.map(({ result }) => result) ?? [])
  return failed.some((result) => {
    const has = methodsWithNumbers([result])
    const asked: string[] = result.experiment.methods
    return had.some((method) => has.length === 0 || (asked.includes(method) && !has.includes(method)))
  })
}

/**
 * A project in memory, with its file, its lock and the checkpoints of its runs. The window and the command
 * both hold their projects so. Entries and results are replaced, never altered.
 */
export class OpenProject {
  entries: Entry[] = []
  /** The entries as they were last read or saved. */
  saved: Entry[] = []
  layout?: Layout
  protected savedLayout?: Layout
  file?: ProjectFile
  /** As it was read, for what it holds besides its entries. */
  protected opened: Project = { experiments: [] }
  private running?: Run
  private turn: Promise<unknown> = Promise.resolve()

  constructor(protected readonly options: ProjectOptions) {}

  get contents(): Project {
    return { ...this.opened, experiments: this.entries, layout: this.layout }
  }

  find(id: string): Entry | undefined {
    return this.entries.find((entry) => entry.id === id)
  }

  entry(id: string): Entry {
    const entry = this.find(id)
    if (!entry) throw new InputError('That experiment is no longer in the project.')
    return entry
  }

  update(id: string, part: Partial<Entry>): void {
    this.entries = this.entries.map((entry) => (entry.id === id ? { ...entry, ...part } : entry))
  }

  checkpointsOf(id: string): string | undefined {
    const { file, options } = this
    const folder = file?.locked ? file.checkpoints : options.ownCheckpoints
    return folder && entryFolder(folder, id)
  }

  /** The lock comes before `read`, so that what is read is what a later save replaces. */
  async lock(path: string): Promise<void> {
    await this.acquire((this.file = await ProjectFile.at(path)))
  }

  /** Reads the project as far as it has got. Under the lock, what a killed run left is saved into the file. */
  async read(): Promise<void> {
    const file = this.file as ProjectFile
    const { log } = this.options
    const opened = await file.read()
    if (file.locked) await this.fetchCheckpoints(file, opened.experiments).catch(this.logError)
    const entries = await withCheckpoints(opened.experiments, [file.checkpoints], log)
    this.opened = { ...opened, experiments: [] }
    this.entries = this.saved = entries
    this.layout = this.savedLayout = opened.layout
    if (!file.locked) return
    try {
      if (entries.some((entry, i) => entry !== opened.experiments[i])) await this.write()
      if (!file.replacement) await file.removeReplacements()
      for (const { id, result } of entries.filter((entry) => entry.result?.state === 'complete')) {
        // One that began at another time is of a new run, which a window has yet to save.
        const checkpoint = (await recoverCheckpoint(entryFolder(file.checkpoints, id))) ?? result
        if (checkpoint?.provenance.started === result?.provenance.started) await file.discardCheckpoints(id)
      }
    } catch (error) {
      log(messageOf(error))
    }
  }

  /** Makes these the entries, in place of whatever the file holds. An old file stays until they are computed. */
  async startOver(entries: Entry[]): Promise<void> {
    const { file } = this
    if (file && existsSync(file.checkpoints) && !(await findReplacement(file.path))) {
      // The old project may have results that are only in its checkpoints.
      await this.read().catch(() => undefined)
    }
    await file?.startOver()
    this.opened = { experiments: [] }
    this.entries = entries
    this.layout = undefined
  }

  /** Saves to a file that the user chose, which is then the project's. On failure all stays as it was. */
  saveTo(file: ProjectFile): Promise<void> {
    return this.inTurn(async () => {
      const [old, oldEntries] = [this.file, this.saved]
      const moving = file !== old || !(await file.isHeld())
      // The run's checkpoints move too. Whoever started it starts it again.
      if (moving) await this.running?.stop()
      const folders = this.entries.map(({ id }) => [id, this.checkpointsOf(id)] as const)
      try {
        await this.acquire(file)
        // A file that was never read is one that the user has agreed to replace.
        file.digest ??= await digestOf(file.path)
        await this.write(file)
      } catch (error) {
        if (moving) await file.release()
        throw error
      }
      this.file = file
      if (!moving) return
      if (file !== old) await file.keepCheckpointsOf([])
      for (const [id, from] of folders) {
        if (from) await copyCheckpoints(from, entryFolder(file.checkpoints, id)).catch(this.logError)
      }
      if (file !== old) await leave(old, oldEntries)
    })
  }

  /** Starts an entry's run. `done` and `stop` resolve once its result is on disk, and reject if it is not. */
  async run(id: string, options: EntryRunOptions): Promise<Run> {
    const { startRun } = await import('../run')
    const { experiment, extend, checkpointSeconds: everySeconds, ...settings } = options
    const run = await this.inTurn(async () => {
      let previous = this.entry(id).result
      if (!extend || !previous || !canBuildOn(previous, experiment)) {
        previous = emptyResult(experiment)
        await this.discardCheckpoints(id)
        await this.keepResult(id, previous, true).catch(this.logError)
      }
      const folder = this.checkpointsOf(id)
      const check = this.file?.locked ? this.file.checkLock : undefined
      return (this.running = startRun({
        ...settings,
        experiment,
        previous,
        shard: previous.shard,
        checkpoints: folder === undefined ? undefined : { folder, everySeconds, check },
        log: this.options.log,
      }))
    })
    const done = run.done
      .finally(() => (this.running = undefined))
      .then((result) =>
        this.inTurn(async () => {
          await this.keepResult(id, result, false)
          // The chains of unfinished trajectories are only in the checkpoints.
          if (result.state !== 'partial') await this.discardCheckpoints(id)
          return result
        }),
      )
    const stop = () => Promise.allSettled([run.stop()]).then(() => done)
    return { ...run, done, stop }
  }

  /** Makes the run whose checkpoints are in another folder this entry's. False if there is none. */
  takeUp(id: string, folder: string): Promise<boolean> {
    return this.inTurn(async () => {
      const result = await recoverCheckpoint(folder, this.options.log)
      if (!result) return false
      const entry = this.entry(id)
      const fresh = entry.result?.provenance.started !== result.provenance.started
      if (fresh || isAhead(result, entry)) await this.keepResult(id, result, fresh)
      await copyCheckpoints(folder, this.checkpointsOf(id) as string)
      await discardCheckpoints(folder)
      return true
    })
  }

  /** Finishes every write, and lets go of the file. */
  release(): Promise<void> {
    return this.inTurn(async () => this.file?.release())
  }

  /** Lets go of the file for good, and of the checkpoints of all that was not saved. */
  close(): Promise<void> {
    return this.inTurn(() => leave(this.file, this.saved))
  }

  /** Saves to the project's own file, or to its replacement for as long as the old results are the better. */
  async write(file = this.file): Promise<void> {
    if (!file) return
    const { contents } = this
    if (file.replacement && (await mustWait(contents, file.path))) await file.writeReplacement(contents)
    else await file.write(contents)
    this.saved = contents.experiments
    this.savedLayout = contents.layout
  }

  /** If the file cannot be written, the error says where the results were put instead. */
  async writeOrRescue(): Promise<void> {
    try {
      await this.write()
    } catch (error) {
      const name = parse(this.file?.path ?? '').name.slice(0, 50)
      const rescued = await saveElsewhere(`${name}-rescued`, this.contents)
      const outcome = rescued
        ? `The results were saved to ${rescued} instead.`
        : 'The results could not be saved elsewhere either. Make room, then resume from the last checkpoint.'
      throw new Error(`${messageOf(error)}\n${outcome}`, { cause: error })
    }
  }

  /** Puts a result in its entry and on disk. It is `fresh` if it is of a new run. */
  protected async keepResult(id: string, result: Result, fresh: boolean): Promise<void> {
    this.update(id, { result })
    await (fresh ? this.write() : this.writeOrRescue())
  }

  /** Writes go one at a time. No dialog is ever shown inside one, or it would hold up the runs. */
  protected inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const done = this.turn.then(work)
    this.turn = done.catch(() => undefined)
    return done
  }

  private readonly logError = (error: unknown) => this.options.log(messageOf(error))

  /** Brings along the checkpoints that stayed behind when the file was renamed, or says that there are none. */
  private async fetchCheckpoints({ path, checkpoints }: ProjectFile, entries: Entry[]): Promise<void> {
    for (const formerPath of await formerPaths(checkpoints)) {
      const former = await ProjectFile.at(formerPath)
      for (const { id, result } of entries) {
        const [from, to] = [former.checkpoints, checkpoints].map((folder) => entryFolder(folder, id))
        const left = result && (await statesIn(to)).length === 0 && (await recoverCheckpoint(from))
        if (!left || !isSameRun(left, result)) continue
        await copyCheckpoints(from, to)
        await former.acquire({ onWait: this.options.onWait })
        await former.discardCheckpoints(id).finally(() => former.release())
      }
    }
    if (existsSync(checkpoints) || !entries.some(({ result }) => result?.state === 'partial')) return
    this.options.log(
      `${path} is unfinished, but has no checkpoints, so only the work in the file itself is kept. ` +
        `If it was moved, move its folder of checkpoints to ${checkpoints}.`,
    )
  }

  private acquire(file: ProjectFile): Promise<void> {
    const onLost = () => {
      void this.running?.stop().catch(() => undefined)
      this.options.onLost?.()
    }
    return file.acquire({ ...this.options, onLost })
  }

  private async discardCheckpoints(id: string): Promise<void> {
    const { ownCheckpoints } = this.options
    if (ownCheckpoints) await discardCheckpoints(entryFolder(ownCheckpoints, id)).catch(this.logError)
    await this.file?.discardCheckpoints(id).catch(this.logError)
  }
}

async function leave(file: ProjectFile | undefined, saved: Entry[]): Promise<void> {
  const unfinished = saved.filter(({ result }) => result && result.state !== 'complete')
  await file?.keepCheckpointsOf(unfinished.map(({ id }) => id)).catch(() => undefined)
  await file?.release()
}
