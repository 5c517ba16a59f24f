import { InputError } from '../engine/input-error'
import type { Entry, Project } from '../engine/result'
import { oneLine } from './terminal'

export function titleOf(entry: Pick<Entry, 'experiment'>): string {
  return `"${oneLine(entry.experiment.title)}"`
}

function listing({ experiments }: Project): string {
  const lines = experiments.map(
    (entry, i) => `\n  ${i + 1}  ${titleOf(entry)}${entry.result ? '' : ' (not run)'}`,
  )
  return lines.join('')
}

/** The entry that --experiment names. Without it, the only one, or else the only one with results. */
export function chooseEntry(project: Project, which: string | undefined): Entry {
  const { experiments } = project
  if (experiments.length === 0) throw new InputError('The project has no experiments.')
  let found = experiments.length === 1 ? experiments : experiments.filter(({ result }) => result)
  if (which !== undefined) {
    const numbered = experiments.filter((_, index) => String(index + 1) === which)
    found =
      numbered.length > 0 ? numbered : experiments.filter(({ experiment }) => experiment.title === which)
  }
  if (found.length === 1) return found[0]
  const cause =
    which === undefined
      ? `The project has ${experiments.length} experiments.`
      : `${found.length > 0 ? 'More than one' : 'No'} experiment is called "${which}".`
  throw new InputError(`${cause} Choose one with --experiment NUMBER:${listing(project)}`)
}

/** A project's entries from experiments made on the command line. */
export function projectOf(entries: Omit<Entry, 'id'>[]): Project {
  return { experiments: entries.map((entry, index) => ({ id: `experiment-${index + 1}`, ...entry })) }
}
