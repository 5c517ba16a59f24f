import { deepCopy } from '../engine/deep-copy'
import { withoutSums, type PointResult, type Result, type Series } from '../engine/result'

/** A message of this size takes the window a few milliseconds to receive. */
const CHUNK_BYTES = 2 ** 20
/** Larger arrays follow their point in slices. */
const INLINE_BYTES = 2 ** 14
/** Copying one more array costs about as much time as copying this many bytes. */
const ARRAY_COST = 2 ** 11

type Numbers = Float64Array | Uint8Array

interface Placeholder {
  follows: 'doubles' | 'bytes'
  length: number
}

/** A point with placeholders for its large arrays, and null for what the window already has. */
interface PackedPoint {
  values: PointResult['values']
  t: unknown
  series: { method: Series['method']; changed: unknown }[]
}

type Piece =
  | { kind: 'head'; head: Omit<Result, 'points'>; points: number }
  | { kind: 'point'; index: number; point: PackedPoint }
  | { kind: 'slice'; array: number; offset: number; numbers: Numbers }

/** A bounded part of the difference between two results. If none has a head, there is no result. */
export interface Chunk {
  pieces: Piece[]
  last: boolean
}

const isNumbers = (value: unknown): value is Numbers => ArrayBuffer.isView(value)

function withoutCheckpoint({ checkpoint, ...series }: Series): Series {
  return series.ensemble ? { ...series, ensemble: withoutSums(series.ensemble) } : series
}

function* pointPieces(index: number, point: PointResult, known?: PointResult): Generator<[Piece, number]> {
  const large: Numbers[] = []
  let cost = ARRAY_COST
  const pack = (value: unknown) =>
    deepCopy(value, (part): Numbers | Placeholder | undefined => {
      if (!isNumbers(part)) return undefined
      const inline = part.byteLength <= INLINE_BYTES
      cost += ARRAY_COST + (inline ? part.byteLength : 0)
      // Sending a view would send the whole of its buffer.
      if (inline) return part.slice()
      large.push(part)
      return { follows: part instanceof Float64Array ? 'doubles' : 'bytes', length: part.length }
    })
  const t = point.t === known?.t ? null : pack(point.t)
  const series = point.series.map((one) => ({
    method: one.method,
    changed: known?.series.includes(one) ? null : pack(withoutCheckpoint(one)),
  }))
  if (t === null && series.length === known?.series.length && series.every(({ changed }) => !changed)) return
  yield [{ kind: 'point', index, point: { values: point.values, t, series } }, cost]
  for (const [array, whole] of large.entries()) {
    const stride = CHUNK_BYTES / whole.BYTES_PER_ELEMENT
    for (let offset = 0; offset < whole.length; offset += stride) {
      const numbers = whole.slice(offset, offset + stride)
      yield [{ kind: 'slice', array, offset, numbers }, numbers.byteLength]
    }
  }
}

/** What turns `known` into `result`. A series is unchanged if it is the same object in both. */
export function* chunksOf(result: Result | undefined, known: Result | undefined): Generator<Chunk> {
  let pieces: Piece[] = []
  if (result) {
    const { points, ...head } = result
    pieces.push({ kind: 'head', head, points: points.length })
    let size = 0
    for (const [index, point] of points.entries()) {
      for (const [piece, cost] of pointPieces(index, point, known?.points[index])) {
        if (size >= CHUNK_BYTES) {
          yield { pieces, last: false }
          pieces = []
          size = 0
        }
        pieces.push(piece)
        size += cost
      }
    }
  }
  yield { pieces, last: true }
}

/** The inverse of `chunksOf`. What has not changed keeps its identity, so charts need not redraw it. */
export async function assemble(
  next: () => Promise<Chunk>,
  known: Result | undefined,
): Promise<Result | undefined> {
  let head: Omit<Result, 'points'> | undefined
  let points: PointResult[] = []
  let large: Numbers[] = []
  const unpack = (value: unknown) =>
    deepCopy(value, (part) => {
      if (isNumbers(part)) return part
      if (!('follows' in part)) return undefined
      const { follows, length } = part as Placeholder
      large.push(follows === 'doubles' ? new Float64Array(length) : new Uint8Array(length))
      return large.at(-1)
    })
  for (;;) {
    const { pieces, last } = await next()
    for (const piece of pieces) {
      if (piece.kind === 'head') {
        head = piece.head
        points = known?.points.slice(0, piece.points) ?? []
      } else if (piece.kind === 'point') {
        const { values, t, series } = piece.point
        const old = points[piece.index]
        large = []
        points[piece.index] = {
          values,
          t: (unpack(t) ?? old.t) as Float64Array,
          series: series.map(
            ({ method, changed }) =>
              (unpack(changed) ?? old.series.find((one) => one.method === method)) as Series,
          ),
        }
      } else large[piece.array].set(piece.numbers, piece.offset)
    }
    if (last) return head && { ...head, points }
  }
}
