import type { PageOptions } from '../../figure/page-options'
import type { Figure } from '../../figure/figure'

export type FigureFormat = 'svg' | 'pdf' | 'png'

export interface FigureFile {
  /** Without an extension. */
  name: string
  format: FigureFormat
  data: Uint8Array
}

/** Each is loaded when first used, with the fonts that they share. */
const WRITERS: Record<FigureFormat, (figure: Figure, options: PageOptions) => Promise<Uint8Array>> = {
  svg: async (...given) => new TextEncoder().encode((await import('../../figure/svg')).figureToSvg(...given)),
  pdf: async (...given) => (await import('../../figure/pdf')).figureToPdf(...given),
  png: async (...given) => (await import('./png')).figureToPng(...given),
}

export async function figureFile(
  figure: Figure,
  format: FigureFormat,
  options: PageOptions,
): Promise<FigureFile> {
  const { heading } = figure
  const name = heading.includes(figure.name)
    ? heading.slice(0, 100)
    : `${heading.slice(0, 60)} ${figure.name}`
  return { name, format, data: await WRITERS[format](figure, options) }
}
