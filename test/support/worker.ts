import fs from 'node:fs'
import { join, resolve } from 'node:path'
import { scratch } from './scratch'

/** `npm test` builds it first. */
export const workerFile = resolve('dist/worker.js')

/** A worker that runs `before` on each task and then does its usual work. */
export function workerWith(before: string): string {
  const path = join(scratch(), 'worker.cjs')
  const source = `const fs = require('node:fs'), real = require(${JSON.stringify(workerFile)})
    module.exports = (task) => { ${before}; return (real.default ?? real)(task) }`
  fs.writeFileSync(path, source)
  return path
}
