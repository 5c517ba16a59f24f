import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { experimentSchema } from '../../engine/experiment/schema'
import { layoutSchema } from '../../engine/layout'
import type { Entry, Result } from '../../engine/result'
import { writeAtomically } from '../../project/atomic'
import { openProject, saveProject } from '../../project/file'
import { isAhead } from './progress'

const RECORD = 'record.json'
const CHECKPOINTS = 'checkpoints'
const IN_PROJECT_FILE = 'saved'

const recordSchema = z.object({
  name: z.string(),
  path: z.string().optional(),
  /** Of the file, when the unsaved changes were made to it. */
  digest: z.string().optional(),
  unsaved: z.boolean(),
  layout: layoutSchema.optional(),
  entries: z.array(
    z.object({
      id: z.string(),
      experiment: experimentSchema,
      /** The name of a file beside the record, or `IN_PROJECT_FILE`. */
      result: z.string().optional(),
    }),
  ),
})

type RecoveryRecord = z.output<typeof recordSchema>

/**
 * A folder with a copy of an open project, from which the next start takes it up. An unsaved result is
 * written once, to a file of its own, so that an edit costs only a small record.
 */
export class Recovery {
  readonly checkpoints: string
  private readonly record: string
  private readonly files = new WeakMap<Result, string>()

  constructor(readonly folder: string) {
    this.checkpoints = join(folder, CHECKPOINTS)
    this.record = join(folder, RECORD)
  }

  get exists(): boolean {
    return existsSync(this.record)
  }

  /** The results of the entries `inFile` need no copy. Calls must not overlap. */
  async write(facts: Omit<RecoveryRecord, 'entries'>, entries: Entry[], inFile: Entry[]): Promise<void> {
    const record: RecoveryRecord = { ...facts, entries: [] }
    await mkdir(this.folder, { recursive: true })
    for (const entry of entries) {
      const { id, experiment, result } = entry
      const saved = inFile.some((one) => one.id === id && one.result === result)
      const name = result && (saved ? IN_PROJECT_FILE : await this.writeResult(entry, result))
      record.entries.push({ id, experiment, result: name })
    }
    await writeAtomically(this.record, JSON.stringify(record))
    const needed = new Set([RECORD, CHECKPOINTS, ...record.entries.map(({ result }) => result)])
    for (const name of await readdir(this.folder))
      if (!needed.has(name)) await rm(join(this.folder, name), { force: true })
  }

  async read(): Promise<RecoveryRecord> {
    return recordSchema.parse(JSON.parse(await readFile(this.record, 'utf8')))
  }

  /** The record's entries with their results. If the command has since taken a run further, the file's wins. */
  async entriesOf(record: RecoveryRecord, inFile: Entry[]): Promise<Entry[]> {
    const entries = []
    for (const { id, experiment, result: name } of record.entries) {
      const saved = inFile.find((one) => one.id === id)
      const entry: Entry = { ...saved, id, experiment, result: name ? saved?.result : undefined }
      if (name && name !== IN_PROJECT_FILE) {
        const [copy] = (await openProject(join(this.folder, name))).experiments
        if (copy.result) this.files.set(copy.result, name)
        if (!entry.result || !isAhead(entry.result, copy)) entry.result = copy.result
      }
      entries.push(entry)
    }
    return entries
  }

  /** Without its record the folder is neither tried again nor tidied away. */
  setAside(): Promise<void> {
    return rename(this.record, join(this.folder, `damaged-${RECORD}`))
  }

  discard(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true })
  }

  private async writeResult(entry: Entry, result: Result): Promise<string> {
    const name = this.files.get(result) ?? `${randomUUID()}.glauber`
    const path = join(this.folder, name)
    if (!existsSync(path)) await saveProject(path, { experiments: [entry] }, undefined, false)
    this.files.set(result, name)
    return name
  }
}
