// Our deterministic solvers beside SciPy's DOP853. SciPy runs at rtol 1e-9; we then take the loosest tolerance
// whose largest error in x is no greater than SciPy's. Errors are from our solution at the finest tolerance.
import { execFileSync, spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { build } from 'vite'

const beside = (name) => fileURLToPath(new URL(name, import.meta.url))

const spec = (theta, delta, initial, end) => ({
  model: { theta, delta },
  initial,
  time: { end, samples: 2001 },
})
const FIGURE_7 = spec(0.37, 0.1, { x0: 0.25, v0: 0, r: 0.2 }, 50000)

// SciPy is given about the least cutoff and quadrature that its accuracy needs, not the paper's 1000.
const CASES = [
  {
    name: 'Figure 1, δ = 0.01',
    method: 'macroscopic',
    spec: spec(0.98, 0.01, { x0: 0.1, v0: 0.1, correlations: [0.2] }, 4000),
    scipy: { cutoff: 16 },
  },
  { name: 'Figure 7', method: 'macroscopic', spec: FIGURE_7, scipy: { cutoff: 350 } },
  { name: 'Figure 7', method: 'averaged', spec: FIGURE_7, scipy: { cutoff: 350, nodes: 32 } },
  {
    name: 'θ = 0.9, δ = 1000, t = 30',
    method: 'macroscopic',
    spec: spec(0.9, 1000, { x0: 0.3, v0: 0, r: 0.3 }, 30),
    scipy: { cutoff: 40 },
  },
]

const TOLERANCES = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12]

// Long runs that SciPy's explicit method cannot finish. At θ = 0.1 nothing damps x, so every period must be followed.
const HARD_CASES = [
  ['θ = 0.9, δ = 1000, t = 1e6', spec(0.9, 1000, { x0: 0.3, r: 0.3 }, 1e6)],
  ['θ = 0.1, δ = 1000, t = 1e6', spec(0.1, 1000, { x0: 0.5, r: 1 }, 1e6)],
]

export function findPython() {
  const python = ['python3', '/usr/bin/python3'].find(
    (name) => spawnSync(name, ['-c', 'import scipy']).status === 0,
  )
  if (!python) console.warn('Skipping this benchmark: neither python3 nor /usr/bin/python3 can import SciPy.')
  return python
}

/** Runs a script of this folder on one thread, with JSON in and out. */
export function runPython(python, script, input) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' }
  return JSON.parse(execFileSync(python, [beside(script)], { input: JSON.stringify(input), env }))
}

export async function loadEngine() {
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    ssr: { noExternal: true },
    build: { ssr: beside('solvers.entry.ts'), write: false, target: 'node20' },
  })
  return import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString('base64')}`)
}

/** The best of as many runs as fit in half a second. */
function timed(engine, method, input, tolerance) {
  const [point] = engine.expandPoints(
    engine.parseExperiment({ ...input, methods: [method], ode: { tolerance } }),
  )
  let seconds = Infinity
  for (let spent = 0; ;) {
    const start = performance.now()
    const { x } = engine.solveTheory(method, point).columns
    const taken = (performance.now() - start) / 1000
    seconds = Math.min(seconds, taken)
    if ((spent += taken) > 0.5) return { seconds, x }
  }
}

export const short = (value) => Number(value.toPrecision(2))

function compare(engine, python, { name, ...problem }) {
  const { method, spec: input } = problem
  const exact = timed(engine, method, input, 1e-14).x
  const errorOf = ({ x }) => Math.max(...exact.map((value, i) => Math.abs(value - x[i])))
  const scipy = runPython(python, 'solvers.py', problem)
  let ours
  for (const tolerance of TOLERANCES) {
    ours = timed(engine, method, input, tolerance)
    if (errorOf(ours) <= errorOf(scipy)) break
  }
  return {
    Case: name,
    Method: method,
    'Ours (s)': short(ours.seconds),
    'Our error': errorOf(ours).toExponential(0),
    'SciPy (s)': short(scipy.seconds),
    'SciPy’s error': errorOf(scipy).toExponential(0),
    Ratio: `${short(scipy.seconds / ours.seconds)}×`,
  }
}

/** Rows of a table, keyed by their headings; none if SciPy is not installed. */
export async function benchSolvers() {
  const python = findPython()
  if (!python) return []
  const engine = await loadEngine()
  const rows = CASES.map((problem) => compare(engine, python, problem))
  const blank = Object.fromEntries(Object.keys(rows[0]).map((heading) => [heading, '']))
  for (const [name, input] of HARD_CASES) {
    const { seconds } = timed(engine, 'macroscopic', input)
    rows.push({ ...blank, Case: name, Method: 'macroscopic', 'Ours (s)': short(seconds) })
  }
  return rows
}

// Undamped, cold, stiff, hot, at rest, and held by a cutoff. Each takes about a second.
const FORECAST_CASES = [
  ['macroscopic', 0.37, 1e-9, 1e5],
  ['macroscopic', 0.37, 0.1, 5e4],
  ['macroscopic', 0.1, 1, 1e5],
  ['macroscopic', 0.1, 1000, 3e4],
  ['macroscopic', 0.6, 1000, 1e9],
  ['macroscopic', 0.6, 1e6, 1000],
  ['macroscopic', 0.9, 0.001, 2e6],
  ['macroscopic', 0.9, 1000, 1e6],
  ['macroscopic', 2, 0.01, 2e5],
  ['macroscopic', 2, 1000, 5e4],
  ['macroscopic', 0.1, 0.1, 1e4, { cutoff: 1000 }],
  ['macroscopic', 0.2, 0.01, 3e4, { tolerance: 1e-13 }],
  [
    'macroscopic',
    [
      [0, 2],
      [1e5, 0.2],
    ],
    0.1,
    1e5,
  ],
  ['averaged', 0.1, 0.1, 1e9, { cutoff: 1e4 }],
  ['linear-noise', 0.37, 0.1, 1e4],
  ['linear-noise', 0.1, 1, 3e3],
  ['linear-noise', 0.9, 1000, 300],
  ['linear-noise', 2, 0.01, 1e6],
  ['fast-spin', 2, 1000, 1e5],
  ['fast-spin', 0.5, 1000, 1e6],
]

/** Forecasts beside the processor time that the solvers take. */
export async function benchForecasts() {
  const engine = await loadEngine()
  return FORECAST_CASES.map(([method, theta, delta, end, ode = {}]) => {
    const input = { ...spec(theta, delta, { x0: 0.25, r: 0.2 }, end), methods: [method], ode }
    const [point] = engine.expandPoints(engine.parseExperiment(input))
    const before = process.cpuUsage()
    engine.solveTheory(method, point)
    const [taken, forecast] = [process.cpuUsage(before).user / 1e6, engine.theorySeconds(method, point)]
    return {
      Method: method,
      Case: JSON.stringify({ theta, delta, end, ...ode }),
      'Taken (s)': short(taken),
      'Forecast (s)': short(forecast),
      Ratio: short(forecast / taken),
    }
  })
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.table(await benchSolvers())
