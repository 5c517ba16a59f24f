import { layOut, type Page } from '../../figure/draw/page'
import type { Figure, Sheet } from '../../figure/figure'
import { faceBytes, FONT_FAMILY } from '../../figure/font/faces'
import type { PageOptions } from '../../figure/page-options'
import { DOTS_PER_INCH, withResolution } from '../../figure/png-resolution'
import { paintClipped, paintPaths } from './paint'

let fontsLoaded: Promise<unknown> | undefined

function loadFonts(): Promise<unknown> {
  const faces = [
    new FontFace(FONT_FAMILY, faceBytes('regular')),
    new FontFace(FONT_FAMILY, faceBytes('italic'), { style: 'italic' }),
  ]
  return Promise.all(faces.map(async (face) => document.fonts.add(await face.load())))
}

/** A page on a canvas, at `scale` pixels to the point. */
export async function paintPage(
  { width, height, plots, furniture, texts }: Page,
  scale: number,
): Promise<OffscreenCanvas> {
  await (fontsLoaded ??= loadFonts())
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale))
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D
  context.fillStyle = '#ffffff'
  context.fillRect(0, 0, canvas.width, canvas.height)
  context.scale(scale, scale)

  for (const { box, paths } of plots) paintClipped(context, box, paths)
  paintPaths(context, furniture)

  context.fillStyle = '#000000'
  for (const { x, y, turned, glyphs } of texts) {
    // Text is set at the size of the pixels, since small fonts are rounded to whole ones before scaling.
    context.setTransform(1, 0, 0, 1, x * scale, y * scale)
    if (turned) context.rotate(-Math.PI / 2)
    for (const { text, italic, size, along, drop } of glyphs) {
      context.font = `${italic ? 'italic ' : ''}${size * scale}px '${FONT_FAMILY}', serif`
      context.fillText(text, along * scale, drop * scale)
    }
  }
  return canvas
}

export async function figureToPng(figure: Figure | Sheet, options?: PageOptions): Promise<Uint8Array> {
  const canvas = await paintPage(layOut(figure, options), DOTS_PER_INCH / 72)
  const blob = await canvas.convertToBlob({ type: 'image/png' })
  return withResolution(new Uint8Array(await blob.arrayBuffer()), DOTS_PER_INCH)
}
