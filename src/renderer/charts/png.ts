import { layOut } from '../../figure/draw/page'
import type { Figure } from '../../figure/figure'
import { faceBytes, FONT_FAMILY } from '../../figure/font/faces'
import type { PageOptions } from '../../figure/page-options'
import { paintPaths } from './paint'
import { withResolution } from './png-resolution'

const DOTS_PER_INCH = 600

let fontsLoaded: Promise<unknown> | undefined

function loadFonts(): Promise<unknown> {
  const faces = [
    new FontFace(FONT_FAMILY, faceBytes('regular')),
    new FontFace(FONT_FAMILY, faceBytes('italic'), { style: 'italic' }),
  ]
  return Promise.all(faces.map(async (face) => document.fonts.add(await face.load())))
}

export async function figureToPng(figure: Figure, options?: PageOptions): Promise<Uint8Array> {
  await (fontsLoaded ??= loadFonts())
  const { width, height, data, plot, furniture, texts } = layOut(figure, options)
  const scale = DOTS_PER_INCH / 72
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale))
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D
  context.fillStyle = '#ffffff'
  context.fillRect(0, 0, canvas.width, canvas.height)
  context.scale(scale, scale)

  context.save()
  context.rect(plot.x, plot.y, plot.width, plot.height)
  context.clip()
  paintPaths(context, data)
  context.restore()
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
  const blob = await canvas.convertToBlob({ type: 'image/png' })
  return withResolution(new Uint8Array(await blob.arrayBuffer()), DOTS_PER_INCH)
}
