import { gzipSync } from 'fflate'

export const DOTS_PER_INCH = 600

/** The signature and the header chunk. */
const HEADER_BYTES = 33

/** Adds the pHYs chunk that a canvas leaves out, without which a document places the image at 96 dpi. */
export function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array {
  const chunk = new Uint8Array(21)
  const fields = new DataView(chunk.buffer)
  const perMetre = Math.round(dotsPerInch / 0.0254)
  fields.setUint32(0, 9)
  chunk.set(new TextEncoder().encode('pHYs'), 4)
  fields.setUint32(8, perMetre)
  fields.setUint32(12, perMetre)
  fields.setUint8(16, 1)
  // PNG and gzip share their CRC, and gzip puts it in its trailer in the other byte order.
  chunk.set(gzipSync(chunk.subarray(4, 17)).slice(-8, -4).reverse(), 17)

  const result = new Uint8Array(png.length + chunk.length)
  result.set(png.subarray(0, HEADER_BYTES))
  result.set(chunk, HEADER_BYTES)
  result.set(png.subarray(HEADER_BYTES), HEADER_BYTES + chunk.length)
  return result
}
