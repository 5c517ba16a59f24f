import { basename } from 'node:path'
import type { Experiment } from '../engine/experiment/schema'
import { InputError, messageOf } from '../engine/input-error'
import { renumbered, type Layout } from '../engine/layout'
import type { Entry, Result } from '../engine/result'
import type { Notice, ProjectSummary, ProjectView } from '../ipc/views'
import { openProject } from '../project/file'
import { InUse } from '../project/lock'
import { follow } from '../runner/open-project/follow'
import { OpenProject } from '../runner/open-project/open-project'
import { digestOf, withCheckpoints } from '../runner/open-project/progress'
import { ProjectFile } from '../runner/open-project/project-file'
import type { Recovery } from '../runner/open-project/recovery'
import { History } from './history'

export interface Listener {
  onChange(): void
  notify(notice: Notice, project?: WindowProject): void
  log(line: string): void
}

const versions = new WeakMap<Result | Experiment, number>()
let lastVersion = 0

function versionOf(value: Result | Experiment): number {
  if (!versions.has(value)) versions.set(value, ++lastVersion)
  return versions.get(value) as number
}

const same = <Value>(a: Value, b: Value) => a === b || JSON.stringify(a) === JSON.stringify(b)

/** An open project as the window has it: edited with Undo, saved when the user says, and copied for recovery. */
export class WindowProject extends OpenProject {
  /** Set while it only follows a file that another process holds, or held when it was opened. */
  readOnly?: { holder?: string }
  /** What the user should know of its file, until it is next saved. */
  private warning?: string
  /** Its name for as long as it has no file. */
  private title = 'Untitled'
  /** The file that it is a copy of. */
  private original?: ProjectFile
  /** The entries whose charts the layout counts. */
  private laidOut: Entry[] = []
  private edits = new History(this)
  /** From `adopt` to `close`. */
  private active = false
  private copyDue = false
  private copyFailed = false

  constructor(
    readonly id: string,
    private readonly recovery: Recovery,
    private readonly listener: Listener,
  ) {
    super({
      log: listener.log,
      ownCheckpoints: recovery.checkpoints,
      onLost: () => {
        this.warning =
          'The lock on the file was lost, so results are no longer saved to it as they come. Save now.'
        this.changed()
      },
    })
  }

  get name(): string {
    return this.file ? basename(this.file.path).replace(/\.glauber$/i, '') : this.title
  }

  get unsaved(): boolean {
    const differs = ({ id, experiment, result }: Entry, saved: Entry) =>
      id !== saved.id || result !== saved.result || !same(experiment, saved.experiment)
    const { entries, saved } = this
    if (this.readOnly) return false
    if (!same(this.layout, this.savedLayout)) return true
    return entries.length !== saved.length || entries.some((one, i) => differs(one, saved[i]))
  }

  get history(): History {
    return this.editable().edits
  }

  editable(): this {
    if (!this.readOnly) return this
    throw new InputError(`“${this.name}” is open read-only. To change it, choose “Edit a copy”.`)
  }

  /** A file that another process holds opens read-only, and one that cannot be written opens as a copy. */
  async open(path: string): Promise<void> {
    const refusal = await this.lock(path).catch((error: unknown) => error)
    const file = this.file as ProjectFile
    await this.read().catch(async (error) => {
      this.file = undefined
      await file.release()
      throw error
    })
    if (refusal instanceof InUse) this.readOnly = { holder: refusal.holder }
    else if (refusal) await this.becomeCopy(`${messageOf(refusal)} It is open here as a copy.`)
    else if (file.replacement) {
      // Here the replacement of a file is unsaved work, like any run that replaces results.
      const { entries } = this
      file.replacement = undefined
      this.opened = await openProject(path).catch(() => ({ experiments: [] }))
      this.entries = this.saved = this.opened.experiments
      this.savedLayout = this.opened.layout
      this.edits.replaceAll(entries)
      this.warning =
        'This is an unfinished run with --force. The file keeps its old results until you save, and Undo shows them.'
    }
  }

  /** Takes up the project as the last quit or crash left it. False if there is none to be had. */
  async restore(): Promise<boolean> {
    const { recovery } = this
    if (!recovery.exists) return false
    try {
      await this.readRecovery()
      return true
    } catch (error) {
      await Promise.all([this.release(), recovery.setAside()])
      const text = `Unsaved work could not be recovered. What is left of it is in ${recovery.folder}.`
      this.listener.notify({ kind: 'error', text: `${text} ${messageOf(error)}` })
      return false
    }
  }

  private async readRecovery(): Promise<void> {
    const record = await this.recovery.read()
    const { name, path, digest, unsaved } = record
    const changed = path && digest && digest !== (await digestOf(path).catch(() => undefined))
    this.title = name
    if (path) {
      await this.open(path).catch((error) => {
        this.warning = `The project’s file could not be opened again. ${messageOf(error)}`
      })
    }
    // With nothing unsaved, the file is the authority: another program may have written it since.
    if (path && !unsaved) return
    const folders = [this.file ?? this.original, this.recovery].flatMap((one) => one?.checkpoints ?? [])
    const recorded = await this.recovery.entriesOf(record, this.saved)
    const entries = await withCheckpoints(recorded, folders, this.listener.log)
    this.entries = entries
    this.layout = record.layout
    this.edits = new History(this)
    if (this.file && (changed || this.readOnly)) {
      const reason = changed ? 'has changed since' : 'is in use elsewhere'
      await this.becomeCopy(`${path} ${reason}, so your unsaved work on it is open here as a copy.`)
    }
    if (!unsaved) this.saved = entries
  }

