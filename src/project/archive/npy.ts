// NumPy's format 1.0, for the two types of number that a project holds.
import type { Matrix } from '../../engine/result'

export type Numbers = Float64Array | Uint8Array

/** An array as the engine has it. */
export type StoredArray = Float64Array | Matrix<Numbers>

/** An array of any number of dimensions, in C order. */
export interface Npy {
  shape: number[]
  data: Numbers
}

const MAGIC = '\x93NUMPY\x01\x00'
const PREAMBLE = MAGIC.length + 2

export function isStoredArray(value: object): value is StoredArray {
  return value instanceof Float64Array || ('data' in value && ArrayBuffer.isView(value.data))
}

export function toNpy(array: StoredArray): Npy {
  if (array instanceof Float64Array) return { shape: [array.length], data: array }
  return { shape: [array.rows, array.columns], data: array.data }
}

export function fromNpy({ shape, data }: Npy): StoredArray | undefined {
  if (shape.length === 2) return { rows: shape[0], columns: shape[1], data }
  return shape.length === 1 && data instanceof Float64Array ? data : undefined
}

export function bytesOf({ buffer, byteOffset, byteLength }: Numbers): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength)
}

/** The type and shape, as the header words them. */
export function describeNpy({ shape, data }: Npy): string {
  const type = data instanceof Float64Array ? '<f8' : '|u1'
  return `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length > 1 ? '' : ','}), }`
}

export function npyHeader(description: string): Buffer {
  const text = `${MAGIC}  ${description}`
  const header = Buffer.from(`${text.padEnd(Math.ceil((text.length + 1) / 64) * 64 - 1)}\n`, 'latin1')
  header.writeUInt16LE(header.length - PREAMBLE, MAGIC.length)
  return header
}

export interface NpyKind {
  shape: number[]
  Type: Float64ArrayConstructor | Uint8ArrayConstructor
}

/** Takes an array's bytes in order. */
interface Sink {
  append(bytes: Uint8Array): void
}

export class NpyFiller implements Npy, Sink {
  readonly shape: number[]
  readonly data: Numbers
  private filled = 0

  constructor({ shape, Type }: NpyKind) {
    this.shape = shape
    this.data = new Type(lengthOf(shape))
  }

  append(bytes: Uint8Array): void {
    bytesOf(this.data).set(bytes, this.filled)
    this.filled += bytes.length
  }
}

export const lengthOf = (shape: number[]): number => shape.reduce((product, extent) => product * extent, 1)

/** What the header states and where it ends, provided that it accounts for the entry's size. */
function readHeader(start: Buffer, size: number): (NpyKind & { end: number }) | undefined {
  if (start.length < PREAMBLE || start.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined
  const end = PREAMBLE + start.readUInt16LE(MAGIC.length)
  const header = /^\{'descr': '(<f8|\|u1)', 'fortran_order': False, 'shape': \(([\d, ]+)\), \}\s*$/.exec(
    start.toString('latin1', PREAMBLE, end),
  )
  if (!header || end > start.length) return undefined
  const Type = header[1] === '<f8' ? Float64Array : Uint8Array
  const shape = (header[2].match(/\d+/g) ?? []).map(Number)
  return lengthOf(shape) * Type.BYTES_PER_ELEMENT === size - end ? { shape, Type, end } : undefined
}

/** Undefined if it is of another kind. It is read to its end even so, since a failed checksum may be the cause. */
export async function readNpy<Filled extends Sink>(
  size: number,
  chunks: AsyncIterable<Buffer>,
  sinkFor: (kind: NpyKind) => Filled,
): Promise<Filled | undefined> {
  let [sink, first]: [Filled | undefined, boolean] = [undefined, true]
  for await (const chunk of chunks) {
    const header = first ? readHeader(chunk, size) : undefined
    if (header) sink = sinkFor(header)
    sink?.append(chunk.subarray(header?.end))
    first = false
  }
  return sink
}
