// `npm start`: builds the application and opens it, with any files that are named after `--`.
import { spawnSync } from 'node:child_process'
import { findElectron, hasDisplay, NO_DISPLAY, runLine } from './desktop.mjs'

function giveUp(reason) {
  console.error(`${reason}

Everything can be computed without a window:

  npm run build && node dist/glauber.js run examples/figure-6.toml --csv
`)
  process.exit(1)
}

const { path, problem } = hasDisplay() ? findElectron() : { problem: NO_DISPLAY }
if (problem) giveUp(`Glauber Lab cannot open its window. ${problem}`)

runLine('npm run --silent build:kernels')
runLine('npm run --silent build:app -- --logLevel warn')

// Terminals inside other Electron applications set this, and it would make Electron act as plain Node.
delete process.env.ELECTRON_RUN_AS_NODE
// Chromium refuses to start its sandbox as root.
const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
const { status, signal } = spawnSync(path, [...flags, '.', ...process.argv.slice(2)], { stdio: 'inherit' })
if (status !== 0) {
  giveUp(
    `Electron ended with ${signal ?? `status ${status}`}. If no window opened, see its message above and docs/installing.md.`,
  )
}