  /** From now on it is one of the window's projects. */
  adopt(): void {
    if (!this.active && this.readOnly) void this.follow(this.file as ProjectFile)
    this.active = true
    this.changed()
  }

  /** Leaves its file to others, and can then be edited and run. */
  becomeCopy(warning?: string): Promise<void> {
    return this.inTurn(async () => {
      await this.file?.release()
      if (this.readOnly && this.active) this.saved = this.entries
      this.title = `${this.name} (copy)`
      this.original = this.file
      this.file = this.readOnly = undefined
      this.warning = warning
      this.changed()
    })
  }

  /** An edit that the form made, and so already shows. A read-only project can still be charted. */
  async edit(id: string, experiment: Experiment): Promise<void> {
    // News from the file that is being read just now would overwrite the edit.
    if (this.readOnly) await this.inTurn(async () => {})
    const entry = this.entry(id)
    if (same(entry.experiment, experiment)) return
    const chartsOnly = same({ ...experiment, charts: undefined }, { ...entry.experiment, charts: undefined })
    // The version passes to the new experiment, so the form reloads only on Undo, which brings back the old one.
    versions.set(experiment, versionOf(entry.experiment))
    versions.delete(entry.experiment)
    if (!this.readOnly) return this.edits.edit(entry, experiment)
    if (chartsOnly) this.update(id, { experiment })
    this.changed()
    if (!chartsOnly) this.editable()
  }

  async save(path: string): Promise<void> {
    const known = [this.file, this.original].find((file) => file?.path === path)
    if (known) known.replacement = undefined
    try {
      await this.saveTo(known ?? (await ProjectFile.at(path)))
      this.readOnly = this.warning = undefined
    } finally {
      this.changed()
    }
  }

  setLayout(layout: Layout | undefined): void {
    this.layout = layout
    this.changed()
  }

  changed(): void {
    this.layout &&= renumbered(this.layout, this.laidOut, this.entries)
    this.laidOut = this.entries.map(({ id, experiment }) => ({ id, experiment }))
    if (!this.active) return
    this.listener.onChange()
    if (this.copyDue) return
    this.copyDue = true
    void this.inTurn(async () => {
      this.copyDue = false
      await this.copy().catch((error) => {
        const text = `Unsaved work would not survive a crash just now, so save it. ${messageOf(error)}`
        if (!this.copyFailed) this.listener.notify({ kind: 'error', text })
        this.copyFailed = true
      })
    })
  }

  override async close(): Promise<void> {
    this.active = false
    await super.close()
    await this.recovery.discard()
  }

  summary(): ProjectSummary {
    return { id: this.id, name: this.name, path: this.file?.path, unsaved: this.unsaved }
  }

  view(): ProjectView {
    return {
      ...this.summary(),
      readOnly: this.readOnly,
      warning: this.warning,
      layout: this.layout,
      undo: this.edits.upcoming('undo')?.label,
      redo: this.edits.upcoming('redo')?.label,
      entries: this.entries.map(({ id, experiment, result }) => ({
        id,
        experiment,
        revision: versionOf(experiment),
        result: result && {
          experiment: result.experiment,
          state: result.state,
          shard: result.shard,
          version: versionOf(result),
        },
      })),
    }
  }

  /** Results are saved as they come, unless that would also save edits or overwrite other results. */
  protected override async keepResult(id: string, result: Result, fresh: boolean): Promise<void> {
    const { experiment, result: old } = this.entry(id)
    const inStep = this.file?.locked && !this.unsaved
    if (fresh && old) {
      this.history.replaceResult(id, result)
      const text = `Replaced the results of “${experiment.title}”.`
      this.listener.notify({ kind: 'info', text, offer: 'undo' }, this)
    } else {
      this.update(id, { result })
      if (inStep) await this.write().catch((error) => (this.warning = `${messageOf(error)} Use Save As.`))
      this.changed()
    }
    await this.copy().catch((error) => {
      throw new Error(
        `Its results are here, but could not be stored. Save the project, or Retry. ${messageOf(error)}`,
      )
    })
  }

  private async copy(): Promise<void> {
    const { name, file, unsaved, layout, entries, saved } = this
    const inFile = this.readOnly ? entries : file?.locked ? saved : []
    await this.recovery.write(
      { name, path: file?.path, digest: file?.digest, unsaved, layout },
      entries,
      inFile,
    )
    this.copyFailed = false
  }

  private async follow(file: ProjectFile): Promise<void> {
    const following = () => this.readOnly && !this.file?.locked && this.active
    for await (const { holder, refresh } of follow(this, file)) {
      if (!following()) return
      if (!refresh && holder === this.readOnly?.holder) continue
      await this.inTurn(async () => {
        if (!following()) return
        const shown = this.entries
        await refresh?.().catch((error) => this.listener.log(messageOf(error)))
        // The charts that the user has set up meanwhile stay.
        for (const { id, experiment } of shown) {
          const next = this.find(id)?.experiment
          const charted = next && { ...next, charts: experiment.charts }
          if (charted) this.update(id, { experiment: same(charted, experiment) ? experiment : charted })
        }
        this.readOnly = { holder }
        this.changed()
      })
    }
  }
}
