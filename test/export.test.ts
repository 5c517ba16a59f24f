import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parseExperimentText } from '../src/project/read-experiment'
import { HOSTILE_TEXTS } from './support/arbitraries'
import { quench, recordsOf, workplace } from './support/command'

async function finished(experiment) {
  const place = workplace()
  place.write('e.toml', experiment)
  const rows = recordsOf(await place.ok('run', 'e.toml', '--csv', '-o', 'e.glauber'))
  const table = async (...words) => recordsOf(await place.ok('export', 'e.glauber', '--table', ...words))
  const column = (name, key) => rows.filter(({ method }) => method === name).map((row) => Number(row[key]))
  return { ...place, table, column }
}

const sum = (values) => values.reduce((total, value) => total + Number(value), 0)

describe('export', () => {
  it('prints tables that agree with the table of results', async () => {
    const { table, column, ok } = await finished(quench({ keep: 24 }))
    const [x, c1] = ['x', 'c1'].map((key) => column('stochastic', key))
    const meanAtEnd = (rows) => sum(rows.filter(({ t }) => t === '20').map((row) => row.x)) / 24
    expect(meanAtEnd(await table('trajectories'))).toBeCloseTo(x[20], 12)
    expect(meanAtEnd(await table('snapshots'))).toBeCloseTo(x[20], 12)

    const profile = await table('profile')
    expect(Number(profile.find(({ t, n }) => t === '20' && n === '1').c)).toBeCloseTo(c1[20], 12)
    const gaps = column('macroscopic', 'c1').map((value, i) => Math.abs(value - c1[i]))
    expect(await table('distances', '--quantity', 'c1')).toMatchObject([
      { largest: String(Math.max(...gaps)) },
    ])
    const trapezoids = (x[18] + 2 * x[19] + x[20]) / 4
    expect(Number((await table('summary', '--from', '18'))[0].mean)).toBeCloseTo(trapezoids, 12)
    const [line] = await table('fits', '--fit', 'linear', '--from', '4', '--to', '6')
    expect(Number(line.rate)).toBeCloseTo((x[4] - x[6]) / 2, 12)

    const escapes = await table('escapes')
    const [medians] = await table('escape-medians')
    expect(escapes.filter(({ well }) => well === '1')).toHaveLength(Number(medians.positive))
    const bins = await table('histogram')
    expect(sum(bins.map((bin) => bin.density * (bin.x_to - bin.x_from)))).toBeCloseTo(1, 9)
    expect((await table('entropy')).map(({ t }) => t)).toEqual(['0', '10', '20'])
    const [{ value: rest }] = await table('closed-forms', '--set', 'overlays=["rest"]')
    expect(Math.tanh(rest / 0.8)).toBeCloseTo(Number(rest), 12)

    const [{ tables, points }] = JSON.parse(await ok('info', 'e.glauber', '--json')).experiments
    expect(tables['escape-medians'][0].positive).toBe(Number(medians.positive))
    expect(points[0].series[0]).toMatchObject({ method: 'stochastic', finished: 24 })
  })

  it('draws charts, to stdout or into a folder, and overwrites only by force', async () => {
    const { ok, refused, at } = await finished(quench({}, { charts: [{}, { view: 'phase' }] }))
    const phase = await ok('export', 'e.glauber', '--svg', '--chart', '2')
    expect(phase).toMatch(/^<svg[^]*<path[^]*<\/svg>\n$/)
    await ok('export', 'e.glauber', '--svg', '-o', 'figures/')
    expect(fs.readFileSync(at('figures/e-chart-2.svg'), 'utf8')).toBe(phase)
    const caption = await ok('export', 'e.glauber', '--caption', '--chart', '2')
    expect(caption).toMatch(/ v against x\. Parameters: θ = .*\n$/)
    const captioned = ['export', 'e.glauber', '--svg', '--caption', '--chart', '2', '--no-remarks']
    expect(await ok(...captioned, '-o', 'phase.svg')).toBe(caption)
    expect(fs.readFileSync(at('phase.svg'), 'utf8')).toBe(phase)
    await ok(...captioned, '-o', 'captioned/')
    expect(fs.readFileSync(at('captioned/e-chart-2.txt'), 'utf8')).toBe(caption)
    expect(await refused(...captioned)).toMatch(/needs a file/)
    expect(await refused('export', 'e.glauber', '--svg', '-o', 'figures')).toMatch(/already exists/)
    await ok('export', 'e.glauber', '--pdf', '--view', 'distribution', '-o', 'p.pdf')
    expect(fs.readFileSync(at('p.pdf'), 'latin1')).toMatch(/^%PDF[^]*%%EOF/)
    expect(await refused('export', 'e.glauber', '--svg', '--set', 'log_y=3')).toMatch(/log_y is 3/)
    expect(await refused('export', 'e.glauber', '--csv', '-o', 'e.glauber', '--force')).toMatch(
      /also an input/,
    )
    expect(await refused('export', 'e.glauber')).toMatch(/exactly one of --csv/)
  })

  it('draws several charts as one figure, in every format', async () => {
    const charts = [{}, { view: 'phase', title: '雪' }]
    const { ok, refused, glauber, at } = await finished(quench({}, { charts }))
    const panels = ['export', 'e.glauber', '--panels']
    expect(await ok(...panels, '--svg')).toMatch(/width="504\.57pt"[^]*>\(a\)[^]*>\(b\) 雪/)
    expect(await ok(...panels, '2,1:1', '--columns', '1', '--svg')).toMatch(/width="243\.78pt"[^]*>\(a\) 雪/)
    expect((await glauber(...panels, '--pdf', '-o', 'out/')).stderr).toContain('cannot show 雪')
    expect(fs.readFileSync(at('out/e-panels.pdf'), 'latin1')).toMatch(/^%PDF/)
    await ok(...panels, '--png', '--width', 'single', '--columns', '1', '-o', 'e.png')
    const png = fs.readFileSync(at('e.png'))
    expect(png.readUint32BE(16) / png.readUint32BE(png.indexOf('pHYs') + 4)).toBeCloseTo(0.086, 3)
    expect(await refused(...panels, '1,3', '--svg')).toMatch(/number 2/)
    expect(await refused(...panels, '--csv')).toMatch(/need --svg/)
  })

  it('keeps a hostile title as text', async () => {
    const title = HOSTILE_TEXTS.join('')
    const { ok } = await finished(quench({}, { title, notes: title }))
    const exported = (...words) => ok('export', 'e.glauber', ...words)
    expect(await exported('--svg', '--heading')).not.toMatch(/<img|[^\P{Cc}\n\t\r\x7f]/u)
    expect(parseExperimentText(await exported('--toml'), 'toml').title).toBe(title)
    expect(JSON.parse(await ok('info', 'e.glauber', '--json')).experiments[0].title).toBe(title)
    expect(await ok('info', 'e.glauber')).not.toMatch(/[^\P{Cc}\n]/u)
    expect(await exported('--methods')).toMatch(
      /θ = 0\.8 .*N = 1001 spins and 24 trajectories.*seed 7[^]*eprint += \{1007\.1806\}/,
    )
  })
})

