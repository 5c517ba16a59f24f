import { dirname, join } from 'node:path'

/** dist/glauber.js, whatever link it was started through. */
export const SCRIPT = require.main?.filename ?? process.argv[1]
export const WORKER_FILE = join(dirname(SCRIPT), 'worker.js')
export const EXAMPLES_FOLDER = join(dirname(SCRIPT), '..', 'examples')
