import { expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart } from '../engine/experiment/charts'
import { parseExperiment } from '../engine/experiment/parse'
import { expandPoints } from '../engine/experiment/point'
import { sampleTimes } from '../engine/experiment/samples'
import { IN_KEYS } from '../engine/experiment/words'
import { wordCaution } from '../engine/measure/warning'
import { simulate } from '../engine/stochastic/simulate'
import { csvOf, tableRows, tableWarnings } from './csv'
import { methodsParagraph } from './methods-paragraph'

const experiment = parseExperiment({
  methods: ['stochastic'],
  model: { theta: 1.5, delta: 0.5 },
  initial: { equilibrium: 'both' },
  time: { end: 1, samples: 3 },
  stochastic: { spins: 400, trajectories: 20, snapshots: 2, seed: 1 },
  cases: [
    {
      force: [
        [0, 0],
        [0, 0.5],
      ],
    },
    { force: 0.1 },
  ],
})
const points = expandPoints(experiment).map((point) => ({
  values: point.values,
  t: sampleTimes(point),
  series: [simulate(point)],
}))
const result = { experiment, points }
const rowsOf = (name) => [...tableRows(result, name, newChart())]

it('gives each trajectory’s work, which is −x Δf after a jump and 0 under a constant force', () => {
  const [header, ...rows] = rowsOf('snapshots')
  expect(header.join()).toBe('force,trajectory,t,x,v,c1,work')
  for (const [force, , , x, , , work] of rows.filter((row) => row[2] === 0))
    expect(work).toBeCloseTo(force === 0.1 ? 0 : -0.5 * x, 12)
})

it('writes a case’s schedule as text, and names the case that a warning is about', () => {
  const lines = [...csvOf(rowsOf('free-energy'))].join('').split('\n')
  expect(lines[0]).toBe('force,t,mean_work,jarzynski,jarzynski_sem,exact')
  expect(lines[1]).toMatch(/^"\[\[0,0\],\[0,0.5\]\]",0,/)
  expect(lines[4]).toBe('0.1,1,0,0,0,0')
  expect(tableWarnings(result, 'free-energy').map((one) => wordCaution(one, IN_KEYS))).toEqual([
    expect.stringMatching(/^At point 1: A few trajectories dominate/),
  ])
})

it('names a long schedule, in a table and in the methods paragraph', () => {
  const force = Array.from({ length: 10_000 }, (_, i) => [i / 1e4, Math.sin(i / 500) / 10])
  const input = { methods: ['macroscopic'], model: { theta: 2, delta: 1 }, time: { end: 1, samples: 3 } }
  const long = { ...compute({ ...input, cases: [{ force: 0 }, { force }] }), provenance: { versions: ['1'] } }
  expect([...tableRows(long, 'series')].at(-1)[0]).toBe('schedule of case 2')
  expect(methodsParagraph(long)).toContain('(10000 points)')
  expect(methodsParagraph(long).length).toBeLessThan(2000)
})
