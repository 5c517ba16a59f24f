import type { FileHandle } from 'node:fs/promises'
import { FILE_LIMITS, limitBytes, limitEntries } from '../limits'
import { pacer } from '../pace'
import { crc32 } from './crc32'
import { BLOCK_BYTES, CENTRAL, END, END64, EXTRA64, LOCAL, LOCATOR64, OVERFLOW } from './zip-format'

export interface Member {
  /** In ASCII. */
  name: string
  /** The contents, end to end. */
  parts: Uint8Array[]
}

interface Written {
  name: string
  offset: number
  size: number
  crc: number
}

const VERSION = 20
const VERSION64 = 45
/** 1 January 1980, so that equal projects give equal files. */
const DATE = 0x21
const CRC_IN_LOCAL = 14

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

  /** The CRC is of the copy, so it is right even if `bytes` changes meanwhile. */
  async append(bytes: Uint8Array, crc: number): Promise<number> {
    for (let from = 0; from < bytes.length;) {
      if (this.filled === BLOCK_BYTES) await this.flush()
      const piece = bytes.subarray(from, from + BLOCK_BYTES - this.filled)
      this.block.set(piece, this.filled)
      crc = crc32(this.block.subarray(this.filled, (this.filled += piece.length)), crc)
      from += piece.length
    }
    return crc
  }

  async patch(position: number, value: number): Promise<void> {
    const bytes = Buffer.allocUnsafe(4)
    bytes.writeUInt32LE(value)
    if (position >= this.flushed) this.block.set(bytes, position - this.flushed)
    else await this.write(bytes, position)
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
function describe(record: Buffer, at: number, { name, size, crc }: Written): void {
  record.writeUInt16LE(VERSION, at)
  record.writeUInt16LE(DATE, at + 8)
  record.writeUInt32LE(crc, at + 10)
  record.writeUInt32LE(size, at + 14)
  record.writeUInt32LE(size, at + 18)
  record.writeUInt16LE(name.length, at + 22)
}

async function writeMember(output: Output, { name, parts }: Member): Promise<Written> {
  const size = parts.reduce((sum, part) => sum + part.length, 0)
  limitBytes(name, size, OVERFLOW - 1)
  const entry = { name, size, offset: output.position, crc: 0 }
  const record = await output.record(LOCAL.bytes + name.length)
  record.writeUInt32LE(LOCAL.signature)
  describe(record, 4, entry)
  record.write(name, LOCAL.bytes, 'latin1')
  for (const part of parts) entry.crc = await output.append(part, entry.crc)
  await output.patch(entry.offset + CRC_IN_LOCAL, entry.crc)
  return entry
}

async function writeCentral(output: Output, entry: Written): Promise<void> {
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

/** Members are stored as they are: doubles hardly compress, and a checkpoint must be quick. */
export async function writeZip(file: FileHandle, members: Iterable<Member>): Promise<void> {
  const output = new Output(file)
  const pace = pacer()
  const entries: Written[] = []
  for (const member of members) {
    limitEntries(entries.push(await writeMember(output, member)))
    await pace()
  }
  const start = output.position
  for (const entry of entries) await writeCentral(output, entry)
  await writeEnd(output, entries.length, start)
  limitBytes('The file', output.position, FILE_LIMITS.projectBytes)
  await output.flush()
}
