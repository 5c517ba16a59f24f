import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { experimentSchema } from '../engine/experiment/schema'
import { messageOf } from '../engine/input-error'
import type { Entry, Result } from '../engine/result'
import { writeAtomically } from '../project/atomic'
import { openProject, saveProject } from '../project/file'
import { OpenProject } from './open-project'
import { loadProject } from './project-file'

const RECORD = 'record.json'
const IN_PROJECT_FILE = 'saved'

const recordSchema = z.object({
  name: z.string(),
  path: z.string().optional(),
  unsaved: z.boolean(),
  entries: z.array(
    z.object({
      id: z.string(),
      experiment: experimentSchema,
      /** The name of a file beside the record, or `IN_PROJECT_FILE`. */
      result: z.string().optional(),
    }),
  ),
})

/**
 * A copy of each open project, in a folder named by its id, from which the next start takes it up.
 * An unsaved result is written once, to a file of its own, so that an edit costs only a small record.
 */
export class Recovery {
  private readonly files = new WeakMap<Result, string>()

  constructor(
    private readonly folder: string,
    private readonly warn: (text: string) => void,
  ) {}

  /** Calls for one project must not overlap. */
  async keep(project: OpenProject): Promise<void> {
    const folder = join(this.folder, project.id)
    const { name, file, unsaved, saved, entries } = project
    const record: z.output<typeof recordSchema> = { name, path: file?.path, unsaved, entries: [] }
    await mkdir(folder, { recursive: true })
    for (const entry of entries) {
      const inFile = file && saved.some(({ id, result }) => id === entry.id && result === entry.result)
      const result =
        entry.result && (inFile ? IN_PROJECT_FILE : await this.keepResult(folder, entry, entry.result))
      record.entries.push({ ...entry, result })
    }
    await writeAtomically(join(folder, RECORD), JSON.stringify(record))
    const needed = new Set([RECORD, ...record.entries.map(({ result }) => result)])
    for (const name of await readdir(folder))
      if (!needed.has(name)) await rm(join(folder, name), { force: true })
  }

  discard(project: OpenProject): Promise<void> {
    return rm(join(this.folder, project.id), { recursive: true, force: true })
  }

  async restore(): Promise<OpenProject[]> {
    const projects: OpenProject[] = []
    const ids = existsSync(this.folder) ? await readdir(this.folder) : []
    for (const id of ids.filter((one) => existsSync(join(this.folder, one, RECORD)))) {
      try {
        projects.push(await this.restoreOne(id))
      } catch (error) {
        const folder = join(this.folder, id)
        // Without its record the folder is neither tried again nor tidied away.
        await rename(join(folder, RECORD), join(folder, `damaged-${RECORD}`))
        this.warn(
          `Unsaved work could not be recovered. What is left of it is in ${folder}. ${messageOf(error)}`,
        )
      }
    }
    return projects
  }

  private async keepResult(folder: string, entry: Entry, result: Result): Promise<string> {
    const name = this.files.get(result) ?? `${randomUUID()}.glauber`
    if (!existsSync(join(folder, name))) await saveProject(join(folder, name), { experiments: [entry] })
    this.files.set(result, name)
    return name
  }

  private async restoreOne(id: string): Promise<OpenProject> {
    const folder = join(this.folder, id)
    const record = recordSchema.parse(JSON.parse(await readFile(join(folder, RECORD), 'utf8')))
    const project =
      (record.path && (await this.reopen(record.path, id))) || new OpenProject([], record.name, id)
    // With nothing unsaved, the file is the authority: another program may have written it since.
    if (record.path && !record.unsaved) return project
    const entries: Entry[] = []
    for (const { result: name, ...entry } of record.entries) {
      let result: Result | undefined
      if (name === IN_PROJECT_FILE) result = project.find(entry.id)?.result
      else if (name) {
        result = (await openProject(join(folder, name))).experiments[0].result
        if (result) this.files.set(result, name)
      }
      entries.push({ ...entry, result })
    }
    project.entries = entries
    if (!record.unsaved) project.saved = entries
    return project
  }

  private async reopen(path: string, id: string): Promise<OpenProject | undefined> {
    try {
      const { project, refusal } = await loadProject(path, id)
      if (refusal) this.warn(`${refusal} It is open here as a copy.`)
      return project
    } catch (error) {
      this.warn(`The project that was open last time could not be opened again. ${messageOf(error)}`)
      return undefined
    }
  }
}
