import type { Chart } from '../engine/experiment/charts'
import type { Entry, Project } from '../engine/result'
import { buildFigures, subjectOf } from '../figure/build'
import { unsetWarning } from '../figure/draw/lettering'
import { layOut } from '../figure/draw/page'
import type { Figure, Sheet } from '../figure/figure'
import type { PageOptions } from '../figure/page-options'
import { figureToPdf } from '../figure/pdf'
import { figureToSvg } from '../figure/svg'
import { warnOnce } from './remarks'
import { tell, warn } from './terminal'

export { buildSheet } from '../figure/sheet'
export { VIEWS } from '../figure/views/registry'

export type ImageFormat = 'svg' | 'pdf' | 'png'

export function figureOf(chart: Chart, entry: Entry, project: Project): Figure {
  return buildFigures([subjectOf(chart, entry, project.experiments)])[0]
}

export async function draw(
  figure: Figure | Sheet,
  format: ImageFormat,
  page: PageOptions,
): Promise<Uint8Array> {
  if (format === 'pdf') return figureToPdf(figure, page, warn)
  const svg = figureToSvg(figure, page)
  if (format === 'svg') return Buffer.from(svg)
  const warning = unsetWarning(layOut(figure, page).texts, 'PNG')
  if (warning) warn(warning)
  return (await import('./png')).svgToPng(svg)
}

/** Says on stderr what the window says under a chart. */
export function tellOf({ notes, warnings }: Figure, { result }: Entry): void {
  notes.forEach(tell)
  warnOnce(result ?? { points: [] }, warnings)
}
