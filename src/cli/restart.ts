// Node checks WebAssembly's bounds by reserving 10 GiB around each memory, which `ulimit -v` seldom allows.
// Only an option at its start turns that off. So under a limit the command starts itself again, and the first
// process only passes on signals and the exit status.
import { spawn, type StdioOptions } from 'node:child_process'
import { existsSync } from 'node:fs'

const OPTION = '--disable-wasm-trap-handler'
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export const isRestarted = process.execArgv.includes(OPTION) && Boolean(process.send)

/** The standard streams, any file that the shell has opened for an argument such as <(…), and a line to the child. */
function streams(words: string[]): StdioOptions {
  const open = [0, 1, 2]
  for (const word of words) {
    const [path, number] = /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word) ?? []
    if (path && existsSync(path)) open.push(Number(number))
  }
  const files = Array.from({ length: Math.max(...open) + 1 }, (_, i) => (open.includes(i) ? i : 'ignore'))
  return [...files, 'ipc']
}

export function restart(): void {
  if (!process.allowedNodeEnvironmentFlags.has(OPTION)) {
    console.error(`Under ulimit -v, glauber needs Node's ${OPTION}, which ${process.version} lacks.`)
    console.error('Use Node.js 22.12 or later, or lift the limit.')
    process.exit(1)
  }
  const words = process.argv.slice(1)
  const child = spawn(process.execPath, [...process.execArgv, OPTION, ...words], {
    stdio: streams(words),
    // Otherwise glibc reserves 64 MiB or more for each thread.
    env: { ...process.env, MALLOC_ARENA_MAX: '1' },
  })
  const passOn = (signal: NodeJS.Signals) => child.kill(signal)
  for (const signal of SIGNALS) process.on(signal, passOn)
  child.on('error', ({ message }) => {
    console.error(`Under ulimit -v, glauber needs a second process, but could not start one: ${message}`)
    process.exit(1)
  })
  child.on('exit', (status, signal) => {
    for (const one of SIGNALS) process.off(one, passOn)
    if (signal) process.kill(process.pid, signal)
    process.exitCode = status ?? 1
  })
}

/** SIGKILL cannot be passed on, so the second process watches the line to the first. */
export function endWithParent(): void {
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
  process.channel?.unref()
}