describe('the small commands', () => {
  it('convert units both ways', async () => {
    const { ok, refused } = workplace()
    const units = ['units', '--json', '--mass', '2', '--frequency', '10', '--coupling', '1e-9']
    const critical = 1e-18 / (2 * 100 * 1.380649e-23)
    const there = JSON.parse(await ok(...units, '--temperature', '300', '--attempt-rate', '1'))
    expect(there).toMatchObject({ theta: expect.closeTo(300 / critical, 12), delta: 0.1 })
    expect(JSON.parse(await ok(...units, '--theta', '0.5')).temperature).toBeCloseTo(critical / 2, 9)
    expect(await refused(...units, '--temperature', '-1')).toMatch(/T is -1/)
  })

  it('give the equilibrium', async () => {
    const { ok } = workplace()
    const { rest, v_squared } = JSON.parse(
      await ok('equilibrium', '--theta', '0.98', '--spins', '100', '--json'),
    )
    expect([rest, v_squared]).toEqual([expect.closeTo(0.243, 3), expect.closeTo(0.0098, 12)])
    const curve = recordsOf(
      await ok('equilibrium', '--theta', '2', '--spins', '101', '--table', 'distribution'),
    )
    expect(sum(curve.map(({ density }) => density)) * (curve[1].x - curve[0].x)).toBeCloseTo(1, 5)
  })

  it('give both wells under a force, and the free energy of the deeper', async () => {
    const { ok } = workplace()
    const forced = ['equilibrium', '--theta', '0.8', '--applied-force', '-0.001']
    const facts = JSON.parse(await ok(...forced, '--spins', '1e12', '--json'))
    for (const x of [facts.rest, facts.metastable]) expect(x - Math.tanh(x / 0.8)).toBeCloseTo(-0.001, 12)
    expect(facts.metastable).toBeGreaterThan(0)
    expect(facts.free_energy).toBeCloseTo(0.001 * facts.rest, 5)
    const rows = recordsOf(await ok(...forced, '--table', 'bifurcation'))
    expect(Number(rows.find(({ theta }) => theta === '0.8').metastable)).toBe(facts.metastable)
  })

  it('list, copy and run the examples', async () => {
    const { ok, refused, at, folder } = workplace()
    expect(await ok('examples')).toMatch(/^figure-6 +Figure 6/m)
    expect(await ok('examples', '--groups')).toMatch(/^Escape and switching:\n {2}escape +Escape/m)
    await ok('examples', '-o', 'mine')
    expect(fs.readFileSync(at('mine/figure-6.toml'), 'utf8')).toBe(await ok('examples', 'figure-6'))
    await ok('examples', 'figure-6', '-o', 'mine/one.toml')
    expect(fs.readFileSync(at('mine/one.toml'))).toEqual(fs.readFileSync(at('mine/figure-6.toml')))
    expect(await refused('examples', 'escape', '-o', 'mine/one.toml')).toMatch(/--force/)
    expect(await refused('examples', '../package')).toMatch(/no example/)
    await ok('run', 'figure-3')
    await ok('run', 'figure-3')
    expect(fs.readdirSync(folder).sort()).toEqual(['figure-3-run-2.glauber', 'figure-3.glauber', 'mine'])
  })
})

it('paper writes projects, charts and the table of numbers, and keeps them when resumed', async () => {
  const { ok, refused, at } = workplace()
  const paper = ['paper', '5', '-o', 'paper', '--quick']
  const table = await ok(...paper)
  expect(table).toMatch(/^\|.*0\.1/m)
  expect(fs.readFileSync(at('paper/numbers.md'), 'utf8')).toBe(table)
  expect(fs.readFileSync(at('paper/figure-5-chart-1.svg'), 'utf8')).toMatch(/^<svg/)
  const whole = fs.readFileSync(at('paper/figure-5.svg'), 'utf8')
  expect(await ok('export', 'paper/figure-5.glauber', '--svg', '--panels')).toBe(whole)
  const project = fs.readFileSync(at('paper/figure-5.glauber'))
  expect(await refused(...paper)).toMatch(/already exists/)
  expect(await ok(...paper, '--resume')).toBe(table)
  expect(fs.readFileSync(at('paper/figure-5.glauber')).equals(project)).toBe(true)
  expect(await refused('paper', '10', '-o', 'paper')).toMatch(/from 1 to 9/)
})
