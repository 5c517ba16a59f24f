// Samples in equal ratios, the density of walls, and the record of a formula's schedule.
import fs from 'node:fs'
import { parse } from 'smol-toml'
import { describe, expect, it } from 'vitest'
import { newChart, VIEW_NAMES } from '../src/engine/experiment/charts'
import { checkExperiment } from '../src/engine/experiment/parse'
import { IN_KEYS } from '../src/engine/experiment/words'
import { resultWarnings } from '../src/engine/measure/questions'
import { scaledBessel } from '../src/engine/numerics/bessel'
import { buildFigure } from '../src/figure/build'
import { tableRows } from '../src/project/csv'
import { recordsOf, workplace } from './support/command'
import { compute } from './support/compute'

const SIGMAS = 4.2

function records(result, table, changes = {}) {
  const [header, ...rows] = tableRows(result, table, changes)
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))
}

describe('a chain that coarsens for six decades', () => {
  const input = (stochastic, time = {}) => ({
    model: { theta: 0.01, delta: 1, clamped: true },
    initial: { x0: 1 },
    time: { first: 0.01, end: 1e4, samples: 62, ...time },
    stochastic: { seed: 1, spins: 1e6, trajectories: 64, ...stochastic },
    profile: { times: [0.004, 95], length: 2 },
    charts: [{ quantities: ['walls'], fit: 'power-law' }],
  })
  const exact = (t) => (scaledBessel(1, 2 * t)[0] + scaledBessel(1, 2 * t)[1]) / 2
  const result = compute(input())

  it('is sampled ten times in each, and on the powers of ten', () => {
    const [{ t, series }] = result.points
    expect([...t].filter((_, i) => i === 0 || i % 10 === 1)).toEqual([0, 0.01, 0.1, 1, 10, 100, 1000, 1e4])
    for (let i = 2; i < t.length; i++) expect(t[i] / t[i - 1]).toBeCloseTo(10 ** 0.1, 11)
    expect([...series[0].profile.t]).toEqual([0, 100])
  })

  it.each(['modes', 'exact', 'split', 'multispin'])(
    'has Glauber’s density of walls under %s',
    (algorithm) => {
      const rows = records(
        compute(input({ algorithm, spins: 2000, trajectories: 32 }, { end: 100, samples: 10 })),
        'series',
      )
      for (const { method, t, walls, walls_sem = 1e-9 } of rows)
        // The errors of multispin come from 8 batches.
        expect(Math.abs(walls - exact(t)) / walls_sem, `${method} at ${t}`).toBeLessThan(
          algorithm === 'multispin' ? 6 : SIGMAS,
        )
    },
  )

  it('is fitted with the exponent 1/2, past the bend at its start', () => {
    for (const { rate, rate_sem = 1e-4 } of records(result, 'fits'))
      expect(Math.abs(rate - 0.5) / rate_sem).toBeLessThan(SIGMAS)
  })

  it('is drawn on a logarithmic axis, with the laws of C₁', () => {
    const chart = newChart({ quantities: ['walls'], overlays: ['zero-temperature'] })
    const { x, marks } = buildFigure(chart, result)
    const law = marks.find(({ name }) => name.key === 'zero-temperature')
    expect([x.log, buildFigure({ ...chart, log_x: false }, result).x.log]).toEqual([true, false])
    law.y.forEach((walls, i) => expect(walls).toBeCloseTo(exact(law.x[i]), 9))
  })

  it.each([
    [{ first: 1e4 }, /must lie before the end/],
    [{ samples: 2 }, /at least 3/],
    [{ first: 1e4 - 1e-9 }, /too near the end/],
  ])('refuses %j', (time, words) =>
    expect(checkExperiment(input({}, time)).problems[0].message).toMatch(words),
  )

  it('is said to be uncoupled at x₀ = 0', () => {
    const [{ warning }] = resultWarnings(compute({ ...input(), initial: {}, charts: undefined }), IN_KEYS)
    expect(warning).toMatchObject({ kind: 'uncoupled', remedy: { set: { x0: 1 } } })
  })
})

