import { Command, Option } from 'commander'
import { isStale } from '../../engine/experiment/fingerprint'
import { LIMITS } from '../../engine/experiment/limits'
import { InputError } from '../../engine/input-error'
import type { Entry, Project } from '../../engine/result'
import { withTrajectories } from '../../engine/stochastic/extend'
import { emptyResult } from '../../runner/empty-result'
import { saveOrRescue, takeUp, withClaim, type Claim } from '../claim'
import { type ComputeOptions } from '../compute'
import { chooseEntry, titleOf } from '../entries'
import {
  checkpointOption,
  examples,
  experimentOption,
  numberOption,
  quietOption,
  workersOption,
} from '../options'
import { exists } from '../output'
import { advance, throwIfFailed, unfinished, type Task } from '../project-run'
import { adopt } from '../recovery'
import { tell, warn } from '../terminal'

interface Options extends ComputeOptions {
  experiment?: string
  trajectories?: number
}

function extension(entry: Entry, trajectories: number): Task[] {
  const { result } = entry
  if (!result)
    throw new InputError(`${titleOf(entry)} has not been run. Resume it without --trajectories first.`)
  // Asking again for as many as it has is how a killed extension is repeated.
  if (trajectories === result.experiment.stochastic.trajectories) return unfinished({ experiments: [entry] })
  const experiment = withTrajectories(result, trajectories)
  const { step } = experiment.stochastic
  if (step !== result.experiment.stochastic.step) {
    warn(
      `The step stays at ${step}, as the old trajectories need. A new run of this size would take a shorter one.`,
    )
  }
  return [{ entry, experiment }]
}

async function chooseTasks(claim: Claim, project: Project, options: Options): Promise<Task[]> {
  if (options.experiment === undefined && options.trajectories === undefined) return unfinished(project)
  const entry = chooseEntry(project, options.experiment)
  if (options.trajectories !== undefined) return extension(entry, options.trajectories)
  if (!entry.result) {
    adopt(entry, emptyResult(entry.experiment))
    await saveOrRescue(claim, project)
  }
  return unfinished({ experiments: [entry] })
}

async function resume(path: string, options: Options): Promise<void> {
  if (!(await exists(path))) throw new InputError(`Cannot open ${path}: there is no such file.`)
  await withClaim(path, async (claim) => {
    const project = await takeUp(claim)
    const tasks = await chooseTasks(claim, project, options)
    for (const { entry } of tasks.filter((task) => isStale(task.entry))) {
      warn(
        `${titleOf(entry)} was edited after it was started. It carries on with the parameters that it started with.`,
      )
    }
    if (tasks.length === 0) tell(`Nothing in ${path} is left to resume.`)
    await advance(claim, project, tasks, options)
    project.experiments.forEach((entry, index) => {
      if (!entry.result) tell(`${titleOf(entry)} has not been run. To run it, add --experiment ${index + 1}.`)
    })
    throwIfFailed(tasks.map(({ entry }) => entry.result))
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
      'grow the ensemble to this many in all, computing only the new ones',
    ).argParser(numberOption(1, LIMITS.trajectories, 'whole number')),
  )
  .addOption(experimentOption('all that were started'))
  .addOption(quietOption())
  .addHelpText('after', examples('resume quench.glauber', 'resume quench.glauber --trajectories 1000'))
  .action(resume)
