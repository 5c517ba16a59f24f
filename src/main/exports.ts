import { existsSync, readdirSync } from 'node:fs'
import { chartsOf } from '../engine/experiment/charts'
import { InputError } from '../engine/input-error'
import type { Entry, Result } from '../engine/result'
import type { Argument } from '../ipc/contract'
import { writeAtomically } from '../project/atomic'
import { csvOf, tableRows } from '../project/csv'
import { refuseIfLocked } from '../project/lock'
import { methodsParagraph } from '../project/methods-paragraph'
import { SLURM_FILES, writeSlurmJob } from '../project/slurm'
import { TABLES, type TableName } from '../project/tables'
import { experimentToToml } from '../project/toml'
import { fileNameFor, type Dialogs, type Extension } from './dialogs'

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
  name: string,
  extension: Extension,
  contents: string | Uint8Array | Iterable<string>,
): Promise<string | undefined> {
  const path = await dialogs.chooseToSave(name, extension)
  if (!path) return undefined
  await refuseIfLocked(path)
  await writeAtomically(path, contents)
  return `Wrote ${path}`
}

export function exportTable(
  dialogs: Dialogs,
  entry: Entry,
  { table, chart }: Argument<'exportTable'>,
): Promise<string | undefined> {
  const name = table as TableName
  const setUp = chartsOf(entry.experiment)[chart]
  if (!Object.hasOwn(TABLES, name) || !setUp) throw new InputError('There is no such table.')
  const rows = () => tableRows(resultOf(entry), name, setUp)
  const [, firstRow] = rows()
  if (!firstRow) throw new InputError(`The ${name} table would be empty. It needs ${TABLES[name].needs}.`)
  const title = fileNameFor(entry.experiment.title) + (name === 'series' ? '' : `-${name}`)
  return exportFile(dialogs, title, 'csv', csvOf(rows()))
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
