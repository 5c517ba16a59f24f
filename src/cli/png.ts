// The command has no canvas, so it renders the SVG with resvg.
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import renderer from '@resvg/resvg-wasm/index_bg.wasm?url&inline'
import { inflateSync } from 'node:zlib'
import { faceBytes } from '../figure/font/faces'
import { DOTS_PER_INCH, withResolution } from '../figure/png-resolution'
import { limitLaterMemories } from '../runner/address-space'

/** resvg reads no WOFF, which is a TrueType file with a header of its own and each table deflated. */
function trueType(face: Uint8Array): Buffer {
  const woff = Buffer.from(face)
  const count = woff.readUInt16BE(12)
  const font = Buffer.alloc(woff.readUInt32BE(16))
  woff.copy(font, 0, 4, 8)
  font.writeUInt16BE(count, 4)
  for (let table = 0, end = 12 + 16 * count; table < count; table++) {
    const [tag, start, stored, length, checksum] = [0, 4, 8, 12, 16].map((at) =>
      woff.readUInt32BE(44 + 20 * table + at),
    )
    const data = woff.subarray(start, start + stored)
    font.set(stored < length ? inflateSync(data) : data, end)
    for (const [i, field] of [tag, checksum, end, length].entries())
      font.writeUInt32BE(field, 12 + 16 * table + 4 * i)
    end += 4 * Math.ceil(length / 4)
  }
  return font
}

let ready: Promise<void> | undefined

export async function svgToPng(svg: string): Promise<Uint8Array> {
  if (!ready) limitLaterMemories()
  await (ready ??= initWasm(Buffer.from(renderer.slice(renderer.indexOf(',') + 1), 'base64')))
  const fontBuffers = [faceBytes('regular'), faceBytes('italic')].map(trueType)
  // The SVG's size is in points, which resvg takes at 96 to the inch.
  const drawing = new Resvg(svg, {
    font: { fontBuffers },
    fitTo: { mode: 'zoom', value: DOTS_PER_INCH / 96 },
  })
  const image = drawing.render()
  const png = withResolution(image.asPng(), DOTS_PER_INCH)
  image.free()
  drawing.free()
  return png
}
