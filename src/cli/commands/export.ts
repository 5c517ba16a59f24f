import { Command, InvalidArgumentError, Option } from 'commander'
import { stat } from 'node:fs/promises'
import { join, parse } from 'node:path'
import { isStale } from '../../engine/experiment/fingerprint'
import { InputError } from '../../engine/input-error'
import type { Entry, Project, Result } from '../../engine/result'
import { WIDTHS, type PageOptions } from '../../figure/page-options'
import { writeAtomically } from '../../project/atomic'
import { csvOf, tableRows } from '../../project/csv'
import { methodsParagraph } from '../../project/methods-paragraph'
import { TABLES, type TableName } from '../../project/tables'
import { experimentToToml } from '../../project/toml'
import { chartOptions, chosenCharts, type ChartOptions } from '../chart-settings'
import type { ImageFormat } from '../drawing'
import { chooseEntry, titleOf } from '../entries'
import { examples, experimentOption, forceOption } from '../options'
import { checkOutput, makeFolder, refuseInputs } from '../output'
import { openLatest } from '../recovery'
import { aligned, print, tell, warn } from '../terminal'

const FORMATS = ['csv', 'svg', 'pdf', 'toml', 'methods'] as const

interface Options extends ChartOptions, PageOptions, Partial<Record<(typeof FORMATS)[number], boolean>> {
  experiment?: string
  table?: TableName
  output?: string
  force?: boolean
}

function resultOf(entry: Entry): Result {
  if (entry.result) return entry.result
  throw new InputError(`${titleOf(entry)} has not been run. Run it with glauber resume and --experiment.`)
}

function warnOfState(entry: Entry): void {
  const { state, shard } = entry.result ?? {}
  const name = titleOf(entry)
  if (isStale(entry))
    warn(`${name} was edited after it was run. This is the run, with the parameters that it had.`)
  if (shard)
    warn(`${name} is only shard ${shard.index} of ${shard.count}. Merge the shards for the whole result.`)
  if (state === 'partial') warn(`${name} is unfinished. This is as far as it has got.`)
  if (state === 'failed') warn(`Some series of ${name} failed. glauber info says why.`)
}

function tableOf(entry: Entry, options: Options): Iterable<string> {
  const { table = 'series' } = options
  const [chart] = chosenCharts(entry.experiment, options, ({ fit }) => table === 'fits' && fit !== undefined)
  const rows = () => tableRows(resultOf(entry), table, chart)
  const [, first] = rows()
  if (!first) throw new InputError(`The table "${table}" is empty. It needs ${TABLES[table].needs}.`)
  return csvOf(rows())
}

async function deliver(
  data: Iterable<string | Uint8Array>,
  path: string,
  { output, force }: Options,
): Promise<void> {
  if (output === undefined) return print(data)
  await refuseInputs(output, [path])
  await checkOutput(output, force)
  await writeAtomically(output, data)
}

async function exportFigures(
  path: string,
  project: Project,
  entry: Entry,
  format: ImageFormat,
  options: Options,
) {
  const { output, force } = options
  const { draw, figureOf, VIEWS } = await import('../drawing')
  const plain = options.view && VIEWS[options.view].start
  const figures = chosenCharts(entry.experiment, options, () => true, plain).map((chart) =>
    figureOf(chart, entry, project),
  )
  const toFolder =
    output !== undefined &&
    (/[\\/]$/.test(output) || (await stat(output).catch(() => undefined))?.isDirectory())
  const wanted = toFolder ? figures : figures.slice(0, 1)
  if (wanted.every(({ missing }) => missing))
    throw new InputError(`There is nothing to draw. ${wanted[0].missing}`)
  for (const note of new Set(wanted.flatMap(({ notes, missing }) => missing ?? notes))) tell(note)
  if (!toFolder) {
    if (format === 'pdf' && output === undefined && process.stdout.isTTY) {
      throw new InputError('A PDF is no use on a terminal. Add -o FILE.pdf.')
    }
    if (figures.length > 1)
      tell(`This is the first of ${figures.length} charts. Use --chart, or -o FOLDER/ for all.`)
    return deliver([await draw(figures[0], format, options)], path, options)
  }
  const several = project.experiments.length > 1 ? `-${project.experiments.indexOf(entry) + 1}` : ''
  const fileOf = (index: number) =>
    join(output, `${parse(path).name}${several}-chart-${options.chart ?? index + 1}.${format}`)
  const files = figures.flatMap((figure, index) => (figure.missing ? [] : [{ figure, file: fileOf(index) }]))
  await makeFolder(output)
  for (const { file } of files) await checkOutput(file, force)
  for (const { figure, file } of files) {
    await writeAtomically(file, await draw(figure, format, options))
    tell(`Wrote ${file}.`)
  }
}

async function exportProject(path: string, options: Options): Promise<void> {
  const formats = FORMATS.filter((name) => options[name] || (name === 'csv' && options.table))
  if (formats.length !== 1)
    throw new InputError(`Give exactly one of ${FORMATS.map((name) => `--${name}`).join(', ')}.`)
  const [format] = formats
  const { project } = await openLatest(path)
  const entry = chooseEntry(project, options.experiment)
  warnOfState(entry)
  if (format === 'svg' || format === 'pdf') return exportFigures(path, project, entry, format, options)
  const { title, notes, charts } = entry.experiment
  const texts = {
    csv: () => tableOf(entry, options),
    toml: () => [experimentToToml({ ...(entry.result ?? entry).experiment, title, notes, charts })],
    methods: () => [methodsParagraph(resultOf(entry))],
  }
  await deliver(texts[format](), path, options)
}

export const exportCommand = new Command('export')
  .summary('write a table, a figure, the experiment or a methods paragraph')
  .description(
    'Write part of a project to stdout, or to a file. A run that is under way can be exported too.',
  )
  .argument('<project>', 'FILE.glauber')
  .addOption(experimentOption('the only one with results'))
  .option('-o, --output <path>', 'a file in place of stdout; for figures, a FOLDER/ gets every chart')
  .addOption(forceOption())
  .optionsGroup('What to write:')
  .option('--csv', 'a table, by default of every method at every time')
  .addOption(new Option('--table <name>', 'another of the tables below, as CSV').argParser(parseTable))
  .option('--svg', 'a chart, as SVG')
  .option('--pdf', 'a chart, as PDF')
  .option('--toml', 'the experiment, with its seed')
  .option('--methods', 'a methods paragraph, with BibTeX')
  .optionsGroup('Figures and tables:')
  .addOption(
    new Option('--width <name>', 'a journal’s column: 86, 129 or 178 mm').choices(Object.keys(WIDTHS)),
  )
  .option('--heading', 'name the experiment above the figure')
  .addHelpText(
    'after',
    `\nTables:\n${aligned(
      Object.entries(TABLES).map(([name, { help }]) => [name, help]),
      '  ',
    )}${examples(
      'export quench.glauber --csv > quench.csv',
      'export quench.glauber --table fits --quantity amplitude --from 50',
      'export quench.glauber --svg --view phase > phase.svg',
      'export quench.glauber --pdf -o figures/',
    )}`,
  )
  .action(exportProject)

for (const option of chartOptions()) exportCommand.addOption(option)

function parseTable(name: string): string {
  if (Object.hasOwn(TABLES, name)) return name
  throw new InvalidArgumentError(`The tables are ${Object.keys(TABLES).join(', ')}.`)
}
