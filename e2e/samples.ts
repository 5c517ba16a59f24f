import { execFileSync, spawn, type ChildProcess } from 'node:child_process'
import { resolve } from 'node:path'

const SCRIPT = resolve(__dirname, '../dist/glauber.js')

/** An experiment as TOML. By default it takes a moment. */
export function quench(title: string, trajectories = 4, spins = 1e4): string {
  return `title = ${JSON.stringify(title)}
[model]
theta = 0.9
delta = 0.1
[initial]
x0 = 0.3
[time]
end = 50
samples = 51
[stochastic]
spins = ${spins}
trajectories = ${trajectories}
seed = 1
`
}

/** Real spins are slow enough to be caught in the middle of a trajectory. */
export const withRealSpins = (toml: string) => `${toml}algorithm = "split"\n`

/** One that outlasts any test. */
export const endless = (title: string) => withRealSpins(quench(title, 1e5, 2e6))

/** The standard output of the `glauber` command. */
export function glauber(...words: string[]): string {
  return execFileSync(process.execPath, [SCRIPT, ...words], {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  })
}

export function startGlauber(...words: string[]): ChildProcess {
  return spawn(process.execPath, [SCRIPT, ...words], { stdio: 'ignore' })
}
