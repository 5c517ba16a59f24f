import { VERSION } from '../engine/version'
import { inFont, unsetWarning, type Text } from './draw/lettering'
import { layOut } from './draw/page'
import { capOf, pathData, type Path } from './draw/pen'
import type { Figure, Sheet } from './figure'
import { faceBytes } from './font/faces'
import type { PageOptions } from './page-options'

function drawPath(pdf: PDFKit.PDFDocument, path: Path): void {
  const { colour, opacity, stroke } = path
  pdf.save()
  if (opacity < 1) pdf.opacity(opacity)
  if (stroke) {
    pdf.strokeColor(colour).lineWidth(stroke.width).lineCap(capOf(stroke)).lineJoin('round')
    // PDFKit takes a list of lengths, though its published types know only one.
    if (stroke.dash.length > 0) pdf.dash(stroke.dash as unknown as number, {})
    pdf.path(pathData(path)).stroke()
  } else pdf.fillColor(colour).path(pathData(path)).fill()
  pdf.restore()
}

function drawText(pdf: PDFKit.PDFDocument, { x, y, turned, glyphs }: Text): void {
  pdf.save().translate(x, y)
  if (turned) pdf.rotate(-90)
  for (const { text, italic, size, along, drop } of glyphs) {
    const shown = [...text].map((character) => (inFont(character) ? character : '?')).join('')
    pdf.font(italic ? 'italic' : 'regular', size)
    pdf.text(shown, along, drop, { lineBreak: false, baseline: 'alphabetic' })
  }
  pdf.restore()
}

export async function figureToPdf(
  figure: Figure | Sheet,
  options?: PageOptions,
  warn?: (message: string) => void,
): Promise<Uint8Array> {
  // PDFKit is large, and most sittings never need it.
  const { default: PDFDocument } = await import('pdfkit')
  const { title, width, height, plots, furniture, texts } = layOut(figure, options)
  const warning = unsetWarning(texts, 'PDF')
  if (warning) warn?.(warning)
  // With no default font, PDFKit looks for none of its own files.
  const info = { Title: title, Creator: `Glauber Lab ${VERSION}` }
  const pdf = new PDFDocument({ size: [width, height], margin: 0, font: '', info })
  const chunks: Uint8Array<ArrayBuffer>[] = []
  pdf.on('data', (chunk) => chunks.push(chunk))
  const ended = new Promise((resolve, reject) => pdf.on('end', resolve).on('error', reject))

  pdf.registerFont('regular', faceBytes('regular')).registerFont('italic', faceBytes('italic'))
  pdf.save().rect(0, 0, width, height).fill('#ffffff').restore()
  for (const { box, paths } of plots) {
    pdf.save().rect(box.x, box.y, box.width, box.height).clip()
    for (const path of paths) drawPath(pdf, path)
    pdf.restore()
  }
  for (const path of furniture) drawPath(pdf, path)
  for (const text of texts) drawText(pdf, text)
  pdf.end()

  await ended
  return new Uint8Array(await new Blob(chunks).arrayBuffer())
}
