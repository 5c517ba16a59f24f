import { InvalidArgumentError, Option } from 'commander'
import { extname, resolve } from 'node:path'
import type { Chart } from '../engine/experiment/charts'
import { InputError } from '../engine/input-error'
import type { Entry, Project } from '../engine/result'
import type { ImageFormat } from '../figure/page-options'
import { writeAtomically } from '../project/atomic'
import { checkOutput, refuseInputs } from './output'
import { tell } from './terminal'

const formatOf = (path: string) => extname(path).slice(1).toLowerCase() as ImageFormat

export function plotOption(): Option {
  return new Option('--plot <file>', 'also draw the first chart, as FILE.png, .svg or .pdf').argParser(
    (path) => {
      if (['png', 'svg', 'pdf'].includes(formatOf(path))) return path
      throw new InvalidArgumentError('It must be a file name that ends in .png, .svg or .pdf.')
    },
  )
}

/** Refuses, before any work is done, a picture that could not be saved. */
export async function checkPlot(
  path: string,
  experimentPath: string,
  projectPath: string | undefined,
  replace: boolean | undefined,
): Promise<void> {
  if (projectPath !== undefined && resolve(projectPath) === resolve(path))
    throw new InputError(`${path} cannot be both the project and the picture. Choose another name.`)
  await refuseInputs(path, [experimentPath])
  // --force would replace the project too.
  const option = projectPath === undefined ? '--force' : '--resume'
  await checkOutput(path, replace, `Choose another name with --plot, or add ${option} to draw it afresh.`)
}

export async function savePlot(path: string, chart: Chart, entry: Entry, project: Project): Promise<void> {
  const { draw, figureOf, tellOf } = await import('./drawing')
  const figure = figureOf(chart, entry, project.experiments)
  await writeAtomically(path, await draw(figure, formatOf(path), {}))
  tell(`Drew ${path}.`)
  tellOf(figure, entry)
}
