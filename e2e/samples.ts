import { execFileSync } from 'node:child_process'
import { resolve } from 'node:path'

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

/** One that outlasts any test. */
export const endless = (title: string) => quench(title, 1e5, 2e6)

/** The standard output of the `glauber` command. */
export function glauber(...words: string[]): string {
  const script = resolve(__dirname, '../dist/glauber.js')
  return execFileSync(process.execPath, [script, ...words], {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  })
}
