import { existsSync, readdirSync } from 'node:fs'
import { chartsOf } from '../engine/experiment/charts'
import { isStale, repeats } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { IN_LABELS } from '../engine/experiment/words'
import { InputError } from '../engine/input-error'
import { underCharts } from '../engine/measure/measurement'
import { wordCaution } from '../engine/measure/warning'
import type { Entry, Result } from '../engine/result'
import type { Argument, Shown } from '../ipc/contract'
import { writeAtomically } from '../project/atomic'
import { csvOf, tableRows, tableWarnings } from '../project/csv'
import { refuseIfLocked } from '../project/lock'
import { methodsParagraph } from '../project/methods-paragraph'
import { SLURM_FILES, writeSlurmJob } from '../project/slurm'
import { needsOf, TABLES } from '../project/tables'
import { experimentToToml } from '../project/toml'
import { fileNameFor, type Dialogs, type Extension } from './dialogs'

const MERGED = 'merged.glauber'

/** How an export tells that it is not simply of the entry's current results: in its file's name, and in words. */
const ORIGINS = {
  current: { suffix: '', words: '' },
  preview: {
    suffix: '-preview',
    words: 'This is of the preview, with the parameters in the form. It is not a saved result.',
  },
  stale: {
    suffix: '-stale',
    words: 'This is of the stale results, with the parameters that made them, not those in the form.',
  },
}

/** What the window shows of an entry. Every export is of that. */
export interface Subject {
  /** The parameters behind the numbers, under the entry's title, notes and charts of today. */
  experiment: Experiment
  result?: Result
  origin: keyof typeof ORIGINS
}

export function subjectOf(entry: Entry, shown: Shown, previewed?: Result): Subject {
  if (shown === 'preview') {
    const ready = previewed && repeats(entry.experiment, previewed.experiment)
    return { experiment: entry.experiment, result: ready ? previewed : undefined, origin: 'preview' }
  }
  const { title, notes, charts } = entry.experiment
  const experiment = { ...(entry.result ?? entry).experiment, title, notes, charts }
  return { experiment, result: entry.result, origin: isStale(entry) ? 'stale' : 'current' }
}

function resultOf({ result }: Subject): Result {
  if (!result) throw new InputError('There are no results to export yet. Run the experiment first.')
  return result
}

export function textOf(subject: Subject, format: 'toml' | 'methods'): string {
  const { words } = ORIGINS[subject.origin]
  if (format === 'toml') return (words && `# ${words}\n`) + experimentToToml(subject.experiment)
  return (words && `[${words}]\n\n`) + methodsParagraph(resultOf(subject))
}

/** What to tell the user once something is exported. */
export function told(done: string, subject?: Subject, caveats: string[] = []): string {
  const more = [ORIGINS[subject?.origin ?? 'current'].words, ...caveats].filter(Boolean)
  return [done, ...more].join('\n')
}

/** Each export asks where to write, and returns what to tell the user, or nothing if they cancelled. */
export async function exportFile(
  dialogs: Dialogs,
  { name, subject, caveats }: { name: string; subject?: Subject; caveats?: string[] },
  extension: Extension,
  contents: string | Uint8Array | Iterable<string>,
): Promise<string | undefined> {
  const path = await dialogs.chooseToSave(name + ORIGINS[subject?.origin ?? 'current'].suffix, extension)
  if (!path) return undefined
  await refuseIfLocked(path)
  await writeAtomically(path, contents)
  return told(`Wrote ${path}`, subject, caveats)
}

export function exportTable(
  dialogs: Dialogs,
  subject: Subject,
  { table: name, chart }: Argument<'exportTable'>,
): Promise<string | undefined> {
  const picked = chart === undefined ? undefined : chartsOf(subject.experiment)[chart]
  if (!Object.hasOwn(TABLES, name) || (chart !== undefined && !picked))
    throw new InputError('There is no such table.')
  const result = underCharts(resultOf(subject), picked ? [picked] : subject.experiment.charts)
  const rows = () => tableRows(result, name, picked)
  const [, firstRow] = rows()
  if (!firstRow) {
    const remedy = subject.origin === 'preview' ? ' It would be of the preview, so Run may supply that.' : ''
    throw new InputError(`The ${name} table would be empty. ${needsOf(name, IN_LABELS)}${remedy}`)
  }
  const title = fileNameFor(subject.experiment.title) + (name === 'series' ? '' : `-${name}`)
  const caveats = tableWarnings(result, name, picked, IN_LABELS).map((one) => wordCaution(one, IN_LABELS))
  return exportFile(dialogs, { name: title, subject, caveats }, 'csv', csvOf(rows()))
}

/** It is a way to run, so like Run it takes the parameters in the form. */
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
  return `Wrote ${folder}, with the parameters in the form. Copy it to the cluster, run ${SLURM_FILES.submit} there, and open the ${MERGED} that it makes.`
}
