import { layOut, type Page } from '../../figure/draw/page'
import type { Figure, Sheet } from '../../figure/figure'
import type { PageOptions } from '../../figure/page-options'
import { DOTS_PER_INCH, withResolution } from '../../figure/png-resolution'
import { pageToSvg } from '../../figure/svg'

/** A page as the source of an image. */
export function imageUrl(page: Page): string {
  return `data:image/svg+xml,${encodeURIComponent(pageToSvg(page))}`
}

export async function figureToPng(figure: Figure | Sheet, options?: PageOptions): Promise<Uint8Array> {
  const page = layOut(figure, options)
  const image = Object.assign(new Image(), { src: imageUrl(page) })
  await image.decode()
  const [width, height] = [page.width, page.height].map((points) => Math.round((points * DOTS_PER_INCH) / 72))
  const canvas = new OffscreenCanvas(width, height)
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D
  // The page need not fill its last row of pixels.
  context.fillStyle = '#ffffff'
  context.fillRect(0, 0, width, height)
  context.drawImage(image, 0, 0, width, height)
  const blob = await canvas.convertToBlob({ type: 'image/png' })
  return withResolution(new Uint8Array(await blob.arrayBuffer()), DOTS_PER_INCH)
}
