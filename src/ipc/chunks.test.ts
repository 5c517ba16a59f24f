import { describe, expect, it } from 'vitest'
import { assemble, chunksOf } from './chunks'

const numbers = (length, offset = 0) => new Float64Array(length).map((_, i) => i + offset)
const series = (method, length, offset = 0) => ({
  method,
  state: 'partial',
  columns: { x: numbers(length, offset) },
  notes: [],
  provenance: {},
})
const point = (length, ...all) => ({ values: {}, t: numbers(length), series: all })
const resultOf = (...points) => ({ experiment: { title: 'A' }, state: 'partial', provenance: {}, points })

/** Sends `result` across as Electron would, and returns what arrives and the size of each chunk's buffers. */
async function transfer(result, sent?, known?) {
  const rest = chunksOf(result, sent)
  const sizes = []
  const bytes = (value) =>
    ArrayBuffer.isView(value)
      ? value.buffer.byteLength
      : typeof value === 'object' && value
        ? Object.values(value).reduce((sum, one) => sum + bytes(one), 0)
        : 0
  const received = await assemble(async () => {
    const chunk = structuredClone(rest.next().value)
    sizes.push(bytes(chunk))
    return chunk
  }, known)
  return { received, sizes }
}

describe('a result sent in chunks', () => {
  it('arrives whole, in chunks of bounded size', async () => {
    const result = resultOf(point(1e6, series('stochastic', 1e6, 0.5)))
    const { received, sizes } = await transfer(result)
    const same = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer))
    expect(same(received.points[0].t, result.points[0].t)).toBe(true)
    expect(same(received.points[0].series[0].columns.x, result.points[0].series[0].columns.x)).toBe(true)
    expect(Math.max(...sizes)).toBeLessThanOrEqual(2 * 2 ** 20)
  })

  it('splits a large sweep of small series too', async () => {
    const result = resultOf(...Array.from({ length: 1000 }, (_, i) => point(3, series('averaged', 3, i))))
    const { received, sizes } = await transfer(result)
    expect(received).toEqual(result)
    expect(sizes.length).toBeGreaterThan(4)
  })

  it('leaves out checkpoints, and the rest of a buffer that an array only views', async () => {
    const walls = { rows: 2, columns: 2e4, data: new Uint8Array(4e4).fill(7) }
    const ensemble = { strip: { walls }, checkpoint: { sums: numbers(1e5) } }
    const one = { ...series('stochastic', 0), columns: { x: numbers(1e5).subarray(5, 8) }, ensemble }
    const { received, sizes } = await transfer(resultOf(point(3, one)))
    expect(received.points[0].series[0]).toEqual({ ...one, ensemble: { strip: { walls } } })
    expect(sizes).toEqual([4e4 + 6 * 8])
  })

  it('sends only the series that changed, and keeps the identity of the others', async () => {
    const before = resultOf(
      point(5000, series('macroscopic', 5000)),
      point(5000, series('macroscopic', 5000)),
    )
    const [first, second] = before.points
    const after = resultOf(
      { ...first, series: [series('stochastic', 5000, 9), ...first.series] },
      { ...second },
    )
    const known = (await transfer(before)).received
    const { received, sizes } = await transfer(after, before, known)
    expect(received).toEqual(after)
    expect(sizes).toEqual([5000 * 8])
    expect(received.points[0].series[1]).toBe(known.points[0].series[0])
    expect(received.points[1]).toBe(known.points[1])
  })

  it('drops points, series and whole results that are gone', async () => {
    const before = resultOf(point(2, series('averaged', 2), series('critical', 2)), point(2))
    const after = resultOf({ ...before.points[0], series: before.points[0].series.slice(1) })
    const known = (await transfer(before)).received
    expect((await transfer(after, before, known)).received).toEqual(after)
    expect((await transfer(undefined, before, known)).received).toBeUndefined()
  })
})
