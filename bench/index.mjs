// npm run bench [-- NAME...]. Prints the measured tables of the manual.
// Run it on an idle machine.
import { cpus } from 'node:os'

const BENCHMARKS = {
  auto: async () => (await import('./kernels.mjs')).benchAuto(),
  small: async () => (await import('./kernels.mjs')).benchSmall(),
  flat: async () => (await import('./kernels.mjs')).benchFlat(),
  limit: async () => (await import('./kernels.mjs')).benchLimit(),
  sizes: async () => (await import('./kernels.mjs')).benchSizes(),
  kernels: async () => (await import('./kernels.mjs')).benchKernels(),
  workers: async () => (await import('./kernels.mjs')).benchWorkers(),
  paper: async () => (await import('./paper.mjs')).benchPaper(),
  growth: async () => (await import('./growth.mjs')).benchGrowth(),
  creep: async () => (await import('./growth.mjs')).benchCreep(),
  order: async () => (await import('./step.mjs')).benchOrder(),
  bias: async () => (await import('./step.mjs')).benchBias(),
  'modes-bias': async () => (await import('./step.mjs')).benchModesBias(),
  'modes-spread': async () => (await import('./step.mjs')).benchModesSpread(),
  accuracy: async () => (await import('./accuracy.mjs')).benchAccuracy(),
  measures: async () => (await import('./measures.mjs')).benchMeasures(),
  flux: async () => (await import('./flux.mjs')).benchFlux(),
  solvers: async () => (await import('./solvers.mjs')).benchSolvers(),
  'linear-noise': async () => (await import('./linear-noise.mjs')).benchLinearNoise(),
  'noise-limit': async () => (await import('./noise-limit.mjs')).benchNoiseLimit(),
  forecasts: async () => (await import('./solvers.mjs')).benchForecasts(),
  costs: async () => (await import('./costs.mjs')).benchCosts(),
  stall: async () => (await import('./stall.mjs')).benchStall(),
}

function table(rows) {
  const headings = Object.keys(rows[0])
  const lines = [
    headings,
    headings.map(() => '---'),
    ...rows.map((row) => headings.map((key) => row[key] ?? '')),
  ]
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS)
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name))
if (unknown) {
  console.error(`There is no benchmark ${unknown}. Choose from ${Object.keys(BENCHMARKS).join(', ')}.`)
  process.exit(2)
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`)
for (const name of names) {
  console.log(`\n## ${name}\n`)
  const rows = await BENCHMARKS[name]()
  if (rows.length > 0) console.log(table(rows))
}
