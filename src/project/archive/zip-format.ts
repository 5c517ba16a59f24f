// The records of PKWARE's APPNOTE that a project needs. They are read and written here because a large
// sweep has 1e5 small arrays and needs ZIP64: the libraries either spend a stream on each entry, or
// hold the whole archive in memory.

export const LOCAL = { signature: 0x04034b50, bytes: 30 }
export const CENTRAL = { signature: 0x02014b50, bytes: 46 }
export const END = { signature: 0x06054b50, bytes: 22 }
export const END64 = { signature: 0x06064b50, bytes: 56 }
export const LOCATOR64 = { signature: 0x07064b50, bytes: 20 }

export const EXTRA64 = 1
/** In a 32-bit field, says that the value is in a ZIP64 record. */
export const OVERFLOW = 0xffffffff

export const STORED = 0
export const DEFLATED = 8

/** How an entry's contents are packed, with what they unpack to. */
export interface Packing {
  method: number
  flags: number
  /** The time and the date, as MS-DOS wrote them. */
  modified: number
  crc: number
  size: number
}

export interface ZipEntry extends Packing {
  /** One character for each byte. */
  name: string
  packedSize: number
  offset: number
}

/** How much is read, written or summed between turns of the event loop. */
export const BLOCK_BYTES = 2 ** 20

/** The file is not what it should be. The message completes "FILE is damaged: …". */
export class Damage extends Error {}
