import { Command, Option } from 'commander'
import { dirname, join, parse } from 'node:path'
import { isStale } from '../../engine/experiment/fingerprint'
import { IN_KEYS } from '../../engine/experiment/words'
import { InputError } from '../../engine/input-error'
import { WIDTH_NAMES } from '../../engine/layout'
import { wordWarning } from '../../engine/measure/warning'
import type { Entry, Project, Result } from '../../engine/result'
import type { Figure, Sheet } from '../../figure/figure'
import type { ImageFormat, PageOptions } from '../../figure/page-options'
import { writeAtomically } from '../../project/atomic'
import { methodsParagraph } from '../../project/methods-paragraph'
import { TABLES } from '../../project/tables'
import { experimentToToml } from '../../project/toml'
import { chartOptions, chosenCharts } from '../chart-settings'
import { chooseEntry, openLatest, titleOf } from '../entries'
import { examples, experimentOption, forceOption } from '../options'
import { checkOutput, isFolder, makeFolder, refuseInputs } from '../output'
import { chosenLayout, panelOptions, type PanelOptions } from '../panel-settings'
import { tableOf, tableOption, type TableOptions } from '../table'
import { aligned, print, tell, warn } from '../terminal'

const FORMATS = ['csv', 'svg', 'pdf', 'png', 'toml', 'methods', 'caption'] as const

/** What a chart can be written as. */
type ChartFormat = ImageFormat | 'caption'

interface Options
  extends TableOptions, PanelOptions, PageOptions, Partial<Record<(typeof FORMATS)[number], boolean>> {
  output?: string
  force?: boolean
}

