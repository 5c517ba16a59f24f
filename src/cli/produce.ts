import { repeats, sortedJson, withStochastic } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import { renumbered, type Layout } from '../engine/layout'
import { sameShard, type Entry, type Project, type Shard } from '../engine/result'
import { continues, obstacleTo } from '../engine/stochastic/extend'
import { VERSION } from '../engine/version'
import { emptyResult } from '../runner/empty-result'
import type { OpenProject } from '../runner/open-project/open-project'
import { remainsOf } from '../runner/open-project/progress'
import { compute, warnIfNotReplaced, withProject, type ComputeOptions } from './compute'
import { entriesOf } from './entries'
import { exists } from './output'
import { tell } from './terminal'

export interface ProduceOptions extends ComputeOptions {
  shard?: Shard
  force?: boolean
  resume?: boolean
  /** The experiments are examples, which an earlier version may have set up by hand, or with another algorithm. */
  builtIn?: boolean
  /** The multi-panel figure of a new project. */
  layoutOf?(entries: Entry[]): Layout
}

/** An experiment that is asked for, and the entry that holds the work on it. */
interface Match {
  entry: Entry
  experiment: Experiment
}

/** Undefined unless every experiment has an entry. */
function matchesIn(
  entries: Entry[],
  experiments: Experiment[],
  options: ProduceOptions,
): Match[] | undefined {
  const matches: Match[] = []
  for (const asked of experiments) {
    const free = entries.filter(
      (entry) =>
        sameShard(entry.result?.shard, options.shard) && !matches.some((match) => match.entry === entry),
    )
    const candidates = free.map((entry) => {
      const { result } = entry
      const isOlder = options.builtIn && result && result.provenance.versions[0] !== VERSION
      const { algorithm } = (isOlder ? result.experiment : asked).stochastic
      const isByHand =
        isOlder && asked.measure && !result.experiment.measure && result.experiment.title === asked.title
      return { entry, experiment: isByHand ? result.experiment : withStochastic(asked, { algorithm }) }
    })
    const [match] = [repeats, continues].flatMap((fits) =>
      candidates.filter(({ entry, experiment }) => fits(experiment, (entry.result ?? entry).experiment)),
    )
    if (!match) return undefined
    matches.push(match)
  }
  return matches
}

/** Why a file that exists cannot be used as asked, if it cannot. */
function refusal(
  matches: Match[] | undefined,
  { resume, shard }: Partial<ProduceOptions>,
): string | undefined {
  if (!matches) {
    return `holds another experiment${shard ? ' or shard' : ''}. Choose another name with -o, or replace it with --force${resume ? ' in place of --resume' : ''}.`
  }
  const [obstacle] = matches.flatMap(
    ({ entry, experiment }) => (entry.result && obstacleTo(experiment, entry.result)) ?? [],
  )
  if (obstacle) return `holds this experiment. ${obstacle} Or choose another name with -o.`
  if (resume) return undefined
  return 'holds this experiment. Add --resume to keep its results and compute only what is missing, or choose another name with -o.'
}

/** Takes over a title, notes or charts that have changed since the last run. Edits made in the window stay otherwise. */
async function takeEdits(
  project: OpenProject,
  { entry: { id, result, ...entry }, experiment }: Match,
): Promise<void> {
  const last = (result ?? entry).experiment
  const keys = (['title', 'notes', 'charts'] as const).filter(
    (key) => sortedJson([experiment[key]]) !== sortedJson([last[key]]),
  )
  if (keys.length === 0) return
  const edits = Object.fromEntries(keys.map((key) => [key, experiment[key]]))
  const before = project.entries
  project.update(id, {
    experiment: { ...entry.experiment, ...edits },
    result: result && { ...result, experiment: { ...last, ...edits } },
  })
  project.layout &&= renumbered(project.layout, before, project.entries)
  await project.write()
  tell(`Saved the new ${keys.join(' and ')}.`)
}

/** The entries of the file that the experiments go on from. Undefined if there is no work to keep. */
async function takeUp(
  project: OpenProject,
  experiments: Experiment[],
  options: ProduceOptions,
): Promise<Match[] | undefined> {
  const { file } = project
  if (!file || options.force) return undefined
  let { resume } = options
  if (!(await exists(file.path))) {
    const remains = await remainsOf(file.checkpoints)
    if (refusal(matchesIn(remains.experiments, experiments, options), { resume: true })) return undefined
    await file.write(remains)
    resume = true
  }
  if (resume) await project.read()
  // A file that is refused stays as it is, and need not even be a project.
  const held = resume ? project.contents : await file.read().catch(() => undefined)
  const matches = matchesIn(held?.experiments ?? [], experiments, options)
  const reason = refusal(matches, { ...options, resume })
  if (reason) throw new InputError(`${file.path} already exists, and ${reason}`)
  for (const match of matches ?? []) await takeEdits(project, match)
  return matches
}

/** Runs experiments into a project, and gives their entries. Its file exists, and can be resumed, before the first is started. */
export function produce(
  path: string | undefined,
  experiments: Experiment[],
  options: ProduceOptions,
): Promise<Project> {
  return withProject(path, async (project, stop) => {
    let matches = await takeUp(project, experiments, options)
    if (!matches) {
      await project.startOver(entriesOf(experiments.map((one) => emptyResult(one, options.shard))))
      project.layout = options.layoutOf?.(project.entries)
      await project.write()
      matches = project.entries.map((entry) => ({ entry, experiment: entry.experiment }))
    }
    const open = matches.filter(
      ({ entry: { result }, experiment }) =>
        result?.state !== 'complete' || !repeats(experiment, result.experiment),
    )
    if (open.length === 0) tell(`${path} is finished. There is nothing to compute.`)
    for (const { entry, experiment } of open)
      await compute(project, entry.id, experiment, { ...options, stop })
    warnIfNotReplaced(project)
    return { experiments: matches.map(({ entry }) => project.entry(entry.id)) }
  })
}
