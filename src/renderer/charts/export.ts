import { IN_LABELS } from '../../engine/experiment/words'
import { messageOf } from '../../engine/input-error'
import { wordCaution } from '../../engine/measure/warning'
import type { Figure, Sheet } from '../../figure/figure'
import type { ImageFormat, PageOptions } from '../../figure/page-options'
import { request } from '../state/bridge'
import { notify } from '../state/notices'
import { shown } from '../state/preview'
import { selected } from '../state/session'

export const FORMAT_LABELS: Record<ImageFormat, string> = { pdf: 'PDF', svg: 'SVG', png: 'PNG' }

const warn = (text: string) => notify({ kind: 'error', text })

/** Each is loaded when first used, with the fonts that they share. */
const WRITERS: Record<ImageFormat, (figure: Figure | Sheet, options: PageOptions) => Promise<Uint8Array>> = {
  svg: async (...given) => new TextEncoder().encode((await import('../../figure/svg')).figureToSvg(...given)),
  pdf: async (...given) => (await import('../../figure/pdf')).figureToPdf(...given, warn),
  png: async (...given) => (await import('./png')).figureToPng(...given),
}

/** Without an extension. */
function fileName(figure: Figure | Sheet): string {
  const { heading } = figure
  const name = 'panels' in figure ? 'panels' : figure.name
  return heading.includes(name) ? heading.slice(0, 100) : `${heading.slice(0, 60)} ${name}`
}

export async function exportImage(
  figure: Figure | Sheet,
  format: ImageFormat,
  options: PageOptions,
): Promise<void> {
  let data: Uint8Array
  try {
    data = await WRITERS[format](figure, options)
  } catch (error) {
    return warn(`The figure could not be exported: ${messageOf(error)}`)
  }
  // A sheet's panels are of several experiments' results.
  const of =
    'panels' in figure || !selected.value ? undefined : { entry: selected.value.id, shown: shown.value }
  const figures = 'panels' in figure ? figure.panels.map((panel) => panel.figure) : [figure]
  const caveats = figures.flatMap(({ warnings, status }) => [
    ...(status ? [`The figure says that its result is ${status}.`] : []),
    ...warnings.map((caution) => wordCaution(caution, IN_LABELS)),
  ])
  await request('exportFigure', { of, name: fileName(figure), format, data, caveats: [...new Set(caveats)] })
}
