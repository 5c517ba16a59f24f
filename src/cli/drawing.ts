import { IN_KEYS } from '../engine/experiment/words'
import { wordWarning } from '../engine/measure/warning'
import type { Entry } from '../engine/result'
import { unsetWarning } from '../figure/draw/lettering'
import { layOut } from '../figure/draw/page'
import type { Figure, Sheet } from '../figure/figure'
import type { ImageFormat, PageOptions } from '../figure/page-options'
import { figureToPdf } from '../figure/pdf'
import { pageToSvg } from '../figure/svg'
import { warnOnce } from './remarks'
import { tell, warn } from './terminal'

export { figureOf } from '../figure/build'
export { layOut }
export { buildSheet } from '../figure/sheet'
export { VIEWS } from '../figure/views/registry'

export async function draw(
  figure: Figure | Sheet,
  format: ImageFormat,
  page: PageOptions,
): Promise<Uint8Array> {
  if (format === 'pdf') return figureToPdf(figure, page, warn)
  const laid = layOut(figure, page)
  if (format === 'svg') return Buffer.from(pageToSvg(laid))
  const warning = unsetWarning(laid.texts, 'PNG')
  if (warning) warn(warning)
  return (await import('./png')).svgToPng(pageToSvg(laid, true))
}

/** Says on stderr what the window says under a chart. */
export function tellOf({ notes, tips, warnings }: Figure, { result }: Entry): void {
  for (const text of [...notes, ...tips.map((one) => wordWarning(one, IN_KEYS))]) tell(text)
  warnOnce(result ?? { points: [] }, warnings)
}
