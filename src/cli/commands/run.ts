import { Command, Option } from 'commander'
import { parse } from 'node:path'
import { InputError } from '../../engine/input-error'
import type { Result } from '../../engine/result'
import { csvChunks } from '../../project/csv'
import { describeEstimate, produce, throwIfFailed, type ProduceOptions } from '../compute'
import { loadExperiment } from '../experiment-source'
import {
  checkpointOption,
  examples,
  forceOption,
  parseShard,
  quietOption,
  resumeOption,
  workersOption,
} from '../options'
import { refuseInputs } from '../output'
import { print } from '../terminal'

interface Options extends ProduceOptions {
  output?: string
  csv?: boolean
  estimate?: boolean
}

async function run(source: string, options: Options): Promise<void> {
  const {
    experiment,
    output: beside,
    builtIn,
  } = await loadExperiment(source, options.force || options.resume || Boolean(options.shard))
  if (options.estimate)
    return print(`It takes ${describeEstimate(experiment, options.workers, options.shard?.count)}\n`)
  const { shard } = options
  const suffix = shard ? `-shard-${shard.index}-of-${shard.count}.glauber` : '.glauber'
  const path = options.output ?? (options.csv ? undefined : beside?.replace(/\.glauber$/, suffix))
  if (path === undefined && !options.csv) {
    throw new InputError('An experiment on standard input has no name. Add -o FILE.glauber or --csv.')
  }
  if (shard && (path === undefined || options.csv)) {
    throw new InputError('A shard is only part of a table. Save the shards with -o, merge them, then export.')
  }
  if (path !== undefined) await refuseInputs(path, [source])
  else if (options.resume) throw new InputError('--resume needs a project file. Add -o FILE.glauber.')
  const project = await produce(path, [experiment], {
    ...options,
    builtIn,
    name: parse(beside ?? 'run').name,
  })
  const result = project.experiments[0].result as Result
  if (options.csv) await print(csvChunks(result))
  throwIfFailed([result])
}

export const runCommand = new Command('run')
  .summary('compute an experiment')
  .description(
    'Compute an experiment. With neither -o nor --csv, the project is saved beside the experiment. ' +
      'Ctrl-C saves the progress; after that, or a crash, "glauber resume" carries on.',
  )
  .argument('<experiment>', 'a TOML or JSON file, - for standard input, or the name of an example')
  .option('-o, --output <file>', 'the project to save, FILE.glauber')
  .option('--csv', 'print the table of results; without -o, no checkpoints are written')
  .addOption(workersOption())
  .addOption(checkpointOption())
  .addOption(
    new Option('--shard <I/N>', 'compute only share I of N, counting from 1, for merge').argParser(
      parseShard,
    ),
  )
  .addOption(resumeOption())
  .addOption(forceOption())
  .option('--estimate', 'only check the experiment and print its estimated time and memory')
  .addOption(quietOption())
  .addHelpText(
    'after',
    examples(
      'run figure-6',
      'run quench.toml --csv > quench.csv',
      'run sweep.toml -o sweep.glauber --workers 8',
    ),
  )
  .action(run)
