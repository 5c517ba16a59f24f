// `node main.mjs APPLICATION FILE…` runs the built main process as it is, with the stand-in for its `electron`.
import { createRequire } from 'node:module'
import { electron } from './electron.mjs'

const main = createRequire(import.meta.url).resolve(process.argv[2])
const require = createRequire(main)
require.cache[require.resolve('electron')] = { loaded: true, exports: electron }
require(main)
