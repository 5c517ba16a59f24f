import fc from 'fast-check'
import { expect, it } from 'vitest'
import { projects } from '../../test/support/arbitraries'
import { sweptKeys } from '../engine/experiment/sweep'
import { csvChunks, csvOf } from './csv'

const CONTRACT = 'method,t,x,v,c1,c2,amplitude,x_sem,v_sem,c1_sem,c2_sem,amplitude_sem,x_sd,c1_sd'

it('has a row for each point, method and time, whose numbers read back to the same double', () => {
  const readsBack = fc.property(projects, ({ experiments }) => {
    for (const result of experiments.flatMap((entry) => entry.result ?? [])) {
      const [header, ...rows] = [...csvChunks(result)].join('').trimEnd().split('\n')
      const names = header.split(',')
      expect(header.startsWith([...sweptKeys(result.experiment), CONTRACT].join(','))).toBe(true)
      expect(new Set(names).size).toBe(names.length)
      const wanted = result.points.flatMap(({ values, t, series }) =>
        series.flatMap(({ method, columns }) =>
          [...t].map((time, i) =>
            names.map((name) => ({ ...values, method, t: time })[name] ?? columns[name]?.[i] ?? NaN),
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

it('keeps text from being a formula or a second cell', () => {
  expect([...csvOf([['=1+1', 'a,"b"', -1, '@x\n']])].join('')).toBe(`'=1+1,"a,""b""",-1,"'@x\n"\n`)
})
