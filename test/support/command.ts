import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { stringify } from 'smol-toml'
import { expect, onTestFinished, vi } from 'vitest'
import { openProject } from '../../src/project/file'
import { bits } from './arbitraries'
import { scratch } from './scratch'

export const ROOT = resolve(import.meta.dirname, '../..')
export const GLAUBER = [process.execPath, join(ROOT, 'dist/glauber.js')]

/** Starts a program, which is killed with the test if it has not ended. */
export function launch([program, ...words]: string[], options = {}) {
  const child = spawn(program, words, options)
  onTestFinished(() => void child.kill('SIGKILL'))
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'])
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text))
  const ended = new Promise((done, fail) => {
    child.on('error', fail).on('close', (status, signal) => done({ ...output, status, signal }))
  })
  return { child, output, ended }
}

/** A folder for one test, and the built command run in it. */
export function workplace(folder = scratch(), prefix: string[] = []) {
  const start = (words: string[], options = {}) =>
    launch([...prefix, ...GLAUBER, ...words], { cwd: folder, ...options })
  const glauber = (...words: string[]) => start(words).ended
  return {
    folder,
    start,
    glauber,
    at: (...parts: string[]) => join(folder, ...parts),
    /** Runs a command that must succeed, and gives its stdout. */
    async ok(...words: string[]) {
      const { status, stdout, stderr } = await glauber(...words)
      expect(status, stderr).toBe(0)
      return stdout
    },
    /** Runs a command that must be refused as bad input, and gives its message. */
    async refused(...words: string[]) {
      const { status, stdout, stderr } = await glauber(...words)
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: '' })
      expect(stderr).not.toMatch(/^\s+at /m)
      return stderr
    },
    write: (name: string, experiment: object) => writeFileSync(join(folder, name), stringify(experiment)),
    /** Equal for two projects only if every stored number is, to the bit. Timings are left out. */
    async digest(name: string) {
      const results = (await openProject(join(folder, name))).experiments.map(({ result }) => result)
      const text = JSON.stringify(bits(results.map(({ state, points }) => [state, points])), (_, value) =>
        value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value,
      )
      return createHash('sha256').update(text).digest('hex')
    },
  }
}

/** A quench that stores every kind of array. */
export function quench(stochastic = {}, more = {}) {
  return {
    title: 'Quench',
    methods: ['stochastic', 'macroscopic'],
    model: { theta: 0.8, delta: 0.2 },
    initial: { x0: 0.25, r: 0.2 },
    time: { end: 20, samples: 21 },
    stochastic: { spins: 1001, trajectories: 24, seed: 7, keep: 2, snapshots: 3, ...stochastic },
    profile: { times: [0, 20], length: 4 },
    escape: { threshold: 0.3 },
    ...more,
  }
}

export const until = (holds: () => unknown) => vi.waitUntil(holds, { timeout: 100_000, interval: 5 })

export function recordsOf(csv: string) {
  const [header, ...rows] = csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','))
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))
}
