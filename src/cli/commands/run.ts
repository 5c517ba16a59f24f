import { Command, Option } from 'commander'
import { parse } from 'node:path'
import { chartsOf } from '../../engine/experiment/charts'
import { InputError } from '../../engine/input-error'
import type { Result } from '../../engine/result'
import { saveElsewhere } from '../../runner/open-project/rescue'
import { describeEstimate, tellMainResults, tellPlan, throwIfFailed } from '../compute'
import { loadExperiment, type Source } from '../experiment-source'
import { checkpointOption, examples, forceOption, parseShard, resumeOption, workersOption } from '../options'
import { refuseInputs } from '../output'
import { checkPlot, plotOption, savePlot } from '../plot'
import { produce, type ProduceOptions } from '../produce'
import { tableOf, tableOption, type TableOptions } from '../table'
import { print, warn } from '../terminal'

interface Options extends ProduceOptions, TableOptions {
  output?: string
  csv?: boolean
  plot?: string
  estimate?: boolean
}

/** The project to save, if there is one. Options that cannot work together are refused here, before any work. */
function projectPath({ output: beside }: Source, options: Options): string | undefined {
  const { shard, plot } = options
  const printing = options.csv || options.table
  if (shard && (printing || plot)) {
    throw new InputError(
      'A shard is only part of a result. Save the shards with -o, merge them, then export.',
    )
  }
  const suffix = shard ? `-shard-${shard.index}-of-${shard.count}.glauber` : '.glauber'
  const path = options.output ?? (printing ? undefined : beside?.replace(/\.glauber$/, suffix))
  if (path === undefined && !printing) {
    throw new InputError('An experiment on standard input has no name. Add -o FILE.glauber or --csv.')
  }
  if (path === undefined && options.resume)
    throw new InputError('--resume needs a project file. Add -o FILE.glauber.')
  return path
}

async function run(argument: string, options: Options): Promise<void> {
  const { shard, plot, force, resume } = options
  const source = await loadExperiment(argument, force || resume || Boolean(shard))
  const { experiment, builtIn } = source
  if (options.estimate) {
    tellPlan(experiment)
    return print(`It takes ${describeEstimate(experiment, options.workers, shard?.count)}\n`)
  }
  const path = projectPath(source, options)
  if (path !== undefined) await refuseInputs(path, [argument])
  if (plot) await checkPlot(plot, argument, path, force || resume)
  const { name } = parse(source.output ?? 'run')
  const project = await produce(path, [experiment], { ...options, builtIn, name })
  const [entry] = project.experiments
  const result = entry.result as Result
  try {
    if (options.csv || options.table) await print(tableOf(experiment, result, options))
    await tellMainResults({ ...entry, experiment })
    if (plot) await savePlot(plot, chartsOf(experiment)[0], entry, project)
  } catch (error) {
    // That a table or a chart is empty shows only now, and should not cost the run.
    const kept = error instanceof InputError && path === undefined && (await saveElsewhere(name, project))
    if (kept) warn(`The run is saved as ${kept}.`)
    throwIfFailed([result])
    throw error
  }
  throwIfFailed([result])
}

export const runCommand = new Command('run')
  .summary('compute an experiment')
  .description(
    'Compute an experiment, and show its main results. Without -o, --csv or --table, the project is saved beside the experiment. ' +
      'Ctrl-C saves the progress; after that, or a crash, "glauber resume" carries on.',
  )
  .argument('<experiment>', 'a TOML or JSON file, - for standard input, or the name of an example')
  .option('-o, --output <file>', 'the project to save, FILE.glauber')
  .option('--csv', 'print the table of results; without -o, no checkpoints are written')
  .addOption(tableOption('print another table in its place; export --help lists them'))
  .addOption(plotOption())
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
  .addHelpText(
    'after',
    examples(
      'run figure-6 --plot quench.png',
      'run quench.toml --csv > quench.csv',
      'run sweep.toml -o sweep.glauber --workers 8',
    ),
  )
  .action(run)
