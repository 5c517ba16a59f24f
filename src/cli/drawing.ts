import type { Chart } from '../engine/experiment/charts'
import type { Entry, Project } from '../engine/result'
import { buildFigure, overlaidResults } from '../figure/build'
import type { Figure } from '../figure/figure'
import type { PageOptions } from '../figure/page-options'
import { figureToPdf } from '../figure/pdf'
import { figureToSvg } from '../figure/svg'

export { VIEWS } from '../figure/views/registry'

export type ImageFormat = 'svg' | 'pdf'

/** An experiment that has not been run still has the views of equilibrium. */
export function figureOf(chart: Chart, entry: Entry, project: Project): Figure {
  const source = entry.result ?? { experiment: entry.experiment, points: [] }
  const titled = { ...source, experiment: { ...source.experiment, title: entry.experiment.title } }
  return buildFigure(chart, titled, overlaidResults(chart, project.experiments))
}

export async function draw(figure: Figure, format: ImageFormat, page: PageOptions): Promise<Uint8Array> {
  return format === 'svg' ? Buffer.from(figureToSvg(figure, page)) : figureToPdf(figure, page)
}
