import fc from 'fast-check'
import { expect, it } from 'vitest'
import { projects } from '../../test/support/arbitraries'
import { newChart } from '../engine/experiment/charts'
import { parseExperiment } from '../engine/experiment/parse'
import { expandPoints } from '../engine/experiment/point'
import { sampleTimes } from '../engine/experiment/samples'
import { sweptKeys } from '../engine/experiment/sweep'
import { withFluctuations } from '../engine/measure/fluctuations/spreads'
import { csvOf, tableRows } from './csv'

const CONTRACT = 'method,t,x,v,c1,c2,amplitude,x_sem,v_sem,c1_sem,c2_sem,amplitude_sem,x_sd,c1_sd'
const linesOf = (result) => [...csvOf(tableRows(result, 'series', newChart()))].join('').trimEnd().split('\n')
const asDecimal = (t) =>
  expect.toSatisfy((written) => Object.is(written, t) || Math.abs(written / t - 1) <= 2 * Number.EPSILON)

it('has a row for each point, method and time, whose numbers read back to the same double', () => {
  const readsBack = fc.property(projects, ({ experiments }) => {
    for (const result of experiments.flatMap((entry) => entry.result ?? [])) {
      const [header, ...rows] = linesOf(result)
      const names = header.split(',')
      expect(header.startsWith([...sweptKeys(result.experiment), CONTRACT].join(','))).toBe(true)
      expect(new Set(names).size).toBe(names.length)
      const points = expandPoints(result.experiment)
      const wanted = result.points.flatMap(({ values, t, series }, index) =>
        series
          .map((one) => withFluctuations(points[index], one))
          .map(({ method, columns }) => {
            const walls = columns.c1?.map((c1) => (1 - c1) / 2)
            return {
              method,
              columns: { ...columns, walls, walls_sem: columns.c1_sem?.map((sem) => sem / 2) },
            }
          })
          .flatMap(({ method, columns }) =>
            [...t].map((time, i) =>
              names.map(
                (name) => ({ ...values, method, t: asDecimal(time) })[name] ?? columns[name]?.[i] ?? NaN,
              ),
            ),
          ),
      )
      const read = (cell, i) => (names[i] === 'method' ? cell : cell === '' ? NaN : Number(cell))
      expect(rows.map((row) => row.split(',').map(read))).toEqual(wanted)
      expect(rows.join()).not.toContain('NaN')
    }
  })
  fc.assert(readsBack, { seed: 4, numRuns: 30 })
})

it('writes a sample time as the decimal that it stands for, and no other time differently', () => {
  const timesOf = (end, samples) => {
    const experiment = parseExperiment({
      methods: ['critical'],
      model: { theta: 1, delta: 0.1 },
      time: { end, samples },
    })
    const points = [{ t: sampleTimes({ end, samples }), series: [{ method: 'critical', columns: {} }] }]
    const [, ...rows] = linesOf({ experiment, points })
    return rows.map((row) => row.split(',')[1])
  }
  expect(timesOf(2.1, 22)).toEqual(Array.from({ length: 22 }, (_, i) => String(i / 10)))
  expect(timesOf(1, 4)).toEqual([0, 1 / 3, 2 / 3, 1].map(String))
})

it('keeps text from being a formula or a second cell', () => {
  expect([...csvOf([['=1+1', 'a,"b"', -1, '@x\n']])].join('')).toBe(`'=1+1,"a,""b""",-1,"'@x\n"\n`)
})
