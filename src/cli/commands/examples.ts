import { Command } from 'commander'
import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { counted } from '../../engine/format'
import { InputError } from '../../engine/input-error'
import { writeAtomically } from '../../project/atomic'
import { readExperiment } from '../../project/read-experiment'
import { EXAMPLES_FOLDER } from '../installation'
import { examples, forceOption } from '../options'
import { checkOutput, isFolder, makeFolder } from '../output'
import { aligned, print, tell } from '../terminal'

const fileOf = (name: string) => join(EXAMPLES_FOLDER, `${name}.toml`)

/** For reading. The plain list stays as scripts know it: a name and a title to a line. */
async function inGroups(): Promise<string> {
  const { exampleExperiment, SHELVES } = await import('../../engine/gallery')
  const lists = Object.entries(SHELVES).map(([shelf, items]) => {
    const rows = items.flatMap(({ files }) => files.map((file) => [file, exampleExperiment(file).title]))
    return `${shelf}:\n${aligned(rows, '  ')}`
  })
  return lists.join('\n')
}

async function showExamples(
  names: string[],
  { output, force, groups = process.stdout.isTTY }: { output?: string; force?: boolean; groups?: boolean },
): Promise<void> {
  const files = await readdir(EXAMPLES_FOLDER)
  const all = files.flatMap((file) => (file.endsWith('.toml') ? file.slice(0, -'.toml'.length) : [])).sort()
  const unknown = names.find((name) => !all.includes(name))
  if (unknown !== undefined)
    throw new InputError(`There is no example "${unknown}". They are ${all.join(', ')}.`)
  if (output !== undefined) {
    const isFile = names.length === 1 && output.endsWith('.toml') && !(await isFolder(output))
    const copies = (names.length > 0 ? names : all).map((name) => [
      fileOf(name),
      isFile ? output : join(output, `${name}.toml`),
    ])
    if (!isFile) await makeFolder(output)
    for (const [, to] of copies) await checkOutput(to, force)
    for (const [from, to] of copies) await writeAtomically(to, await readFile(from))
    return tell(`Copied ${counted(copies.length, 'example')} to ${output}.`)
  }
  if (names.length > 1)
    throw new InputError('Only one example can be printed. To copy several, add -o FOLDER.')
  if (names.length === 1) return print([await readFile(fileOf(names[0]))])
  if (groups) return print(await inGroups())
  await print(
    aligned(await Promise.all(all.map(async (name) => [name, (await readExperiment(fileOf(name))).title]))),
  )
}

export const examplesCommand = new Command('examples')
  .summary('list, print or copy the example experiments')
  .description(
    'List the example experiments, print one, or copy some or all into a folder. run takes their names too.',
  )
  .argument('[names...]', 'examples, as listed')
  .option('-o, --output <path>', 'copy them into this folder, or one to this .toml file')
  .option('--groups', 'list them by subject, as is done on a terminal')
  .addOption(forceOption())
  .addHelpText('after', examples('examples', 'examples figure-6 -o mine.toml', 'examples -o examples'))
  .action(showExamples)
