// Times whole commands, from start to exit, one at a time.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { runnerImport } from 'vite'

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
export const loadSource = async (path) =>
  (await runnerImport(inRepository(path), { logLevel: 'silent' })).module
export const scratch = mkdtempSync(join(tmpdir(), 'glauber-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

export const short = (value) => Number(value.toPrecision(3))
export const times = (ratio) => `${short(ratio)}×`

function timed(program, args) {
  const start = performance.now()
  const { status, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`)
  return { seconds: (performance.now() - start) / 1000, stderr }
}

const PEAK = join(scratch, 'peak.cjs')
writeFileSync(
  PEAK,
  `process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())))`,
)

/** Runs the built command, and gives its wall time, its processor time and its peak resident memory. */
export function glauber(...args) {
  const { seconds, stderr } = timed(process.execPath, ['-r', PEAK, inRepository('dist/glauber.js'), ...args])
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse([...stderr.matchAll(/^usage (.*)$/gm)].at(-1)[1])
  return { seconds, processorSeconds: (userCPUTime + systemCPUTime) / 1e6, bytes: 1024 * maxRSS }
}

/** `work` has theta, delta, x0, r, spins, trajectories and end, and may have v0, samples, clamped and algorithm. */
export function ours(work, workers = 1) {
  const { theta, delta, clamped, x0, v0, r, spins, trajectories, algorithm, end, samples = 201 } = work
  const experiment = {
    methods: ['stochastic'],
    model: { theta, delta, clamped },
    initial: { x0, v0, r },
    time: { end, samples },
    stochastic: { spins, trajectories, algorithm, seed: 1 },
  }
  const path = join(scratch, 'work.json')
  writeFileSync(path, JSON.stringify(experiment))
  return glauber('run', path, '--csv', '--workers', String(workers))
}

const compiled = new Map()

/** Runs one of the C programs, whose arguments differ only in the first. */
export function native(name, flags, first, work) {
  const key = [name, ...flags].join()
  if (!compiled.has(key)) {
    compiled.set(key, join(scratch, `${name}-${compiled.size}`))
    const options = ['-O3', '-march=native', ...flags, inRepository(`bench/${name}.c`), '-lm']
    try {
      execFileSync(process.env.CC ?? 'cc', [...options, '-o', compiled.get(key)])
    } catch (error) {
      throw new Error('The baseline needs a C compiler. Install one as cc, or name it in CC.', {
        cause: error,
      })
    }
  }
  const { theta, delta, x0, v0 = 0, r, spins, trajectories, end, samples = 201 } = work
  return timed(
    compiled.get(key),
    [first, theta, delta, x0, v0, r, spins, trajectories, end, samples, 1].map(String),
  )
}

export const baseline = (mode, work) => native('baseline', [], mode, work)

export const updatesIn = ({ spins, trajectories, delta, end }) => spins * trajectories * delta * end

export const CRITICAL = { theta: 0.98, delta: 0.1, x0: 0.3, r: 0.3, spins: 1e6, end: 1000 }
