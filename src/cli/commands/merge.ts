import { Command } from 'commander'
import { IN_KEYS } from '../../engine/experiment/words'
import { counted } from '../../engine/format'
import { InputError, messageOf } from '../../engine/input-error'
import { resultWarnings } from '../../engine/measure/questions'
import { openProject } from '../../project/file'
import { mergeShards, type NamedShard } from '../../runner/merge'
import { throwIfFailed, warnIfNotReplaced, withProject } from '../compute'
import { entriesOf } from '../entries'
import { examples, forceOption } from '../options'
import { checkOutput, refuseExisting, refuseInputs } from '../output'
import { warnOnce } from '../remarks'
import { tell } from '../terminal'

/** Reads one file at a time. At the end it names every file that cannot be read, and not just the first. */
async function* openShards(names: string[]): AsyncGenerator<NamedShard> {
  const problems = []
  for (const name of names) {
    try {
      const [first, ...more] = (await openProject(name)).experiments
      if (first?.result && more.length === 0) yield { name, result: first.result }
      else problems.push(`${name} is not a shard. Shards are made by run --shard.`)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(messageOf(error))
    }
  }
  if (problems.length > 0) throw new InputError(problems.join('\n'))
}

async function merge(names: string[], { output, force }: { output: string; force?: boolean }): Promise<void> {
  await refuseInputs(output, names)
  await checkOutput(output, force)
  const result = await mergeShards(openShards(names))
  await withProject(output, async (project) => {
    await refuseExisting(output, force)
    await project.startOver(entriesOf([result]))
    await project.writeOrRescue()
    warnOnce(result, resultWarnings(result, IN_KEYS))
    warnIfNotReplaced(project)
    if (!project.file?.replacement) tell(`Merged ${counted(names.length, 'shard')} into ${output}.`)
  })
  throwIfFailed([result])
}

export const mergeCommand = new Command('merge')
  .summary('join the shards of a run')
  .description(
    'Join the shards of a run into one project, with the same numbers, to the bit, as one whole run. ' +
      'Shards that are missing, doubled, unfinished or of another experiment are named.',
  )
  .argument('<shards...>', 'the projects that run --shard saved, in any order')
  .requiredOption('-o, --output <file>', 'the project to save, FILE.glauber')
  .addOption(forceOption())
  .addHelpText('after', examples('merge sweep-shard-*.glauber -o sweep.glauber'))
  .action(merge)