describe('an oscillator that is sampled in equal ratios', () => {
  const input = (time) => ({
    methods: ['stochastic', 'macroscopic', 'linear-noise'],
    model: { theta: 1.5, delta: 0.02 },
    initial: { x0: 0.3 },
    time: { end: 600, ...time },
    stochastic: { seed: 1, spins: 1e6, trajectories: 8, snapshots: 3 },
    spectrum: { from: 100, segment: 64 },
  })
  const [uneven, even] = [{ first: 1e-3, samples: 200 }, { samples: 1201 }].map((time) =>
    compute(input(time)),
  )

  it('has the rate, the mean spread and the clock of the spectrum that even samples give', () => {
    const [rates, spreads] = [
      ['fits', { quantities: ['amplitude'], fit_from: 0, fit_to: 200 }, 'rate'],
      ['summary', { quantities: ['n_var_x'], fit_from: 0 }, 'mean'],
    ].map(([table, chart, name]) => [uneven, even].map((result) => records(result, table, chart)[2][name]))
    expect(Math.abs(rates[0] / rates[1] - 1)).toBeLessThan(0.005)
    expect(Math.abs(spreads[0] / spreads[1] - 1)).toBeLessThan(0.02)
    const [omegas, usual] = [uneven, even].map((result) =>
      records(result, 'spectrum').map(({ omega }) => omega),
    )
    expect(omegas).toEqual(usual)
  })

  it('is drawn as it is while the samples resolve it, and then by its envelope', () => {
    const { x, y, radius } = buildFigure(newChart(), uneven).marks.find(
      ({ name }) => name.key === 'macroscopic',
    )
    const [early, late] = [3, 50].map((time) => x.findIndex((t) => t > time))
    expect([y[early], radius[early]]).toEqual([uneven.points[0].series[1].columns.x[early], 0])
    expect(radius[late]).toBeGreaterThan(0.1)
  })

  it.each(VIEW_NAMES)('is drawn by the view %s, or that says what it lacks', (view) => {
    const [{ missing }, usual] = [uneven, even].map((result) => buildFigure(newChart({ view }), result))
    expect(missing?.kind).toBe(usual.missing?.kind)
  })
})

it('records the schedule of a formula, and runs again on that record until the formula changes', async () => {
  const { at, write, ok } = workplace()
  const input = {
    model: { theta: '1.2 - 0.5*tanh(t/10)', delta: 1 },
    initial: { x0: 0.2 },
    time: { end: 20, samples: 3 },
    stochastic: { spins: 100, trajectories: 4, seed: 1 },
    cases: [{ force: '-0.1*t/20' }, { force: 0 }],
  }
  write('e.toml', input)
  const csv = await ok('run', 'e.toml', '-o', 'e.glauber', '--csv')
  expect(recordsOf(csv)[0].force).toBe("'-0.1*t/20")
  expect(await ok('export', 'e.glauber', '--methods')).toContain(
    'θ = 1.2 - 0.5*tanh(t/10) (in straight pieces',
  )
  await ok('run', 'e.toml', '-o', 'e.glauber', '--resume')

  const text = await ok('export', 'e.glauber', '--toml')
  fs.writeFileSync(at('again.toml'), text)
  expect(await ok('run', 'again.toml', '--csv')).toBe(csv)

  // As if another release had made another schedule of it.
  const other = parse(text)
  other.schedules[0].points = [
    [0, 1.2],
    [20, 0.7],
  ]
  const columnsOf = ({ points }) => points.map(({ series }) => series[1].columns)
  const [recorded, ramp] = [
    other,
    { ...input, model: { ...input.model, theta: other.schedules[0].points } },
  ].map(compute)
  expect(columnsOf(recorded)).toEqual(columnsOf(ramp))
  const edited = { theta: '1.3 - 0.5*tanh(t/10)', delta: 1 }
  expect(columnsOf(compute({ ...other, model: edited }))).toEqual(
    columnsOf(compute({ ...input, model: edited })),
  )
})
