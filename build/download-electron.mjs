// Downloads the official Electron and unpacks it. The electron package would do so by itself at first use, but it
// shows no progress for half a minute, and reports every fault of the network as "fetch failed".
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)
const fromElectron = createRequire(require.resolve('electron'))

function giveUp(message) {
  console.error(message)
  process.exit(1)
}

/** Fetch keeps the real reason, such as a refused connection or a bad certificate, further down a chain. */
function reasons(error) {
  if (!error) return []
  return [error.message, ...[error.cause, ...(error.errors ?? [])].flatMap(reasons)].filter(Boolean)
}

let shown = ''

/** A terminal gets one line that is rewritten, and a log gets a line for every tenth. */
function showProgress({ transferred, total }) {
  const { isTTY } = process.stderr
  const step = isTTY ? 1 : 10
  const text = total
    ? `${step * Math.floor((100 * transferred) / total / step)}% of ${Math.ceil(total / 1e6)} MB`
    : `${step * Math.floor(transferred / 1e6 / step)} MB`
  if (text !== shown) process.stderr.write(isTTY ? `\r  ${text}` : `  ${text}\n`)
  shown = text
}

// Electron's downloader is an ES module that is loaded with require(), which older Nodes cannot do.
if (!process.features.require_module) {
  const { engines } = require('../package.json')
  giveUp(`Node.js ${process.versions.node} cannot download Electron. Use a version in ${engines.node}.`)
}

const { version } = fromElectron('./package.json')
console.error(`Downloading Electron ${version}, which is needed only once.`)
const failure = await fromElectron('@electron/get')
  .downloadArtifact({
    version,
    artifactName: 'electron',
    checksums: fromElectron('./checksums.json'),
    cacheRoot: process.env.electron_config_cache,
    downloadOptions: { quiet: true, getProgressCallback: showProgress },
  })
  .then(
    () => undefined,
    (error) => reasons(error).join(': '),
  )
if (shown && process.stderr.isTTY) console.error()
if (failure) {
  giveUp(`The download failed: ${failure}
Behind a proxy, set ELECTRON_GET_USE_PROXY=1 and HTTPS_PROXY. docs/installing.md has more.`)
}

// The package's own installer finds the archive in the cache, and unpacks it.
fromElectron('./install.js')
