// Each `measure` with nothing else set, through the whole command, on a grid that no example uses.
// MEASURES=spectrum,escape picks some, and VERBOSE=1 prints every case.
import { spawnSync } from 'node:child_process'

const THETAS = [0.5, 0.72, 0.93, 1.07, 1.6, 3]
const DELTAS = [0.01, 0.13, 1.3, 10]
const SPINS = [100, 3e4, 1e8, 1e12]
/** A number is right within so many errors of its closed form, and precise within this share of itself. */
const [MOST_ERRORS, PRECISE] = [4, 0.025]

const NUMBERS = {
  damping: ['rate'],
  response: ['gain', 'phase'],
  spectrum: ['frequency', 'quality'],
  fluctuations: ['n_var_x', 'binder'],
  hysteresis: ['area'],
  escape: ['median'],
  switching: ['ln_rate_positive', 'ln_rate_negative'],
}

/** An angle, a logarithm and a cumulant that may be 0 have errors that are no share of them. */
const sizeOf = ({ name, value }) => (/phase|ln_|binder/.test(name) ? 1 : Math.abs(value))

function run(measure, theta, delta, spins, seed) {
  const input = JSON.stringify({ measure, model: { theta, delta }, stochastic: { spins, seed } })
  // Quietened, the command says nothing but its warnings and refusals.
  const command = (...words) =>
    spawnSync(process.execPath, ['dist/glauber.js', 'run', '-', '--quiet', ...words], {
      input,
      encoding: 'utf8',
    })
  const told = command('--estimate').stderr
  const began = performance.now()
  const { status, stdout, stderr } = command('--table', 'results')
  const [header, ...lines] = stdout.trim().split('\n')
  const rows = lines
    .map((line) => Object.fromEntries(line.split(',').map((cell, i) => [header.split(',')[i], cell])))
    .filter(({ method, name }) => method === 'stochastic' && NUMBERS[measure].includes(name))
  const deviations = rows.map(({ value, sem, predicted }) => (predicted ? (value - predicted) / sem : 0))
  const error = Math.max(...rows.map((row) => (row.sem || NaN) / sizeOf(row)))
  const isRight = rows.length > 0 && deviations.every((one) => Math.abs(one) < MOST_ERRORS)
  const outcome =
    status !== 0
      ? 'Refused'
      : told
        ? 'Told before'
        : stderr
          ? 'Warned after'
          : !isRight
            ? 'Off, unwarned'
            : error < PRECISE
              ? 'Right'
              : 'Rough, unwarned'
  const seconds = (performance.now() - began) / 1000
  const furthest = deviations.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0)
  const said = stderr.replace(/(.{150}).*/g, '$1…').replaceAll('\n', ' ')
  const line = `${measure} θ ${theta} δ ${delta} N ${spins}: ${outcome}, ${seconds.toFixed(1)} s, ±${(100 * error).toFixed(1)}%, ${furthest.toFixed(1)} errors off. ${said}`
  if (process.env.VERBOSE || /unwarned|after/.test(outcome)) console.log(line)
  return { outcome, seconds }
}

const OUTCOMES = ['Right', 'Refused', 'Told before', 'Warned after', 'Rough, unwarned', 'Off, unwarned']

export function benchMeasures() {
  return (process.env.MEASURES?.split(',') ?? Object.keys(NUMBERS)).map((measure) => {
    // With one well there is nothing to escape to or to switch between.
    const thetas = /escape|switching/.test(measure) ? [0.5, 0.61, 0.72, 0.83, 0.93, 0.98] : THETAS
    const runs = thetas.flatMap((theta, i) =>
      DELTAS.map((delta, j) => run(measure, theta, delta, SPINS[(i + j + 1) % SPINS.length], 10 * i + j)),
    )
    const counts = OUTCOMES.map((one) => [one, runs.filter(({ outcome }) => outcome === one).length])
    const seconds = runs.map((one) => one.seconds).sort((a, b) => a - b)
    return {
      Measure: measure,
      ...Object.fromEntries(counts),
      Median: `${seconds[seconds.length >> 1].toFixed(1)} s`,
      Longest: `${seconds.at(-1).toFixed(0)} s`,
    }
  })
}
