// `npm start`: builds the application and opens it, with any files that are named after `--`.
import { findElectron, hasDisplay, NO_DISPLAY, run } from './desktop.mjs'

const { path, problem } = hasDisplay() ? findElectron() : { problem: NO_DISPLAY }

if (problem) {
  console.error(`Glauber Lab cannot open its window. ${problem}

Everything can be computed without one:

  npm run build && node dist/glauber.js run examples/figure-6.toml --csv
`)
  process.exit(1)
}

run('npm', 'run', '--silent', 'build:kernels')
run('npm', 'run', '--silent', 'build:app')
// Terminals inside other Electron applications set this, and it would make Electron act as plain Node.
delete process.env.ELECTRON_RUN_AS_NODE
// Chromium refuses to start its sandbox as root.
run(path, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), '.', ...process.argv.slice(2))
