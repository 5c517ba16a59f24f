import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { quench, recordsOf, workplace } from './support/command'

/** The cells of the row with this label. */
const cells = (text, label) =>
  text
    .split('\n')
    .map((line) => line.trim().split(/ {2,}/))
    .find(([first]) => first === label)
    ?.slice(1)
const numbers = (cell) => cell.replace('−', '-').split(' ± ').map(Number)

describe('the end of a run', () => {
  it('gives the numbers of the table on stderr, and a picture', async () => {
    const { write, glauber, refused, at } = workplace()
    write('e.toml', quench())
    const { stdout, stderr } = await glauber('run', 'e.toml', '--csv', '-o', 'p.glauber', '--plot', 'e.svg')
    const [simulated, solved] = ['stochastic', 'macroscopic'].map((name) =>
      recordsOf(stdout).filter(({ method }) => method === name),
    )
    const [[value, error], [theory]] = cells(stderr, 'Final x').map(numbers)
    expect(Math.abs(value - simulated.at(-1).x)).toBeLessThan(error / 10)
    expect(error / simulated.at(-1).x_sem).toBeCloseTo(1, 1)
    expect(theory).toBeCloseTo(solved.at(-1).x, 3)
    const squares = simulated.slice(1).map(({ x, x_sem }, i) => ((x - solved[i + 1].x) / x_sem) ** 2)
    const rms = Math.sqrt(squares.reduce((a, b) => a + b) / squares.length)
    expect(stderr).toContain(`or ${rms.toFixed(1)} standard errors`)
    expect(fs.readFileSync(at('e.svg'), 'utf8')).toMatch(/<svg[^]*Quench/)

    expect((await glauber('resume', 'p.glauber', '--trajectories', '30')).stderr).toMatch(/Final x .* ± /)
    expect(await refused('run', 'e.toml', '--plot', 'e.svg')).toMatch(/e\.svg already exists/)
    expect(await refused('run', 'e.toml', '--plot', 'e.gif')).toMatch(/ends in \.png/)
    expect(fs.existsSync(at('e.glauber'))).toBe(false)
  })

  it('gives the peak and the switching rate, and says where their laws do not hold', async () => {
    const { write, glauber } = workplace()
    const experiment = {
      methods: ['stochastic'],
      model: { theta: 0.8, delta: 0.2 },
      time: { end: 3000 },
      stochastic: { spins: 40, trajectories: 16, seed: 1 },
      spectrum: { from: 500 },
      switching: { threshold: 0.6 },
    }
    write('e.toml', experiment)
    const { stdout, stderr } = await glauber('run', 'e.toml', '--table', 'switching')
    const [rate, law] = cells(stderr, 'Switching rate')
    expect(numbers(rate)[0] / recordsOf(stdout)[0].rate).toBeCloseTo(1, 1)
    expect(law).toBe('0.00447 (Eyring–Kramers law, out of range)')
    expect(cells(stderr, 'Quality factor')[1]).toBe('12.94 (Linear response, out of range)')
  })

  it('gives the rates that a chart asks for at some points of a sweep, and any table of JSON on stdin', async () => {
    const { start } = workplace()
    const { child, ended } = start(['run', '-', '--table', 'fits'])
    const experiment = {
      methods: ['macroscopic'],
      model: { delta: 0.1 },
      initial: { x0: 0.1 },
      time: { end: 300 },
      sweep: { theta: { from: 2, to: 3, count: 11 } },
      charts: [{ quantities: ['amplitude'], fit: 'exponential' }],
    }
    child.stdin.end(JSON.stringify(experiment))
    const { stdout, stderr } = await ended
    expect(recordsOf(stdout)).toHaveLength(11)
    expect(parseFloat(cells(stderr, 'theta = 3')[0])).toBeCloseTo(recordsOf(stdout)[10].rate, 4)
    expect(stderr).toContain('8 of the 11 sweep points')
  })

  it('claims no standard errors that it lacks, and keeps a run whose table is empty', async () => {
    const { write, glauber, refused, folder } = workplace()
    write('e.toml', quench({ trajectories: 1 }, { profile: {} }))
    const { stderr } = await glauber('run', 'e.toml', '--csv')
    expect(cells(stderr, 'Final x')[0]).toMatch(/^≈ /)
    expect(stderr).not.toContain('standard errors.')
    const message = await refused('run', 'e.toml', '--table', 'profile')
    expect(message).toMatch(/It needs .*profile\.times/)
    expect(message).toContain(fs.readdirSync(folder).find((name) => name.endsWith('.glauber')))
  })
})
