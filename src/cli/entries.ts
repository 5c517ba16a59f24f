import { InputError } from '../engine/input-error'
import type { Entry, Project, Result } from '../engine/result'
import { openProject } from '../project/file'
import {
  checkpointsBeside,
  findReplacement,
  formerPaths,
  withCheckpoints,
} from '../runner/open-project/progress'
import { oneLine, warn } from './terminal'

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

/** The entries of a project that is made on the command line. */
export function entriesOf(results: Result[]): Entry[] {
  return results.map((result, i) => ({ id: `experiment-${i + 1}`, experiment: result.experiment, result }))
}

/** A project to read, as far as it has got. The `recovered` entries are as of their last checkpoints. */
export async function openLatest(path: string): Promise<{ project: Project; recovered: Entry[] }> {
  const project = await openProject(path)
  if (await findReplacement(path)) {
    warn(
      `This is the old ${path}. The run with --force that will replace it is under way, or waits to be resumed.`,
    )
    return { project, recovered: [] }
  }
  const own = await checkpointsBeside(path)
  const former = (await formerPaths(own)).map((one) => `${one}.checkpoints`)
  const experiments = await withCheckpoints(project.experiments, [own, ...former])
  const recovered = experiments.filter((entry, i) => entry !== project.experiments[i])
  return { project: { ...project, experiments }, recovered }
}
