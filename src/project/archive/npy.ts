import type { Matrix } from '../../engine/result'
import { Damage } from './zip-format'

export type StoredArray = Float64Array | Matrix<Float64Array | Uint8Array>

const MAGIC = '\x93NUMPY\x01\x00'
const PREAMBLE = MAGIC.length + 2

export function isStoredArray(value: object): value is StoredArray {
  return value instanceof Float64Array || ('data' in value && ArrayBuffer.isView(value.data))
}

function bytesOf(array: StoredArray): Uint8Array {
  const { buffer, byteOffset, byteLength } = array instanceof Float64Array ? array : array.data
  return new Uint8Array(buffer, byteOffset, byteLength)
}

/** The header and the data of NumPy's format 1.0. The data is not copied. */
export function npyParts(array: StoredArray): Uint8Array[] {
  const vector = array instanceof Float64Array
  const type = vector || array.data instanceof Float64Array ? '<f8' : '|u1'
  const shape = vector ? `${array.length},` : `${array.rows}, ${array.columns}`
  const text = `${MAGIC}  {'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`
  const header = Buffer.from(`${text.padEnd(Math.ceil((text.length + 1) / 64) * 64 - 1)}\n`, 'latin1')
  header.writeUInt16LE(header.length - PREAMBLE, MAGIC.length)
  return [header, bytesOf(array)]
}

/** An empty array of the shape that the header states, provided that it accounts for the entry's size. */
function allocate(start: Buffer, size: number): StoredArray | undefined {
  if (start.length < PREAMBLE || start.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined
  const end = PREAMBLE + start.readUInt16LE(MAGIC.length)
  const header = /^\{'descr': '(<f8|\|u1)', 'fortran_order': False, 'shape': \((\d+), ?(\d*)\), \}\s*$/.exec(
    start.toString('latin1', PREAMBLE, end),
  )
  if (!header || end > start.length) return undefined
  const doubles = header[1] === '<f8'
  const rows = Number(header[2])
  const columns = header[3] ? Number(header[3]) : 1
  if (rows * columns * (doubles ? 8 : 1) !== size - end) return undefined
  if (!header[3]) return doubles ? new Float64Array(rows) : undefined
  return { rows, columns, data: doubles ? new Float64Array(rows * columns) : new Uint8Array(rows * columns) }
}

export async function readNpy(
  name: string,
  size: number,
  chunks: AsyncIterable<Buffer>,
): Promise<StoredArray> {
  let array: StoredArray | undefined
  let read = 0
  for await (const chunk of chunks) {
    if (read === 0) array = allocate(chunk, size)
    if (array) {
      const bytes = bytesOf(array)
      const place = read - (size - bytes.length)
      bytes.set(chunk.subarray(Math.max(0, -place)), Math.max(0, place))
    }
    read += chunk.length
  }
  if (!array) throw new Damage(`${JSON.stringify(name.slice(0, 100))} is not an array of a known kind`)
  return array
}
