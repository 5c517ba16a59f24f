import { fromNpy, lengthOf, type NpyKind, type StoredArray } from './npy'

/**
 * The rows of a stack, held without their runs of zeros. In a sweep of small ensembles those are nearly all of it:
 * 2 GB in a file of 77 MB.
 */
export class PackedRows {
  /** For each run of 8-byte numbers that are not zero: its place in the row, its length, and its words. */
  private words = new Int32Array(0)
  private readonly starts = [0]
  private readonly rowLength: number
  /** The row that is being filled. */
  private readonly row: Int32Array
  private readonly rowBytes: Uint8Array
  private filled = 0

  constructor(private readonly kind: NpyKind) {
    this.rowLength = lengthOf(kind.shape.slice(1))
    const bytes = this.rowLength * kind.Type.BYTES_PER_ELEMENT
    this.row = new Int32Array(this.count > 0 ? 2 * Math.ceil(bytes / 8) : 0)
    this.rowBytes = new Uint8Array(this.row.buffer).subarray(0, bytes)
  }

  get count(): number {
    return this.kind.shape[0]
  }

  /** Whether this is one of its rows, and those are of a shape that a project holds. */
  has(row: number): boolean {
    const { shape, Type } = this.kind
    const known = shape.length === 3 || (shape.length === 2 && Type === Float64Array)
    return known && Number.isInteger(row) && row >= 0 && row < this.count
  }

  /** Takes the stack's bytes, in pieces of any size. */
  append(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      const piece = bytes.subarray(at, (at += this.rowBytes.length - this.filled))
      this.rowBytes.set(piece, this.filled)
      this.filled = (this.filled + piece.length) % this.rowBytes.length
      if (this.filled === 0) this.pack()
    }
  }

  unpack(row: number): StoredArray {
    const { words, starts, kind } = this
    const data = new kind.Type(this.rowLength)
    const whole = data instanceof Float64Array ? data.buffer : new ArrayBuffer(this.row.byteLength)
    const target = new Int32Array(whole)
    for (let at = starts[row]; at < starts[row + 1];) {
      for (let to = words[at++], left = words[at++]; left > 0; left--) target[to++] = words[at++]
    }
    if (whole !== data.buffer) data.set(new Uint8Array(whole, 0, data.length))
    return fromNpy({ shape: kind.shape.slice(1), data }) as StoredArray
  }

  private pack(): void {
    const { row, starts } = this
    let end = starts[starts.length - 1]
    if (end + row.length + 2 > this.words.length) {
      const old = this.words
      this.words = new Int32Array(2 * (end + row.length + 2))
      this.words.set(old.subarray(0, end))
    }
    const { words } = this
    for (let at = 0; at < row.length; at += 2) {
      if (!(row[at] | row[at + 1])) continue
      const head = end
      words[head] = at
      for (end += 2; at < row.length && row[at] | row[at + 1]; at += 2) {
        words[end++] = row[at]
        words[end++] = row[at + 1]
      }
      words[head + 1] = end - head - 2
    }
    starts.push(end)
  }
}
