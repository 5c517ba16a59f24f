// How long the reactive flux takes for rates to 3%, and how they stand to the Eyring–Kramers law.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { glauber, loadSource, scratch } from './measure.mjs'

export async function benchFlux() {
  const { parseExperiment } = await loadSource('src/engine/experiment/parse.ts')
  const { expandPoints } = await loadSource('src/engine/experiment/point.ts')
  const { fluxTrajectories } = await loadSource('src/engine/measure/switching/shots.ts')
  const [input, project, table] = ['flux.json', 'flux.glauber', 'flux.csv'].map((name) => join(scratch, name))

  function measure(delta, spins) {
    const experiment = {
      methods: ['stochastic'],
      model: { theta: 0.8, delta, force: 0.01 },
      stochastic: { spins, seed: 1 },
      switching: { method: 'flux' },
    }
    const [point] = expandPoints(parseExperiment(experiment))
    // A little more than the forecast, so that every row is within 3%.
    experiment.stochastic.trajectories = fluxTrajectories(point, 0.027)
    writeFileSync(input, JSON.stringify(experiment))
    const { processorSeconds } = glauber('run', input, '-o', project, '--force', '--workers', '1')
    glauber('export', project, '--table', 'switching', '-o', table, '--force')
    const [header, cells] = readFileSync(table, 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','))
    const of = (name) => Number(cells[header.indexOf(name)])
    return {
      δ: delta,
      N: spins < 1e4 ? spins : spins.toExponential().replace('+', ''),
      Trajectories: experiment.stochastic.trajectories,
      'Error, %': (100 * of('ln_rate_positive_sem')).toFixed(1),
      'Over Eyring–Kramers': Math.exp(of('ln_rate_positive') - of('predicted_ln_rate_positive')).toFixed(2),
      'Processor time, s': processorSeconds.toFixed(1),
    }
  }
  return [0.1, 1, 100].flatMap((delta) => [100, 500, 1e4, 1e15].map((spins) => measure(delta, spins)))
}
