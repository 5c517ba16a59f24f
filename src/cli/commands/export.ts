import { Command, Option } from 'commander'
import { stat } from 'node:fs/promises'
import { dirname, join, parse } from 'node:path'
import { isStale } from '../../engine/experiment/fingerprint'
import { InputError } from '../../engine/input-error'
import { WIDTH_NAMES } from '../../engine/layout'
import type { Entry, Project, Result } from '../../engine/result'
import type { Figure } from '../../figure/figure'
import type { PageOptions } from '../../figure/page-options'
import { panelLetter } from '../../figure/panels'
import { writeAtomically } from '../../project/atomic'
import { methodsParagraph } from '../../project/methods-paragraph'
import { TABLES } from '../../project/tables'
import { experimentToToml } from '../../project/toml'
import { chartOptions, chosenCharts } from '../chart-settings'
import type { ImageFormat } from '../drawing'
import { chooseEntry, openLatest, titleOf } from '../entries'
import { examples, experimentOption, forceOption } from '../options'
import { checkOutput, makeFolder, refuseInputs } from '../output'
import { chosenLayout, panelOptions, type PanelOptions } from '../panel-settings'
import { tableOf, tableOption, type TableOptions } from '../table'
import { aligned, print, tell, warn } from '../terminal'

const FORMATS = ['csv', 'svg', 'pdf', 'png', 'toml', 'methods'] as const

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
  return charts.map((chart) => figureOf(chart, entry, project))
}

async function imageOf(
  figure: Figure,
  entry: Entry,
  format: ImageFormat,
  options: Options,
): Promise<Uint8Array> {
  const { draw, tellOf } = await import('../drawing')
  tellOf(figure, entry)
  return draw(figure, format, options)
}

async function panelsImage(project: Project, format: ImageFormat, options: Options): Promise<Uint8Array> {
  const layout = chosenLayout(project, options)
  project.experiments
    .filter(({ id }) => layout.panels.some(({ experiment }) => experiment === id))
    .forEach(warnOfState)
  const { buildSheet, draw, tellOf } = await import('../drawing')
  const sheet = buildSheet(layout, project.experiments)
  for (const [i, { figure }] of sheet.panels.entries()) {
    if (figure.missing)
      throw new InputError(`Panel (${panelLetter(i)}) has nothing to draw. ${figure.missing}`)
    tellOf(figure, project.experiments.find(({ id }) => id === layout.panels[i].experiment) as Entry)
  }
  return draw(sheet, format, { ...options, width: layout.width, heading: options.heading ?? false })
}

async function firstImage(
  entry: Entry,
  project: Project,
  format: ImageFormat,
  options: Options,
): Promise<Uint8Array> {
  const [first, ...others] = await figuresOf(entry, project, options)
  if (first.missing) throw new InputError(`There is nothing to draw. ${first.missing}`)
  if (others.length > 0)
    tell(`This is the first of ${others.length + 1} charts. Use --chart, or -o FOLDER/ for all.`)
  return imageOf(first, entry, format, options)
}

/** Every chart of every experiment, unless the options pick some. Each file's name starts with `stem`. */
async function fillFolder(
  stem: string,
  project: Project,
  format: ImageFormat,
  options: Options,
): Promise<void> {
  const { experiments } = project
  const files: [string, Figure, Entry][] = []
  for (const entry of options.experiment === undefined
    ? experiments
    : [chooseEntry(project, options.experiment)]) {
    warnOfState(entry)
    const number = experiments.length > 1 ? `-${experiments.indexOf(entry) + 1}` : ''
    const figures = await figuresOf(entry, project, options)
    for (const [index, figure] of figures.entries()) {
      const file = `${stem}${number}-chart-${options.chart ?? index + 1}.${format}`
      const lost = figure.pointsLost && figures.some(({ pointsLost }) => !pointsLost)
      if (lost) warn(`${file} is left out, since the sweep no longer has its points.`)
      else if (figure.missing) warn(`${file} is left out. ${figure.missing}`)
      else files.push([file, figure, entry])
    }
  }
  if (files.length === 0) throw new InputError('There is nothing to draw.')
  await makeFolder(dirname(stem))
  for (const [file] of files) await checkOutput(file, options.force)
  for (const [file, figure, entry] of files) {
    await writeAtomically(file, await imageOf(figure, entry, format, options))
    tell(`Wrote ${file}.`)
  }
}

async function isFolder(path: string): Promise<boolean> {
  return /[\\/]$/.test(path) || Boolean((await stat(path).catch(() => undefined))?.isDirectory())
}

async function exportProject(path: string, options: Options): Promise<void> {
  const formats = FORMATS.filter((name) => options[name] || (name === 'csv' && options.table))
  if (formats.length !== 1)
    throw new InputError(`Give exactly one of ${FORMATS.map((name) => `--${name}`).join(', ')}.`)
  const [format] = formats
  const { project } = await openLatest(path)
  const { output } = options
  const image = format === 'svg' || format === 'pdf' || format === 'png'
  if (image && format !== 'svg' && output === undefined && process.stdout.isTTY) {
    throw new InputError(`A ${format.toUpperCase()} is no use on a terminal. Add -o FILE.${format}.`)
  }
  const stem = image && output !== undefined && (await isFolder(output)) && join(output, parse(path).name)
  if (options.panels || options.columns) {
    if (!image) throw new InputError('Panels make a figure, so they need --svg, --pdf or --png.')
    const data = await panelsImage(project, format, options)
    if (stem) await makeFolder(dirname(stem))
    return deliver([data], path, stem ? { ...options, output: `${stem}-panels.${format}` } : options)
  }
  if (image && stem) return fillFolder(stem, project, format, options)
  const entry = chooseEntry(project, options.experiment)
  warnOfState(entry)
  if (image) return deliver([await firstImage(entry, project, format, options)], path, options)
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
  .option('--toml', 'the experiment, with its seed')
  .option('--methods', 'a methods paragraph, with BibTeX')
  .optionsGroup('Figures and tables:')
  .addOption(new Option('--width <name>', 'a journal’s column: 86, 129 or 178 mm').choices(WIDTH_NAMES))
  .option('--heading', 'name the experiment above the figure, as is the default for one chart')
  .option('--no-heading', 'leave the name out')
  .option('--no-remarks', 'leave out the lines below the figure on its bands, shading and fits')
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
      'export quench.glauber --pdf --panels 1,2 -o both.pdf',
    )}`,
  )
  .action(exportProject)

for (const option of [...chartOptions(), ...panelOptions()]) exportCommand.addOption(option)
