import { expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart } from '../engine/experiment/charts'
import { IN_KEYS } from '../engine/experiment/words'
import { wordCaution } from '../engine/measure/warning'
import { tableRows, tableWarnings } from './csv'

const result = compute({
  methods: ['stochastic'],
  model: { theta: 0.8, delta: 0.2 },
  initial: { equilibrium: 'both' },
  time: { end: 4096, samples: 3 },
  stochastic: { seed: 1, trajectories: 16 },
  spectrum: { from: 0 },
  switching: { threshold: 0.6 },
  sweep: { spins: [30, 1e8] },
})

function tableAt(name, spins) {
  const [header, ...rows] = tableRows(result, name, newChart())
  const records = rows.map((row) => Object.fromEntries(header.map((column, i) => [column, row[i]])))
  return records.filter((row) => row.spins === spins)
}

it.each([
  ['spectrum', 'spins,method,omega,density,density_sem'],
  [
    'switching',
    'spins,switches,time,rate,rate_sem,predicted_rate,rate_upper_bound,under_way,ln_rate_positive,ln_rate_positive_sem,predicted_ln_rate_positive,ln_rate_negative,ln_rate_negative_sem,predicted_ln_rate_negative,transmission,transmission_sem',
  ],
])('has the columns of %s', (name, columns) => {
  expect(Object.keys(tableAt(name, 30)[0]).join()).toBe(columns)
})

it.each(['stochastic', 'linear-noise'])(
  'gives a density for %s that integrates to the variance',
  (method) => {
    const rows = tableAt('spectrum', 1e8).filter((row) => row.method === method)
    const integral = rows[1].omega * rows.reduce((sum, { density }) => sum + density, -rows[0].density / 2)
    const first = tableAt('autocorrelation', 1e8).find((row) => row.method === method)
    const variance = 0.64 / (1e8 * (0.7104117835 ** 2 - 0.2))
    expect(integral / first.autocorrelation).toBeCloseTo(1, 3)
    expect(Math.abs(integral - variance)).toBeLessThan(4 * (first.autocorrelation_sem ?? 1e-4 * variance))
  },
)

it('gives the peak beside that of the closed form, and says where that does not hold', () => {
  const [peak] = tableAt('peaks', 1e8)
  for (const name of ['frequency', 'quality'])
    expect(Math.abs(peak[name] - peak[`predicted_${name}`])).toBeLessThan(4 * peak[`${name}_sem`])
  expect(tableWarnings(result, 'peaks').map((one) => wordCaution(one, IN_KEYS))).toContainEqual(
    expect.stringMatching(/spins = 30.*too small/),
  )
})

it('gives a rate and residence times where there were switches, and else a bound', () => {
  const [[small], [large]] = [30, 1e8].map((spins) => tableAt('switching', spins))
  expect(small.rate).toBeCloseTo((small.switches + small.under_way) / small.time, 12)
  // Each trajectory's first switch ends a stay that no switch began.
  expect(tableAt('residence', 30).reduce((sum, { count }) => sum + count, 16)).toBe(small.switches)
  expect([small.rate_upper_bound, large.switches, tableAt('residence', 1e8)]).toEqual([undefined, 0, []])
  expect(large.rate_upper_bound * large.time).toBeCloseTo(3, 1)
})
