import { existsSync, readdirSync } from 'node:fs'
import { InputError } from '../engine/input-error'
import type { Entry, Result } from '../engine/result'
import type { Argument } from '../ipc/contract'
import { writeAtomically } from '../project/atomic'
import { csvChunks } from '../project/csv'
import { methodsParagraph } from '../project/methods-paragraph'
import { SLURM_FILES, writeSlurmJob } from '../project/slurm'
import { experimentToToml } from '../project/toml'
import { fileNameFor, type Dialogs } from './dialogs'

const MERGED = 'merged.glauber'

/** The entry's result, under the title that the entry has now. */
function resultOf({ experiment, result }: Entry): Result {
  if (!result) throw new InputError('There are no results to export yet. Run the experiment first.')
  return { ...result, experiment: { ...result.experiment, title: experiment.title } }
}

export function textOf(entry: Entry, format: 'toml' | 'methods'): string {
  return format === 'toml' ? experimentToToml(entry.experiment) : methodsParagraph(resultOf(entry))
}

/** Each export asks where to write, and returns what to tell the user, or nothing if they cancelled. */
export async function exportFile(
  dialogs: Dialogs,
  entry: Entry,
  format: Argument<'exportFile'>['format'],
): Promise<string | undefined> {
  const chunks = format === 'csv' ? csvChunks(resultOf(entry)) : [textOf(entry, format)]
  const path = await dialogs.chooseToSave(
    fileNameFor(entry.experiment.title),
    format === 'methods' ? 'txt' : format,
  )
  if (!path) return undefined
  await writeAtomically(path, async (file) => {
    for (const chunk of chunks) await file.appendFile(chunk)
  })
  return `Wrote ${path}`
}

export async function exportFigure(
  dialogs: Dialogs,
  { name, format, data }: Argument<'exportFigure'>,
): Promise<string | undefined> {
  const path = await dialogs.chooseToSave(fileNameFor(name), format)
  if (!path) return undefined
  await writeAtomically(path, data)
  return `Wrote ${path}`
}

export async function exportCluster(
  dialogs: Dialogs,
  { experiment }: Entry,
  tasks: number,
): Promise<string | undefined> {
  const folder = await dialogs.chooseNewFolder(fileNameFor(experiment.title))
  if (!folder) return undefined
  if (existsSync(folder) && readdirSync(folder).length > 0) {
    throw new InputError(`${folder} is not empty, and may hold the shards of another job. Choose a new name.`)
  }
  await writeSlurmJob(folder, { experiment, tasks, output: MERGED })
  return `Wrote ${folder}. Copy it to the cluster, run ${SLURM_FILES.submit} there, and open the ${MERGED} that it makes.`
}
