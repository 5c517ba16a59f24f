import { Command, Option } from 'commander'
import { spawn } from 'node:child_process'
import { rm } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import { withSeed } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import { InputError } from '../../engine/input-error'
import { TASKS_ADVICE, USUAL_MOST_TASKS } from '../../engine/job-array'
import { continues } from '../../engine/stochastic/extend'
import { namesIn } from '../../project/if-there'
import { refuseIfLocked } from '../../project/lock'
import { shellWord } from '../../project/shell'
import {
  readSlurmJob,
  SLURM_FILES,
  TOO_MANY_TASKS,
  writeSlurmExperiment,
  writeSlurmJob,
} from '../../project/slurm'
import { loadExperiment } from '../experiment-source'
import { SCRIPT } from '../installation'
import { checkpointOption, examples, forceOption, shardCount } from '../options'
import { checkOutput, exists, makeFolder, refuseInputs } from '../output'
import { print, tell, warn } from '../terminal'

interface Options {
  tasks: number
  output: string
  wait?: boolean
  dryRun?: boolean
  force?: boolean
  checkpointEvery: number
}

/** The shell's status for a command that it cannot find. */
const NOT_FOUND = 127

/** Writes the job, or keeps the one that is there, with its shards and any edits, if it is the same. */
async function prepare(
  folder: string,
  experiment: Experiment,
  options: Options,
  rewrite: boolean,
): Promise<void> {
  const { tasks, force, output, checkpointEvery } = options
  const old = await readSlurmJob(folder)
  const related = old && continues(experiment, old.experiment)
  const count = old?.experiment.stochastic.trajectories
  const same = related && old.tasks === tasks && experiment.stochastic.trajectories === count
  const seeded = same ? withSeed(experiment, old.experiment.stochastic.seed) : experiment
  const keeping = 'Choose another name with -o, or add trajectories to it with glauber resume --trajectories.'
  await checkOutput(output, force, related ? keeping : undefined)
  if (same && !force) {
    await writeSlurmExperiment(folder, seeded)
    if (rewrite) tell('The scripts keep their time between checkpoints. To change it, edit array.sh.')
    return tell(`${folder} already holds this job. Its scripts and shards are kept.`)
  }
  if (!same && (await exists(folder))) {
    if (!force) {
      const advice = related
        ? `this experiment with ${count} trajectories in ${old.tasks} tasks. Ask for those to keep its shards, and add any trajectories after the merge with glauber resume. Or choose another name with -o.`
        : 'another experiment. Choose another name with -o, or replace it and its shards with --force.'
      throw new InputError(`${folder} holds ${advice}`)
    }
    const shards = join(folder, SLURM_FILES.shards)
    const names = await namesIn(shards)
    await Promise.all(names.map((name) => refuseIfLocked(join(shards, name), { onWait: warn })))
    for (const part of [SLURM_FILES.shards, SLURM_FILES.logs])
      await rm(join(folder, part), { recursive: true, force: true })
  }
  await makeFolder(folder)
  await writeSlurmJob(folder, {
    experiment: seeded,
    tasks,
    output: `../${basename(output)}`,
    command: [process.execPath, SCRIPT],
    force,
    checkpointSeconds: checkpointEvery,
  })
  tell(`Wrote the job to ${folder}.`)
}

/** Runs submit.sh, whose output is the ids of the array and of the merge. sbatch speaks for itself on stderr. */
function submit(script: string, options: string[], onQueued: (ids: string[]) => void) {
  return new Promise<{ status: number | null; ids: string[] }>((done, fail) => {
    const child = spawn('bash', [script, ...options], { stdio: ['ignore', 'pipe', 'inherit'] })
    let text = ''
    const ids = () => text.match(/^\d+(?=.*\n)/gm) ?? []
    child.stdout.on('data', (chunk) => {
      const known = ids().length
      text += chunk
      if (known < 2 && ids().length >= 2) onQueued(ids())
    })
    child.on('error', () => fail(new Error('Cannot start bash, which the job scripts need.')))
    child.on('close', (status) => done({ status, ids: ids() }))
  })
}

async function slurm(
  source: string,
  sbatchOptions: string[],
  options: Options,
  command: Command,
): Promise<void> {
  const { output, wait } = options
  if (sbatchOptions.length > 0 && !sbatchOptions[0].startsWith('-')) {
    throw new InputError(
      `${sbatchOptions[0]} is not an option of sbatch. Give one experiment, and sbatch's options after --.`,
    )
  }
  const { experiment } = await loadExperiment(source)
  await refuseInputs(output, [source])
  const folder = `${output}.slurm`
  await prepare(folder, experiment, options, command.getOptionValueSource('checkpointEvery') === 'cli')

  const script = resolve(folder, SLURM_FILES.submit)
  const later = ['bash', script, ...sbatchOptions].map(shellWord).join(' ')
  if (options.dryRun && options.tasks > USUAL_MOST_TASKS) warn(TASKS_ADVICE)
  if (options.dryRun) return tell(`Nothing was submitted. To submit it: ${later}`)
  const logs = join(folder, SLURM_FILES.logs)
  const { status, ids } = await submit(
    script,
    [...sbatchOptions, ...(wait ? ['--wait'] : [])],
    ([array, merge]) => {
      tell(
        `Submitted array ${array} and merge ${merge}, which will write ${output}. The logs are in ${logs}.`,
      )
      void print(`${array}\n${merge}\n`).catch(() => undefined)
    },
  )
  if (status === 0) return wait ? tell(`Finished ${output}.`) : undefined
  if (status === NOT_FOUND && ids.length === 0) {
    throw new Error(
      `Cannot find sbatch. Run this on a login node of a Slurm cluster, or load its module, then: ${later}`,
    )
  }
  if (status === TOO_MANY_TASKS && ids.length === 0) {
    throw new InputError(`Nothing was submitted. To keep the name ${output}, add --force to the new command.`)
  }
  const failures = [
    'sbatch refused the job, for the reason above. Nothing was submitted.',
    `sbatch took array ${ids[0]} but refused the merge. When the array has ended, run this command again.`,
    `The job did not finish. See ${join(logs, 'merge.log')} and the logs beside it. The same command resumes it.`,
  ]
  throw new Error(failures[Math.min(ids.length, 2)])
}

export const slurmCommand = new Command('slurm')
  .summary('run an experiment on a Slurm cluster')
  .description(
    'Write a job array and a merge job into FILE.glauber.slurm/, submit them, and print their two job ids. ' +
      'A task that is pre-empted or out of time checkpoints. The same command again resumes what is unfinished.',
  )
  .usage('<experiment> --tasks <count> -o <file> [options] [-- sbatch options]')
  .argument('<experiment>', 'a TOML or JSON file, or the name of an example')
  .argument('[sbatch-options...]', 'after --, passed on to sbatch for both jobs')
  .addOption(
    new Option('--tasks <count>', 'how many shards to run').argParser(shardCount).makeOptionMandatory(),
  )
  .requiredOption('-o, --output <file>', 'the merged project, FILE.glauber')
  .option('--wait', 'return only when the merge has ended')
  .option('--dry-run', 'write the scripts, but do not submit them')
  .addOption(checkpointOption())
  .addOption(forceOption())
  .addHelpText(
    'after',
    examples('slurm sweep.toml --tasks 32 -o sweep.glauber -- --time=4:00:00 --cpus-per-task=8'),
  )
  .action(slurm)
