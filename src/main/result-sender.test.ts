import { expect, it } from 'vitest'
import { matrix } from '../engine/result'
import { assemble } from '../ipc/chunks'
import { ResultSender, lightened } from './result-sender'

function running(rows) {
  const snapshots = {
    t: Float64Array.of(0, 1),
    x: matrix(rows, 2, 1),
    v: matrix(rows, 2),
    c1: matrix(rows, 2),
  }
  const series = { method: 'stochastic', state: 'partial', columns: {}, ensemble: { snapshots } }
  return { state: 'partial', points: [{ values: {}, t: snapshots.t, series: [series] }] }
}

const seriesOf = (result) => result.points[0].series[0]

it('starts afresh for a new page, even in the middle of a transfer', async () => {
  const result = running(2e5)
  const sender = new ResultSender(() => result)
  expect(sender.next('e', true).last).toBe(false)
  let calls = 0
  const received = await assemble(async () => sender.next('e', calls++ === 0), undefined)
  expect(seriesOf(received).ensemble.snapshots.x.data.every((x) => x === 1)).toBe(true)
  expect(sender.next('e', false).pieces.map(({ kind }) => kind)).toEqual(['head'])
})

it('thins only large live snapshots, and an unchanged series stays unchanged', () => {
  const [small, large] = [running(100), running(1e5)]
  expect(seriesOf(lightened(small))).toBe(seriesOf(small))
  expect(seriesOf(lightened(large)).ensemble.snapshots.x.rows).toBe(2 ** 14)
  expect(seriesOf(lightened(large))).toBe(seriesOf(lightened(large)))
})
