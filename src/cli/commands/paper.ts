import { Command, Option } from 'commander'
import { join } from 'node:path'
import { estimateRun } from '../../engine/estimate'
import { chartsOf } from '../../engine/experiment/charts'
import type { Experiment } from '../../engine/experiment/schema'
import { IN_KEYS } from '../../engine/experiment/words'
import { counted, formatDuration } from '../../engine/format'
import type { GalleryItem } from '../../engine/gallery'
import { InputError } from '../../engine/input-error'
import { wordWarning } from '../../engine/measure/warning'
import { ALGORITHMS, type Algorithm } from '../../engine/model/parameters'
import { paperLayout } from '../../engine/paper/layouts'
import type { Project, Result } from '../../engine/result'
import { writeAtomically } from '../../project/atomic'
import { throwIfFailed } from '../compute'
import { grantedCpus } from '../cpus'
import { WORKER_FILE } from '../installation'
import { checkpointOption, examples, forceOption, resumeOption, workersOption } from '../options'
import { checkOutput, makeFolder } from '../output'
import { produce, type ProduceOptions } from '../produce'
import { print, tell, warn } from '../terminal'

interface Options extends ProduceOptions {
  output: string
  quick?: boolean
  algorithm?: Algorithm
  pdf?: boolean
}

const TABLE_FILE = 'numbers.md'

/** `4`, `4a`, `fig4` and `figure-4` all mean Figure 4; its panels share one project. */
function chooseFigures(gallery: GalleryItem[], names: string[]): GalleryItem[] {
  const numbers = names.map((name) => {
    const number = /^(?:fig(?:ure)?[-. ]?)?([1-9])[a-h]*$/i.exec(name)?.[1]
    if (!number) throw new InputError(`There is no figure "${name}". They are numbered from 1 to 9.`)
    return Number(number)
  })
  return gallery.filter(({ figure = 0 }) => names.length === 0 || numbers.includes(figure))
}

/** The files of an experiment's charts, in their order. */
function imageFiles(name: string, experiment: Experiment, { output, pdf }: Options): string[] {
  return chartsOf(experiment).map((_, i) => join(output, `${name}-chart-${i + 1}.${pdf ? 'pdf' : 'svg'}`))
}

function figureFile({ id }: GalleryItem, { output, pdf }: Options): string {
  return join(output, `${id}.${pdf ? 'pdf' : 'svg'}`)
}

async function drawCharts(item: GalleryItem, project: Project, options: Options): Promise<void> {
  const { buildSheet, draw, figureOf } = await import('../drawing')
  const format = options.pdf ? 'pdf' : 'svg'
  const sheet = buildSheet(paperLayout(item.figure, project.experiments), project.experiments)
  await writeAtomically(figureFile(item, options), await draw(sheet, format, { heading: false }))
  for (const [index, entry] of project.experiments.entries()) {
    const files = imageFiles(item.files[index], entry.experiment, options)
    for (const [at, chart] of chartsOf(entry.experiment).entries()) {
      const figure = figureOf(chart, entry, project.experiments)
      if (figure.missing) warn(`${files[at]} is left out. ${wordWarning(figure.missing, IN_KEYS)}`)
      else await writeAtomically(files[at], await draw(figure, format, { heading: true }))
    }
  }
}

async function paper(names: string[], options: Options): Promise<void> {
  const { output, quick, algorithm, force, resume, workers = grantedCpus() } = options
  const { GALLERY, galleryExperiments } = await import('../../engine/gallery')
  const figures = chooseFigures(GALLERY, names).map((item) => ({
    item,
    path: join(output, `${item.id}.glauber`),
    experiments: galleryExperiments(item, quick ? 'quick' : 'published', algorithm),
  }))

  await makeFolder(output)
  const files = figures.flatMap(({ item, path, experiments }) => [
    path,
    figureFile(item, options),
    ...experiments.flatMap((experiment, i) => imageFiles(item.files[i], experiment, options)),
  ])
  for (const file of [...files, join(output, TABLE_FILE)])
    await checkOutput(
      file,
      force || resume,
      'Add --resume to keep what is finished, or choose another folder.',
    )

  const all = figures.flatMap(({ experiments }) => experiments)
  const seconds = all.reduce((sum, experiment) => sum + estimateRun(experiment, workers).seconds, 0)
  tell(
    `${counted(figures.length, 'figure')} at ${quick ? 'quick' : 'published'} size: about ${formatDuration(seconds)}.`,
  )
  const results: Record<string, Result> = {}
  const { Pool } = await import('../../runner/pool')
  const pool = new Pool(WORKER_FILE, workers)
  try {
    for (const { item, path, experiments } of figures) {
      const project = await produce(path, experiments, {
        ...options,
        pool,
        builtIn: true,
        layoutOf: (entries) => paperLayout(item.figure, entries),
        carryOn: 'run this command with --resume',
      })
      project.experiments.forEach(({ result }, i) => (results[item.files[i]] = result as Result))
      await drawCharts(item, project, options)
    }
  } finally {
    await pool.close()
  }

  const { paperTable } = await import('../../engine/paper/table')
  const { paperMarkdown } = await import('../../engine/paper/markdown')
  const table = paperMarkdown(paperTable(results))
  await writeAtomically(join(output, TABLE_FILE), table)
  await print(table)
  throwIfFailed(Object.values(results))
}

export const paperCommand = new Command('paper')
  .summary('reproduce the figures and numbers of the paper')
  .description(
    'Compute the figures of arXiv:1007.1806. Each gets a project, one SVG with its lettered panels, and one for each chart. ' +
      'A table of the ' +
      `paper's numbers beside ours is printed, and saved as ${TABLE_FILE}.`,
  )
  .argument('[figures...]', 'numbers from 1 to 9 (default: all)')
  .requiredOption('-o, --output <folder>', 'where to write them')
  .option('--quick', 'with fewer spins and trajectories')
  .addOption(
    new Option(
      '--algorithm <name>',
      'of the simulations; split moves real spins, in minutes (default: modes)',
    ).choices(ALGORITHMS),
  )
  .option('--pdf', 'draw the figures and charts as PDF')
  .addOption(workersOption())
  .addOption(checkpointOption())
  .addOption(resumeOption())
  .addOption(forceOption())
  .addHelpText('after', examples('paper -o paper', 'paper 6 7 -o spins --algorithm split'))
  .action(paper)
