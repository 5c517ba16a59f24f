import { isUtf8 } from 'node:buffer'
import { InputError } from '../../engine/input-error'

/** Windows-1252 from 0x80 to 0x9f, which some releases of Node's TextDecoder leave as control characters. */
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** UTF-16 shows by its byte-order mark, or by the zero bytes of the ASCII that any experiment holds. */
function wideEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const zeros = [0, 0]
  const start = bytes.subarray(0, 4096)
  start.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)))
  if (Math.max(...zeros) <= start.length / 8) return undefined
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be'
}

export interface Decoded {
  text: string
  /** The lines, counted from 0, that are not UTF-8 and were taken for Windows-1252. */
  guessed: number[]
}

/** Each line is judged alone, since pasting mixes encodings. */
function decodeLines(bytes: Buffer): Decoded {
  if (isUtf8(bytes)) return { text: bytes.toString(), guessed: [] }
  const guessed: number[] = []
  const lines = bytes
    .toString('latin1')
    .split(/\r\n?|\n/)
    .map((line, index) => {
      const own = Buffer.from(line, 'latin1')
      if (isUtf8(own)) return own.toString()
      guessed.push(index)
      return line.replace(/[\x80-\x9f]/g, (byte) => WINDOWS[byte.charCodeAt(0) - 0x80])
    })
  return { text: lines.join('\n'), guessed }
}

/** Text in UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Buffer): Decoded {
  const wide = wideEncoding(bytes)
  const decoded = wide ? { text: new TextDecoder(wide).decode(bytes), guessed: [] } : decodeLines(bytes)
  if (decoded.text.includes('\0') || decoded.text.startsWith('{\\rtf')) {
    throw new InputError('It is not plain text in UTF-8, UTF-16 or Latin-1. Save it as plain text in UTF-8.')
  }
  return decoded
}
