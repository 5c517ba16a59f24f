import { Command, Option } from 'commander'
import { isStale } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import { InputError } from '../../engine/input-error'
import type { Entry } from '../../engine/result'
import { withTrajectories } from '../../engine/stochastic/extend'
import type { OpenProject } from '../../runner/open-project/open-project'
import { checkpointsBeside, remainsOf } from '../../runner/open-project/progress'
import {
  compute,
  tellMainResults,
  throwIfFailed,
  warnIfNotReplaced,
  withProject,
  type ComputeOptions,
} from '../compute'
import { chooseEntry, titleOf } from '../entries'
import { checkpointOption, examples, experimentOption, numberOptionFor, workersOption } from '../options'
import { exists } from '../output'
import { tell, warn } from '../terminal'

interface Options extends ComputeOptions {
  experiment?: string
  trajectories?: number
}

/** The entries to compute, each with the experiment that it is to be computed by. */
function chooseRuns(
  project: OpenProject,
  { experiment: which, trajectories }: Options,
): [Entry, Experiment][] {
  const resumed = (entry: Entry): [Entry, Experiment][] =>
    entry.result && entry.result.state !== 'complete' ? [[entry, entry.result.experiment]] : []
  if (which === undefined && trajectories === undefined) return project.entries.flatMap(resumed)
  const entry = chooseEntry(project.contents, which)
  if (!entry.result) {
    if (trajectories === undefined) return [[entry, entry.experiment]]
    throw new InputError(`${titleOf(entry)} has not been run. Resume it without --trajectories first.`)
  }
  // Asking again for as many as it has is how a killed extension is repeated.
  if (trajectories === undefined || trajectories === entry.result.experiment.stochastic.trajectories)
    return resumed(entry)
  return [[entry, withTrajectories(entry.result, trajectories)]]
}

async function resume(path: string, options: Options): Promise<void> {
  const remains = (await exists(path)) ? undefined : await remainsOf(await checkpointsBeside(path))
  if (remains?.experiments.length === 0) throw new InputError(`Cannot open ${path}: there is no such file.`)
  await withProject(path, async (project, stop) => {
    if (remains) await project.file?.write(remains)
    await project.read()
    const runs = chooseRuns(project, options)
    for (const [entry] of runs.filter(([one]) => isStale(one))) {
      warn(
        `${titleOf(entry)} was edited after it was started. It carries on with the parameters that it started with.`,
      )
    }
    if (runs.length === 0) tell(`Nothing in ${path} is left to resume.`)
    const results = []
    for (const [entry, experiment] of runs) {
      const result = await compute(project, entry.id, experiment, { ...options, stop })
      await tellMainResults({ ...entry, result })
      results.push(result)
    }
    project.entries.forEach((entry, index) => {
      if (!entry.result) tell(`${titleOf(entry)} has not been run. To run it, add --experiment ${index + 1}.`)
    })
    warnIfNotReplaced(project)
    throwIfFailed(results)
  })
}

export const resumeCommand = new Command('resume')
  .summary('finish a stopped or killed run, or add trajectories')
  .description(
    'Finish the unfinished experiments of a project, from their last checkpoints, and try failed sweep points ' +
      'again. The numbers are those of a run that was never interrupted.',
  )
  .argument('<project>', 'FILE.glauber')
  .addOption(workersOption())
  .addOption(checkpointOption())
  .addOption(
    new Option(
      '--trajectories <count>',
      'make it this many trajectories in all, computing only the missing ones',
    ).argParser(numberOptionFor('stochastic', 'trajectories')),
  )
  .addOption(experimentOption('all that were started'))
  .addHelpText('after', examples('resume quench.glauber', 'resume quench.glauber --trajectories 1000'))
  .action(resume)
