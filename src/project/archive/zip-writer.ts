import type { FileHandle } from 'node:fs/promises'
import { promisify } from 'node:util'
import { constants, deflateRaw, deflateRawSync } from 'node:zlib'
import { FILE_LIMITS, limitBytes, limitEntries } from '../limits'
import { pacer } from '../pace'
import { crc32 } from './crc32'
import {
  BLOCK_BYTES,
  CENTRAL,
  DEFLATED,
  END,
  END64,
  EXTRA64,
  LOCAL,
  LOCATOR64,
  OVERFLOW,
  STORED,
  type Packing,
  type ZipEntry,
} from './zip-format'

export interface Member {
  /** One character for each byte. */
  name: string
  /** The contents, end to end. */
  parts: Iterable<Uint8Array>
  deflate?: boolean
  /** For parts that are copied from another ZIP as they were packed there. */
  packed?: Packing
}

const VERSION = 20
const VERSION64 = 45
/** 1 January 1980, so that equal projects give equal files. */
const MODIFIED = 0x210000
/** Ends a deflate stream. */
const LAST_BLOCK = Uint8Array.of(3, 0)

/** Gathers small writes into blocks. */
class Output {
  private readonly block = Buffer.allocUnsafe(BLOCK_BYTES)
  private flushed = 0
  private filled = 0

  constructor(private readonly file: FileHandle) {}

  get position(): number {
    return this.flushed + this.filled
  }

  /** Zeroed space for a record, to be filled in at once. */
  async record(bytes: number): Promise<Buffer> {
    if (this.filled + bytes > BLOCK_BYTES) await this.flush()
    return this.block.subarray(this.filled, (this.filled += bytes)).fill(0)
  }

  /** Returns the CRC of the copy, which is right even if the parts change meanwhile. */
  async append(parts: Iterable<Uint8Array>): Promise<number> {
    let [crc, summed] = [0, this.filled]
    const sum = () => (summed < this.filled ? crc32(this.block.subarray(summed, this.filled), crc) : crc)
    for (const part of parts) {
      for (let from = 0; from < part.length;) {
        if (this.filled === BLOCK_BYTES) {
          ;[crc, summed] = [sum(), 0]
          await this.flush()
        }
        const room = BLOCK_BYTES - this.filled
        const piece = part.length <= room && from === 0 ? part : part.subarray(from, from + room)
        this.block.set(piece, this.filled)
        this.filled += piece.length
        from += piece.length
      }
    }
    return sum()
  }

  /** Fills in the header of an entry whose contents have been appended. */
  describe(entry: ZipEntry): Promise<void> | void {
    const at = entry.offset + 4
    if (at >= this.flushed) return describe(this.block, at - this.flushed, entry)
    const fields = Buffer.alloc(LOCAL.bytes - 4)
    describe(fields, 0, entry)
    return this.write(fields, at)
  }

  async flush(): Promise<void> {
    await this.write(this.block.subarray(0, this.filled), this.flushed)
    this.flushed += this.filled
    this.filled = 0
  }

  /** A disk that fills up takes part of a write without complaint, and refuses only the next. */
  private async write(bytes: Buffer, position: number): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      done += (await this.file.write(bytes, done, bytes.length - done, position + done)).bytesWritten
    }
  }
}

/** The fields that local and central headers share, starting at the version needed. */
function describe(record: Buffer, at: number, entry: ZipEntry): void {
  record.writeUInt16LE(VERSION, at)
  record.writeUInt16LE(entry.flags, at + 2)
  record.writeUInt16LE(entry.method, at + 4)
  record.writeUInt32LE(entry.modified, at + 6)
  record.writeUInt32LE(entry.crc, at + 10)
  record.writeUInt32LE(entry.packedSize, at + 14)
  record.writeUInt32LE(entry.size, at + 18)
  record.writeUInt16LE(entry.name.length, at + 22)
}

/** Copies of the parts, joined into blocks. */
function* blocksOf(parts: Iterable<Uint8Array>): Generator<Buffer> {
  let [group, bytes]: [Uint8Array[], number] = [[], 0]
  for (const part of parts) {
    group.push(part)
    if ((bytes += part.length) < BLOCK_BYTES) continue
    yield Buffer.concat(group)
    ;[group, bytes] = [[], 0]
  }
  if (bytes > 0) yield Buffer.concat(group)
}

