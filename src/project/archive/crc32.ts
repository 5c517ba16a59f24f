import CRC32 from 'crc-32'
import zlib from 'node:zlib'

/** For runtimes older than Node 20.15, whose zlib does not expose its own, faster CRC. */
export const portableCrc32 = (bytes: Uint8Array, previous = 0): number => CRC32.buf(bytes, previous) >>> 0

/** `bytes` must not be empty: zlib then forgets `previous`. */
export const crc32: typeof portableCrc32 = zlib.crc32 ?? portableCrc32
