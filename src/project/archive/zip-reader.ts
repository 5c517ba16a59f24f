import type { FileHandle } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { createInflateRaw } from 'node:zlib'
import { FILE_LIMITS, limitBytes, limitEntries } from '../limits'
import { pacer } from '../pace'
import { codeOf } from '../system-error'
import { crc32 } from './crc32'
import {
  BLOCK_BYTES,
  CENTRAL,
  Damage,
  DEFLATED,
  END,
  END64,
  EXTRA64,
  LOCAL,
  LOCATOR64,
  OVERFLOW,
  STORED,
} from './zip-format'

export interface ZipEntry {
  name: string
  method: number
  crc: number
  size: number
  packedSize: number
  offset: number
}

const BROKEN_DIRECTORY = 'its directory is corrupt'
/** No deflate stream does better. */
const BEST_RATIO = 1032

/** Puts into an entry the values that were too large for their 32-bit fields. */
function widen(entry: ZipEntry, extras: Buffer): void {
  const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => entry[key] === OVERFLOW)
  for (let at = 0; at + 4 + 8 * wide.length <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) !== EXTRA64) continue
    wide.forEach((key, i) => (entry[key] = Number(extras.readBigUInt64LE(at + 4 + 8 * i))))
  }
}

/** Reads stored entries, and also deflated ones, which is what unzipping and zipping again leaves. */
export class ZipReader {
  private block = Buffer.alloc(0)
  private blockStart = 0

  constructor(
    private readonly file: FileHandle,
    private readonly size: number,
  ) {}

  /** Every entry in the order of the file, after checking the limits on their number and size. */
  async entries(): Promise<ZipEntry[]> {
    const { count, bytes, start } = await this.locateDirectory()
    if (start + bytes > this.size || count * CENTRAL.bytes > bytes) throw new Damage(BROKEN_DIRECTORY)
    limitEntries(count)
    limitBytes('Its directory', bytes, FILE_LIMITS.indexBytes)
    const directory = await this.read(start, bytes)
    const pace = pacer()
    const entries: ZipEntry[] = []
    let at = 0
    while (entries.length < count) {
      if (at + CENTRAL.bytes > bytes || directory.readUInt32LE(at) !== CENTRAL.signature) break
      const extras = at + CENTRAL.bytes + directory.readUInt16LE(at + 28)
      const comment = extras + directory.readUInt16LE(at + 30)
      const entry = {
        name: directory.toString('latin1', at + CENTRAL.bytes, extras),
        method: directory.readUInt16LE(at + 10),
        crc: directory.readUInt32LE(at + 16),
        packedSize: directory.readUInt32LE(at + 20),
        size: directory.readUInt32LE(at + 24),
        offset: directory.readUInt32LE(at + 42),
      }
      if (comment > extras) widen(entry, directory.subarray(extras, comment))
      const most = entry.packedSize * (entry.method === STORED ? 1 : BEST_RATIO)
      if (entry.offset + entry.packedSize > start || entry.size > most) break
      entries.push(entry)
      at = comment + directory.readUInt16LE(at + 32)
      await pace()
    }
    if (entries.length < count || at !== bytes) throw new Damage(BROKEN_DIRECTORY)
    const total = (key: 'size' | 'packedSize') => entries.reduce((sum, entry) => sum + entry[key], 0)
    if (total('packedSize') > start) throw new Damage('its entries overlap')
    limitBytes('Its unpacked size', total('size'), FILE_LIMITS.projectBytes)
    return entries.sort((a, b) => a.offset - b.offset)
  }

  /** An entry's contents, a block at a time. The last step throws if the size or the CRC is wrong. */
  async *contents(entry: ZipEntry): AsyncGenerator<Buffer> {
    const corrupt = () => new Damage(`${JSON.stringify(entry.name.slice(0, 100))} fails its checksum`)
    const header = await this.read(entry.offset, LOCAL.bytes + entry.name.length)
    const sound =
      header.readUInt32LE(0) === LOCAL.signature && header.toString('latin1', LOCAL.bytes) === entry.name
    if (!sound || (entry.method !== STORED && entry.method !== DEFLATED)) throw new Damage(BROKEN_DIRECTORY)
    const start = entry.offset + LOCAL.bytes + header.readUInt16LE(26) + header.readUInt16LE(28)
    const packed = this.blocks(start, start + entry.packedSize)
    const chunks: AsyncIterable<Buffer> =
      entry.method === STORED ? packed : pipeline(packed, createInflateRaw(), () => {})
    let size = 0
    let crc = 0
    try {
      for await (const chunk of chunks) {
        if ((size += chunk.length) > entry.size) throw corrupt()
        crc = crc32(chunk, crc)
        yield chunk
      }
    } catch (error) {
      throw codeOf(error)?.startsWith('Z_') ? corrupt() : error
    }
    if (size !== entry.size || crc !== entry.crc) throw corrupt()
  }

  private async *blocks(from: number, to: number): AsyncGenerator<Buffer> {
    for (let at = from; at < to; at += BLOCK_BYTES) yield this.read(at, Math.min(BLOCK_BYTES, to - at))
  }

  private async locateDirectory(): Promise<{ count: number; bytes: number; start: number }> {
    const tailBytes = Math.min(this.size, LOCATOR64.bytes + END.bytes + 0xffff)
    const tail = await this.read(this.size - tailBytes, tailBytes)
    let end = tailBytes - END.bytes
    while (end >= 0 && tail.readUInt32LE(end) !== END.signature) end--
    if (end < 0) throw new Damage('it is cut short')
    const locator = end - LOCATOR64.bytes
    if (locator < 0 || tail.readUInt32LE(locator) !== LOCATOR64.signature) {
      const count = tail.readUInt16LE(end + 10)
      return { count, bytes: tail.readUInt32LE(end + 12), start: tail.readUInt32LE(end + 16) }
    }
    const record = await this.read(Number(tail.readBigUInt64LE(locator + 8)), END64.bytes)
    if (record.readUInt32LE(0) !== END64.signature) throw new Damage(BROKEN_DIRECTORY)
    const [count, bytes, start] = [32, 40, 48].map((at) => Number(record.readBigUInt64LE(at)))
    return { count, bytes, start }
  }

  /** Reads ahead, so that many small entries cost one system call. */
  private async read(position: number, bytes: number): Promise<Buffer> {
    if (position + bytes > this.size) throw new Damage('it is cut short')
    if (position < this.blockStart || position + bytes > this.blockStart + this.block.length) {
      const block = Buffer.allocUnsafe(Math.min(Math.max(bytes, BLOCK_BYTES), this.size - position))
      for (let done = 0; done < block.length;) {
        const { bytesRead } = await this.file.read(block, done, block.length - done, position + done)
        if (bytesRead === 0) throw new Damage('it is cut short')
        done += bytesRead
      }
      this.block = block
      this.blockStart = position
    }
    return this.block.subarray(position - this.blockStart, position - this.blockStart + bytes)
  }
}
