import { mkdir, rm, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { Project } from '../../engine/result'
import { checkWritable } from '../../project/atomic'
import { openProject, saveProject } from '../../project/file'
import { namesIn } from '../../project/if-there'
import { lockProject, type Lock, type LockOptions } from '../../project/lock'
import { discardCheckpoints } from '../checkpoints'
import { checkpointsBeside, digestOf, entryFolder, findReplacement, REPLACEMENT } from './progress'

/** A project's file. It is written only under its lock, and only if it is as this process last saw it. */
export class ProjectFile {
  /** Of the file as it was last read or written. */
  digest?: string
  /** Where an unfinished project waits while the file still holds the one that it is to replace. */
  replacement?: string
  private lock?: Lock

  private constructor(
    readonly path: string,
    readonly checkpoints: string,
  ) {}

  static async at(path: string): Promise<ProjectFile> {
    return new ProjectFile(path, await checkpointsBeside(path))
  }

  /** As far as this process has noticed. */
  get locked(): boolean {
    return this.lock !== undefined
  }

  async isHeld(): Promise<boolean> {
    return (await this.lock?.isHeld()) ?? false
  }

  /** Takes the lock, unless it is held already. */
  async acquire(options: LockOptions): Promise<void> {
    if (await this.isHeld()) return
    await this.release()
    await checkWritable(this.path)
    const onLost = () => {
      this.lock = undefined
      options.onLost?.()
    }
    this.lock = await lockProject(this.path, { ...options, onLost })
  }

  async release(): Promise<void> {
    await this.lock?.release()
    this.lock = undefined
  }

  readonly checkLock = async (): Promise<void> => {
    if (!(await this.isHeld())) throw new Error('its lock is gone, or another process has taken over')
  }

  /** The replacement if there is one, and otherwise the file. */
  async read(): Promise<Project> {
    // A file that cannot be read is better explained by `openProject`.
    const digest = await digestOf(this.path).catch(() => undefined)
    this.replacement = await findReplacement(this.path).catch(() => undefined)
    const project = await openProject(this.replacement ?? this.path)
    this.digest = digest
    return project
  }

  /** Agrees to replace whatever the file holds now, and drops the progress of that project. */
  async startOver(): Promise<void> {
    await this.removeReplacements()
    await this.keepCheckpointsOf([])
    this.digest = await digestOf(this.path)
    this.replacement = this.digest && join(this.checkpoints, `replacement-${this.digest}.glauber`)
  }

  async write(project: Project): Promise<void> {
    let written
    // Checking this late leaves no gap: whoever takes the lock afterwards removes the temporary file.
    await saveProject(this.path, project, async (temporary) => {
      written = await digestOf(temporary)
      await this.checkUnchanged()
    })
    this.digest = written
    await this.removeReplacements()
  }

  async writeReplacement(project: Project): Promise<void> {
    await mkdir(this.checkpoints, { recursive: true })
    await saveProject(this.replacement as string, project, () => this.checkUnchanged())
  }

  /** Removes the checkpoints of one entry. */
  async discardCheckpoints(id: string): Promise<void> {
    if (!(await this.isHeld())) return
    await discardCheckpoints(entryFolder(this.checkpoints, id))
    await this.removeEmptyFolder()
  }

  /** Removes the checkpoints of all other entries. */
  async keepCheckpointsOf(ids: string[]): Promise<void> {
    if (!(await this.isHeld()) || (await findReplacement(this.path))) return
    const kept = ids.map((id) => entryFolder(this.checkpoints, id))
    for (const folder of await this.beside()) if (!kept.includes(folder)) await discardCheckpoints(folder)
    await this.removeEmptyFolder()
  }

  async removeReplacements(): Promise<void> {
    this.replacement = undefined
    for (const path of await this.beside(REPLACEMENT)) await rm(path, { force: true })
    await this.removeEmptyFolder()
  }

  private async checkUnchanged(): Promise<void> {
    await this.checkLock()
    const found = await digestOf(this.path)
    if (found && found !== this.digest) throw new Error('another program has changed it since it was read')
  }

  private async beside(pattern = /./): Promise<string[]> {
    const names = await namesIn(this.checkpoints)
    return names.filter((name) => pattern.test(name)).map((name) => join(this.checkpoints, name))
  }

  /** This fails, as it should, on a folder that still holds anything. */
  private removeEmptyFolder(): Promise<void> {
    return rmdir(this.checkpoints).catch(() => undefined)
  }
}