function resultOf(entry: Entry, { experiments }: Project): Result {
  if (entry.result) return entry.result
  const number = experiments.indexOf(entry) + 1
  throw new InputError(
    `${titleOf(entry)} has not been run. Run it with glauber resume and --experiment ${number}.`,
  )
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

async function figuresOf(entry: Entry, project: Project, options: Options): Promise<Figure[]> {
  const { figureOf, VIEWS } = await import('../drawing')
  const charts = chosenCharts(entry.experiment, options, options.view && VIEWS[options.view].start)
  return charts.map((chart) => figureOf(chart, entry, project.experiments))
}

const extensionOf = (format: ChartFormat) => (format === 'caption' ? 'txt' : format)

/** A figure as it is to be laid out. */
type Subject = [Figure | Sheet, PageOptions]

async function written([figure, page]: Subject, format: ChartFormat): Promise<string | Uint8Array> {
  const { draw, layOut } = await import('../drawing')
  return format === 'caption' ? `${layOut(figure, page).caption}\n` : draw(figure, format, page)
}

async function panelsOf(project: Project, options: Options): Promise<Subject> {
  const layout = chosenLayout(project, options)
  project.experiments
    .filter(({ id }) => layout.panels.some(({ experiment }) => experiment === id))
    .forEach(warnOfState)
  const { buildSheet, tellOf } = await import('../drawing')
  const sheet = buildSheet(layout, project.experiments)
  for (const [i, { figure }] of sheet.panels.entries())
    tellOf(figure, project.experiments.find(({ id }) => id === layout.panels[i].experiment) as Entry)
  return [sheet, { width: layout.width, heading: options.heading ?? false }]
}

async function firstChart(project: Project, options: Options): Promise<Subject> {
  const entry = chooseEntry(project, options.experiment)
  warnOfState(entry)
  const { tellOf } = await import('../drawing')
  const [first, ...others] = await figuresOf(entry, project, options)
  if (others.length > 0 && !first.missing)
    tell(`This is the first of ${others.length + 1} charts. Use --chart, or -o FOLDER/ for all.`)
  tellOf(first, entry)
  return [first, options]
}

/** Every chart of every experiment, unless the options pick some, each with its file's name less the extension. */
async function everyChart(
  stem: string,
  project: Project,
  format: string,
  options: Options,
): Promise<[string, Subject][]> {
  const { tellOf } = await import('../drawing')
  const { experiments } = project
  const files: [string, Subject][] = []
  for (const entry of options.experiment === undefined
    ? experiments
    : [chooseEntry(project, options.experiment)]) {
    warnOfState(entry)
    const number = experiments.length > 1 ? `-${experiments.indexOf(entry) + 1}` : ''
    const figures = await figuresOf(entry, project, options)
    for (const [index, figure] of figures.entries()) {
      const file = `${stem}${number}-chart-${options.chart ?? index + 1}`
      const lost = figure.pointsLost && figures.some(({ pointsLost }) => !pointsLost)
      if (lost) warn(`${file}.${format} is left out, since the sweep no longer has its points.`)
      else if (figure.missing) warn(`${file}.${format} is left out. ${wordWarning(figure.missing, IN_KEYS)}`)
      else {
        tellOf(figure, entry)
        files.push([file, [figure, options]])
      }
    }
  }
  if (files.length === 0) throw new InputError('There is nothing to draw.')
  return files
}

async function fillFolder(
  stem: string,
  project: Project,
  formats: ChartFormat[],
  options: Options,
): Promise<void> {
  const subjects: [string, Subject][] =
    options.panels || options.columns
      ? [[`${stem}-panels`, await panelsOf(project, options)]]
      : await everyChart(stem, project, extensionOf(formats[0]), options)
  const files = subjects.flatMap(([name, subject]) =>
    formats.map((format) => ({ file: `${name}.${extensionOf(format)}`, subject, format })),
  )
  await makeFolder(dirname(stem))
  for (const { file } of files) await checkOutput(file, options.force)
  for (const { file, subject, format } of files) {
    await writeAtomically(file, await written(subject, format))
    tell(`Wrote ${file}.`)
  }
}

async function exportCharts(path: string, formats: ChartFormat[], options: Options): Promise<void> {
  const [[format, caption], { output }] = [formats, options]
  if (output === undefined && caption)
    throw new InputError(`The caption goes to stdout, so the figure needs a file. Add -o FILE.${format}.`)
  if (output === undefined && (format === 'pdf' || format === 'png') && process.stdout.isTTY)
    throw new InputError(`A ${format.toUpperCase()} is no use on a terminal. Add -o FILE.${format}.`)
  const { project } = await openLatest(path)
  if (output !== undefined && (await isFolder(output)))
    return fillFolder(join(output, parse(path).name), project, formats, options)
  const subject = await (options.panels || options.columns ? panelsOf : firstChart)(project, options)
  await deliver([await written(subject, format)], path, options)
  if (caption) await print([await written(subject, caption)])
}

async function exportProject(path: string, options: Options): Promise<void> {
  const formats = FORMATS.filter((name) => options[name] || (name === 'csv' && options.table))
  const [format] = formats
  const isText = format === 'csv' || format === 'toml' || format === 'methods'
  if (formats.length !== 1 && !(formats.length === 2 && !isText && options.caption)) {
    throw new InputError(
      `Give exactly one of ${FORMATS.map((name) => `--${name}`).join(', ')}. A figure may have --caption too.`,
    )
  }
  if (!isText) return exportCharts(path, formats as ChartFormat[], options)
  if (options.panels || options.columns)
    throw new InputError('Panels make a figure, so they need --svg, --pdf or --png.')
  const { project } = await openLatest(path)
  const entry = chooseEntry(project, options.experiment)
  warnOfState(entry)
  const { title, notes, charts } = entry.experiment
  const texts = {
    csv: () => tableOf(entry.experiment, resultOf(entry, project), options),
    toml: () => [experimentToToml({ ...(entry.result ?? entry).experiment, title, notes, charts })],
    methods: () => [methodsParagraph(resultOf(entry, project))],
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
  .addOption(tableOption('another of the tables below, as CSV'))
  .option('--svg', 'a chart, as SVG')
  .option('--pdf', 'a chart, as PDF')
  .option('--png', 'a chart, as PNG at 600 dpi')
  .option(
    '--caption',
    'a chart’s caption: its parameters, error bars, fits and warnings; also beside a figure',
  )
  .option('--toml', 'the experiment, with its seed')
  .option('--methods', 'a methods paragraph, with BibTeX')
  .optionsGroup('Figures and tables:')
  .addOption(new Option('--width <name>', 'a journal’s column: 86, 129 or 178 mm').choices(WIDTH_NAMES))
  .option('--heading', 'name the experiment above the figure, as is the default for one chart')
  .option('--no-heading', 'leave the name out')
  // Figures once had remarks below them, and scripts still switch those off.
  .addOption(new Option('--no-remarks').hideHelp())
  .addHelpText(
    'after',
    `\nTables:\n${aligned(
      Object.entries(TABLES).map(([name, { help }]) => [name, help]),
      '  ',
    )}${examples(
      'export quench.glauber --csv -o quench.csv',
      'export quench.glauber --table fits --quantity amplitude --from 50',
      'export quench.glauber --svg --view phase -o phase.svg',
      'export quench.glauber --pdf --caption -o figures/',
      'export quench.glauber --pdf --panels 1,2 -o both.pdf',
    )}`,
  )
  .action(exportProject)

for (const option of [...chartOptions(), ...panelOptions()]) exportCommand.addOption(option)
