import type { FileHandle } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { createInflateRaw, inflateRawSync } from 'node:zlib'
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
  type ZipEntry,
} from './zip-format'
import type { Member } from './zip-writer'

const BROKEN_DIRECTORY = 'its directory is corrupt'
/** For the methods that can be read. No deflate stream does better. */
const BEST_RATIOS: Partial<Record<number, number>> = { [STORED]: 1, [DEFLATED]: 1032 }
/** The flag which says that an entry's sizes follow its contents. */
const SIZES_FOLLOW = 8

/** Puts into an entry the values that were too large for their 32-bit fields. */
function widen(entry: ZipEntry, extras: Buffer): void {
  const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => entry[key] === OVERFLOW)
  for (let at = 0; at + 4 + 8 * wide.length <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) !== EXTRA64) continue
    wide.forEach((key, i) => (entry[key] = Number(extras.readBigUInt64LE(at + 4 + 8 * i))))
  }
}

async function* inflateSmall(oneBlock: AsyncIterable<Buffer>, size: number): AsyncGenerator<Buffer> {
  for await (const block of oneBlock) if (size > 0) yield inflateRawSync(block, { maxOutputLength: size })
}

/** Reads stored and deflated entries, and copies any others. */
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
    limitBytes('Its directory', bytes, FILE_LIMITS.indexBytes)
    const directory = await this.read(start, bytes)
    const pace = pacer()
    const entries: ZipEntry[] = []
    let at = 0
    while (at < bytes) {
      if (at + CENTRAL.bytes > bytes || directory.readUInt32LE(at) !== CENTRAL.signature) break
      const extras = at + CENTRAL.bytes + directory.readUInt16LE(at + 28)
      const comment = extras + directory.readUInt16LE(at + 30)
      const entry = {
        name: directory.toString('latin1', at + CENTRAL.bytes, extras),
        flags: directory.readUInt16LE(at + 8),
        method: directory.readUInt16LE(at + 10),
        modified: directory.readUInt32LE(at + 12),
        crc: directory.readUInt32LE(at + 16),
        packedSize: directory.readUInt32LE(at + 20),
        size: directory.readUInt32LE(at + 24),
        offset: directory.readUInt32LE(at + 42),
      }
      if (comment > extras) widen(entry, directory.subarray(extras, comment))
      const most = entry.packedSize * (BEST_RATIOS[entry.method] ?? Infinity)
      if (entry.offset + entry.packedSize > start || entry.size > most) break
      limitEntries(entries.push(entry))
      at = comment + directory.readUInt16LE(at + 32)
      await pace()
    }
    // Finder lets the count run over its 16 bits, where others would use ZIP64.
    if ((entries.length - count) % 2 ** 16 !== 0 || at !== bytes) throw new Damage(BROKEN_DIRECTORY)
    const total = (key: 'size' | 'packedSize') => entries.reduce((sum, entry) => sum + entry[key], 0)
    if (total('packedSize') > start) throw new Damage('its entries overlap')
    limitBytes('Its unpacked size', total('size'), FILE_LIMITS.projectBytes)
    return entries.sort((a, b) => a.offset - b.offset)
  }

  /** An entry's contents, a block at a time. The last step throws if the size or the CRC is wrong. */
  async *contents(entry: ZipEntry): AsyncGenerator<Buffer> {
    const quoted = () => JSON.stringify(entry.name.slice(0, 100))
    const corrupt = () => new Damage(`${quoted()} fails its checksum`)
    if (!BEST_RATIOS[entry.method]) throw new Damage(`${quoted()} is packed by a method other than deflate`)
    const start = await this.startOf(entry)
    let size = 0
    let crc = 0
    try {
      for await (const chunk of this.unpacked(entry, start)) {
        if ((size += chunk.length) > entry.size) throw corrupt()
        crc = crc32(chunk, crc)
        yield chunk
      }
    } catch (error) {
      throw /^(Z_|ERR_BUFFER_TOO_LARGE)/.test(codeOf(error) ?? '') ? corrupt() : error
    }
    if (size !== entry.size || crc !== entry.crc) throw corrupt()
  }

  /** An entry as it is packed, to be written to another ZIP. */
  async copy(entry: ZipEntry, name: string): Promise<Member> {
    const { method, flags, modified, crc, size, packedSize } = entry
    limitBytes(
      `Its entry ${JSON.stringify(name.slice(0, 100))}`,
      Math.max(size, packedSize),
      FILE_LIMITS.entryBytes,
    )
    const start = await this.startOf(entry)
    const parts = []
    for await (const block of this.blocks(start, start + packedSize)) parts.push(Buffer.from(block))
    return { name, parts, packed: { method, flags: flags & ~SIZES_FOLLOW, modified, crc, size } }
  }

  /** Where an entry's contents begin, after its local header. */
  private async startOf({ offset, name }: ZipEntry): Promise<number> {
    const header = await this.read(offset, LOCAL.bytes + name.length)
    if (header.readUInt32LE(0) !== LOCAL.signature || header.toString('latin1', LOCAL.bytes) !== name) {
      throw new Damage(BROKEN_DIRECTORY)
    }
    return offset + LOCAL.bytes + header.readUInt16LE(26) + header.readUInt16LE(28)
  }

  private unpacked({ method, size, packedSize }: ZipEntry, start: number): AsyncIterable<Buffer> {
    const packed = this.blocks(start, start + packedSize)
    if (method === STORED) return packed
    // A stream for each of many small entries would cost far more than inflating them.
    if (Math.max(size, packedSize) < BLOCK_BYTES) return inflateSmall(packed, size)
    return pipeline(packed, createInflateRaw({ chunkSize: BLOCK_BYTES }), () => {})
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