/** Each block is deflated alone, and on another thread unless it is too short to be worth the trip. */
async function appendDeflated(output: Output, parts: Iterable<Uint8Array>, entry: ZipEntry): Promise<void> {
  let level = 1
  for (const block of blocksOf(parts)) {
    const options = { level, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 64 + (block.length >> 2) }
    const packed =
      block.length < BLOCK_BYTES / 8
        ? deflateRawSync(block, options)
        : await promisify(deflateRaw)(block, options)
    // Noise is slow to deflate and hardly shrinks, so the rest of such an entry is only copied.
    if (packed.length > 0.8 * block.length) level = 0
    entry.crc = crc32(block, entry.crc)
    entry.size += block.length
    await output.append([packed])
  }
  await output.append([LAST_BLOCK])
}

async function writeMember(output: Output, { name, parts, deflate, packed }: Member): Promise<ZipEntry> {
  const [offset, method] = [output.position, deflate ? DEFLATED : STORED]
  const entry = { name, offset, method, flags: 0, modified: MODIFIED, crc: 0, size: 0, packedSize: 0 }
  const record = await output.record(LOCAL.bytes + name.length)
  record.writeUInt32LE(LOCAL.signature)
  record.write(name, LOCAL.bytes, 'latin1')
  if (deflate) await appendDeflated(output, parts, entry)
  else entry.crc = await output.append(parts)
  entry.packedSize = output.position - offset - record.length
  if (!deflate) entry.size = entry.packedSize
  Object.assign(entry, packed)
  limitBytes(name, Math.max(entry.size, entry.packedSize), FILE_LIMITS.entryBytes)
  await output.describe(entry)
  return entry
}

async function writeCentral(output: Output, entry: ZipEntry): Promise<void> {
  const far = entry.offset >= OVERFLOW
  const extra = CENTRAL.bytes + entry.name.length
  const record = await output.record(extra + (far ? 12 : 0))
  record.writeUInt32LE(CENTRAL.signature)
  record.writeUInt16LE(VERSION64, 4)
  describe(record, 6, entry)
  record.writeUInt32LE(Math.min(entry.offset, OVERFLOW), 42)
  record.write(entry.name, CENTRAL.bytes, 'latin1')
  if (!far) return
  record.writeUInt16LE(VERSION64, 6)
  record.writeUInt16LE(12, 30)
  record.writeUInt16LE(EXTRA64, extra)
  record.writeUInt16LE(8, extra + 2)
  record.writeBigUInt64LE(BigInt(entry.offset), extra + 4)
}

async function writeEnd(output: Output, count: number, start: number): Promise<void> {
  const end = output.position
  limitBytes('Its directory', end - start, FILE_LIMITS.indexBytes)
  if (count >= 0xffff || start >= OVERFLOW) {
    const record = await output.record(END64.bytes + LOCATOR64.bytes)
    record.writeUInt32LE(END64.signature)
    record.writeBigUInt64LE(BigInt(END64.bytes - 12), 4)
    record.writeUInt16LE(VERSION64, 12)
    record.writeUInt16LE(VERSION64, 14)
    ;[count, count, end - start, start].forEach((value, i) =>
      record.writeBigUInt64LE(BigInt(value), 24 + 8 * i),
    )
    record.writeUInt32LE(LOCATOR64.signature, END64.bytes)
    record.writeBigUInt64LE(BigInt(end), END64.bytes + 8)
    record.writeUInt32LE(1, END64.bytes + 16)
  }
  const record = await output.record(END.bytes)
  record.writeUInt32LE(END.signature)
  record.writeUInt16LE(Math.min(count, 0xffff), 8)
  record.writeUInt16LE(Math.min(count, 0xffff), 10)
  record.writeUInt32LE(end - start, 12)
  record.writeUInt32LE(Math.min(start, OVERFLOW), 16)
}

export async function writeZip(file: FileHandle, members: Iterable<Member>): Promise<void> {
  const output = new Output(file)
  const pace = pacer()
  const entries: ZipEntry[] = []
  for (const member of members) {
    limitEntries(entries.push(await writeMember(output, member)))
    await pace()
  }
  limitBytes(
    'Its unpacked size',
    entries.reduce((sum, { size }) => sum + size, 0),
    FILE_LIMITS.projectBytes,
  )
  const start = output.position
  for (const entry of entries) await writeCentral(output, entry)
  await writeEnd(output, entries.length, start)
  limitBytes('The file', output.position, FILE_LIMITS.projectBytes)
  await output.flush()
}
